/**
 * From syntax to core.ts. Lambdas, cases and local functions become definitions, and guards become conditionals.
 * Throughout, `owner` is the definition whose right side is being read. It collects what that side uses.
 */

import { charOf, isIntLabel } from "../../model/notation/literals.js";
import {
  type Clause,
  type Declaration,
  type Expression,
  errorAt,
  isTupleLabel,
  type Place,
  spine,
  type TypeName,
  unsupported,
  WILDCARD,
} from "../../model/notation/syntax.js";
import { InputError } from "../../support/errors.js";
import { plural, quote } from "../../support/text.js";
import { FREE } from "../free.js";
import { FAILED, type Symbols } from "../symbols.js";
import { expandComprehension } from "./comprehension.js";
import { type Core, Definition, type Local } from "./core.js";
import { PatternReader } from "./patterns.js";
import { type Meaning, Refusal, Scope, symbolFor } from "./scope.js";

type EquationDeclaration = Extract<Declaration, { is: "equation" }>;

/** The clauses of one name, declared but not yet read. */
interface Pending {
  definition: Definition;
  clauses: Clause[];
}

const nullary = (label: string): Core => ({ is: "call", callee: { label, arity: 0 }, args: [] });

export class Desugarer {
  /** Every definition made so far. */
  readonly definitions: Definition[] = [];

  constructor(
    private readonly symbols: Symbols,
    private readonly prelude: Scope,
    private readonly file: string,
  ) {}

  /**
   * Puts the functions of `declarations` in `scope`, and leaves their clauses to `addClauses`. Local declarations have
   * a `parent`. There `x = e` binds a shared variable, while at the top level it defines a function.
   */
  declare(declarations: readonly Declaration[], scope: Scope, parent?: Definition): Pending[] {
    this.declareUnsupported(declarations, scope);
    const pending = new Map<string, Pending>();
    for (const declaration of declarations) {
      if (declaration.is !== "equation" && declaration.is !== "free") continue;
      const { head, args } = declaration.is === "equation" ? spine(declaration.left) : { head: undefined, args: [] };
      if (declaration.is === "free" || head?.is !== "name" || !isFunctionEquation(declaration, scope, !parent)) {
        if (parent) continue;
        throw errorAt(declaration.at, "only functions and data can be declared at the top level");
      }
      let entry = pending.get(head.name);
      if (!entry) {
        entry = {
          definition: this.newDefinition(parent ? `${parent.label}.${head.name}` : head.name, args.length),
          clauses: [],
        };
        pending.set(head.name, entry);
        scope.define(head.name, entry.definition, declaration.at);
      }
      const { parameters } = entry.definition;
      if (parameters !== args.length) {
        const cause = `${quote(head.name)} has ${plural(args.length, "pattern")} here, but ${parameters} in its first rule`;
        throw errorAt(declaration.at, `wrong arity: ${cause}`);
      }
      entry.clauses.push({ ...declaration.clause, patterns: args });
    }
    for (const signature of declarations) {
      if (signature.is !== "signature") continue;
      for (const name of signature.names) this.mention(signature.types, pending.get(name)?.definition ?? parent);
    }
    return [...pending.values()];
  }

  addClauses({ definition, clauses }: Pending, scope: Scope): Definition {
    for (const clause of clauses) this.addEquation(definition, clause, scope, () => nullary(FAILED));
    return definition;
  }

  /** A function of one clause. */
  anonymous(name: string, clause: Clause, scope: Scope): Definition {
    return this.addClauses({ definition: this.newDefinition(name, clause.patterns.length), clauses: [clause] }, scope);
  }

  /** The names of an unsupported declaration, such as the fields of a record, are refused where they are used. */
  private declareUnsupported(declarations: readonly Declaration[], scope: Scope): void {
    for (const declaration of declarations) {
      if (declaration.is !== "unsupported") continue;
      const { at, feature, functions, constructors } = declaration;
      const message = `${this.file}:${unsupported(at, feature).message}`;
      for (const name of functions) scope.define(name, new Refusal(message, false), at);
      for (const name of constructors) scope.define(name, new Refusal(message, true), at);
    }
  }

  private newDefinition(name: string, parameters: number, firstMatch = false): Definition {
    const definition = new Definition(this.symbols.freshLabel(name), parameters, firstMatch);
    this.definitions.push(definition);
    return definition;
  }

  /**
   * An error in the clause is not thrown but kept in `owner.refusal`, since it matters only if the goal can reach
   * `owner`. `otherwise` gives the result when no guard holds.
   */
  private addEquation(owner: Definition, clause: Clause, outer: Scope, otherwise: () => Core): void {
    const scope = new Scope(outer);
    const reader = new PatternReader(this.symbols, scope, owner);
    const source = `the rule of ${owner.label} at ${this.file}:${clause.at.line}`;
    try {
      const patterns = clause.patterns.map((pattern) => reader.read(pattern));
      owner.equations.push({ patterns, body: this.body(clause, scope, owner, otherwise), source });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      owner.refusal ??= error instanceof Refusal ? error : new InputError(`${this.file}:${error.message}`);
    }
  }

  private mention(types: readonly TypeName[] | undefined, owner: Definition | undefined): void {
    for (const type of types ?? []) owner?.mentions.push({ ...type, file: this.file });
  }

  private body(
    { bodies, locals, at }: Clause,
    outer: Scope,
    owner: Definition,
    otherwise = (): Core => nullary(FAILED),
  ): Core {
    return this.withLocals(locals, outer, owner, (scope) => {
      const read = (expression: Expression): Core => this.expression(expression, scope, owner);
      const guarded = bodies.flatMap(({ guard, result }) => (guard ? [[read(guard), read(result)]] : []));
      if (guarded.length === 0) return read(bodies[0].result);
      const conditional = this.prelude.lookUp("ifThenElse", at);
      return guarded.reduceRight(
        (rest: Core, pair) => this.applicationOf(conditional, [...pair, rest], owner),
        otherwise(),
      );
    });
  }

  private withLocals(
    locals: readonly Declaration[],
    outer: Scope,
    owner: Definition,
    body: (scope: Scope) => Core,
  ): Core {
    if (locals.length === 0) return body(outer);
    const scope = new Scope(outer);
    const functions = this.declare(locals, scope, owner);
    // Every name is in scope before any right side is read, so they may refer to one another.
    const values: [Local, () => Core][] = [];
    const bind = (name: string | undefined, at: Place, value: () => Core): Local => {
      const local = { owner };
      if (name !== undefined) scope.define(name, local, at);
      values.push([local, value]);
      return local;
    };
    for (const declaration of locals) {
      const { at } = declaration;
      if (declaration.is === "free") for (const name of declaration.names) bind(name, at, () => nullary(FREE));
      if (declaration.is !== "equation" || isFunctionEquation(declaration, scope, false)) continue;
      const { left, clause } = declaration;
      const name =
        left.is === "name" && left.name !== WILDCARD && !scope.isConstructor(left.name) ? left.name : undefined;
      const whole = bind(name, at, () => this.body(clause, scope, owner));
      if (name !== undefined) continue;
      // `(a, b) = e` becomes `whole = e`, `a = selectA whole` and `b = selectB whole`.
      const reader = new PatternReader(this.symbols, new Scope(scope), owner);
      reader.read(left);
      for (const part of reader.variables.keys()) {
        bind(part, at, () =>
          this.applicationOf(this.selector(left, part, at, scope, owner), [{ is: "local", local: whole }], owner),
        );
      }
    }
    for (const pending of functions) this.addClauses(pending, scope);
    return { is: "let", bindings: values.map(([local, value]) => [local, value()]), body: body(scope) };
  }

  /** The function that takes `variable` out of `pattern`: for `a` in `(a, b)`, it is `\(a, b) -> a`. */
  private selector(pattern: Expression, variable: string, at: Place, scope: Scope, owner: Definition): Definition {
    const result: Expression = { is: "name", at, name: variable };
    return this.anonymous(
      `${owner.label}.${variable}`,
      { at, patterns: [pattern], bodies: [{ result }], locals: [] },
      scope,
    );
  }

  private expression(expression: Expression, scope: Scope, owner: Definition): Core {
    const { head, args: written } = spine(expression);
    const read = (item: Expression): Core => this.expression(item, scope, owner);
    const args = written.map(read);
    for (const part of new Set([expression, head])) this.mention(part.types, owner);
    const applied = (core: Core): Core => (args.length > 0 ? { is: "apply", head: core, args } : core);
    switch (head.is) {
      case "name":
        return head.name === WILDCARD
          ? applied(nullary(FREE))
          : this.applicationOf(scope.lookUp(head.name, head.at), args, owner);
      case "prelude":
        return this.applicationOf(this.prelude.lookUp(head.name, head.at), args, owner);
      case "symbol":
        if (!isIntLabel(head.label) && !isTupleLabel(head.label) && !charOf(head.label))
          throw unsupported(head.at, "quoted labels");
        return this.applicationOf(symbolFor(this.symbols, head.label), args, owner);
      case "unsupported":
        throw unsupported(head.at, head.feature);
      case "comprehension":
        return applied(read(expandComprehension(head.result, head.qualifiers, head.at)));
      case "list":
        return applied({ is: "list", items: head.items.map(read) });
      case "lambda":
        return this.applicationOf(this.anonymous(`${owner.label}.lambda`, head.clause, scope), args, owner);
      case "let":
        return applied(this.withLocals(head.locals, scope, owner, (inner) => this.expression(head.body, inner, owner)));
      case "case": {
        const subject = { owner };
        const body = this.alternatives(head.clauses, subject, scope, owner, !head.flexible);
        return applied({ is: "let", bindings: [[subject, read(head.subject)]], body });
      }
      default:
        throw errorAt(head.at, '"@" can stand only in a pattern');
    }
  }

  /**
   * A `case` becomes a function of its subject, and this is the call of it. When all the guards of an alternative fail,
   * those after it are tried. `tails` has a function for each index from which that may happen.
   */
  private alternatives(
    clauses: readonly Clause[],
    subject: Local,
    scope: Scope,
    owner: Definition,
    firstMatch: boolean,
  ): Core {
    const tails = new Map<number, Definition>();
    const from = (first: number, caller: Definition): Core => {
      if (first === clauses.length) return nullary(FAILED);
      const definition = tails.get(first) ?? this.newDefinition(`${owner.label}.case`, 1, firstMatch);
      tails.set(first, definition);
      return this.applicationOf(definition, [this.applicationOf(subject, [], caller)], caller);
    };
    const call = from(0, owner);
    for (const [first, definition] of tails) {
      for (let i = first; i < clauses.length; i++) {
        this.addEquation(definition, clauses[i], scope, () => from(firstMatch ? i + 1 : clauses.length, definition));
      }
    }
    return call;
  }

  /** What a name means, applied to `args`. It records in `owner` the callee, symbol or captured variable. */
  private applicationOf(meaning: Meaning, args: Core[], owner: Definition): Core {
    if (!("owner" in meaning)) {
      if (meaning instanceof Definition) owner.callees.add(meaning);
      else owner.symbols.add(meaning);
      return { is: "call", callee: meaning, args };
    }
    if (meaning.owner !== owner) owner.captured.add(meaning);
    const head: Core = { is: "local", local: meaning };
    return args.length > 0 ? { is: "apply", head, args } : head;
  }
}

function isFunctionEquation({ left }: EquationDeclaration, scope: Scope, topLevel: boolean): boolean {
  const { head, args } = spine(left);
  return (
    head.is === "name" && head.name !== WILDCARD && !scope.isConstructor(head.name) && (topLevel || args.length > 0)
  );
}
