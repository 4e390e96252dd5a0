/** Type-checks the definitions of a policy, and inlines its helpers, by evaluating them to terms. */

import type { InputError } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { plural, quote } from "../../support/text.js";
import { resembles } from "../formats/misspelling.js";
import type { Clause, Declaration, Expression, Place } from "../notation/syntax.js";
import { errorAt, spine, WILDCARD } from "../notation/syntax.js";
import type { Op } from "../step.js";
import type { PolicyTerm, Sort, Word } from "./policy.js";
import { typeOfWord, WORDS } from "./policy.js";

export interface Definition {
  name: string;
  clause: Clause;
  scope: Names;
}

/** In a helper that is checked by itself, a parameter may be of either sort. */
type Value = PolicyTerm | typeof UNKNOWN;

const UNKNOWN = { op: "nothing", args: [], sort: undefined } as const;

interface Names {
  names: Map<string, Definition | Value>;
  outer?: Names;
}

interface Body {
  guard: Value;
  answer: Value;
  /** Where it begins, and where its last word stands. */
  from: Place;
  to: Place;
}

const constant = (op: PolicyTerm["op"], sort: Sort): PolicyTerm => ({ op, args: [], sort });
const TRUE = constant("true", "truth");
const CONSTANTS: Record<string, PolicyTerm> = { otherwise: TRUE, True: TRUE, False: constant("false", "truth") };
const OPERATORS: Record<string, number> = { not: 1, "&&": 2, "||": 2, "==": 2, "/=": 2 };

export function isBuiltinName(name: string): boolean {
  return Object.hasOwn(CONSTANTS, name) || Object.hasOwn(OPERATORS, name);
}

export function definitionsIn(declarations: readonly Declaration[], outer?: Names): Names {
  const scope: Names = { names: new Map(), outer };
  for (const declaration of declarations) {
    if (declaration.is === "signature") continue;
    const { head, args } = declaration.is === "equation" ? spine(declaration.left) : { head: undefined, args: [] };
    if (declaration.is !== "equation" || head?.is !== "name")
      throw errorAt(declaration.at, "a policy holds only definitions of functions");
    if (scope.names.has(head.name))
      throw errorAt(declaration.at, `${quote(head.name)} is defined twice; give it one equation, with guards`);
    scope.names.set(head.name, { name: head.name, clause: { ...declaration.clause, patterns: args }, scope });
  }
  return scope;
}

export class Elaborator {
  private readonly calling: Definition[] = [];
  private readonly sizes = new Map<Value, number>();
  private calls = 0;
  /** How many definitions are being checked by themselves. What those call is not thereby used. */
  private checking = 0;
  /** The definitions that the step uses, and the local ones inside those. Each is known by its place. */
  readonly used = new Set<Place>();
  readonly locals = new Map<Place, Definition>();

  /** Without a step, the words of both are allowed. */
  constructor(private readonly op?: Op) {}

  step(definition: Definition): (Body & { guard: PolicyTerm; answer: PolicyTerm })[] {
    return this.bodiesOf(definition, [constant("n", "node")], definition.clause.at, "node") as ReturnType<
      Elaborator["step"]
    >;
  }

  checkAlone(definition: Definition): void {
    this.checking++;
    this.call(
      definition,
      definition.clause.patterns.map(() => UNKNOWN),
      definition.clause.at,
    );
    this.checking--;
  }

  private call(definition: Definition, args: readonly Value[], at: Place): Value {
    const bodies = this.bodiesOf(definition, args, at);
    const sort = bodies.find(({ answer }) => answer.sort)?.answer.sort;
    const otherwise = sort === undefined ? UNKNOWN : constant(sort === "node" ? "nothing" : "false", sort);
    return bodies.reduceRight(
      (rest: Value, { guard, answer }) => (guard === TRUE ? answer : this.term("if", [guard, answer, rest], sort, at)),
      otherwise,
    );
  }

  private bodiesOf(definition: Definition, args: readonly Value[], at: Place, wanted?: Sort): Body[] {
    const { name, clause, scope } = definition;
    if (this.calling.some((each) => each.clause.at === clause.at))
      throw errorAt(at, `${quote(name)} is recursive, which a policy may not be`);
    if (++this.calls > INPUT_LIMITS.policyTerms || this.calling.length > INPUT_LIMITS.nesting) throw this.tooLarge(at);
    this.calling.push(definition);
    if (this.checking === 0) this.used.add(clause.at);
    const inner = definitionsIn(clause.locals, parametersOf(clause, args, scope));
    let sort = wanted;
    const bodies = clause.bodies.map(({ guard, result }): Body => {
      const condition = guard ? this.expecting("truth", guard, inner) : TRUE;
      const answer = this.expecting(sort, result, inner);
      sort ??= answer.sort;
      return { guard: condition, answer, from: guard?.at ?? clause.at, to: endOf(result) };
    });
    this.checkLocals(inner);
    this.calling.pop();
    return bodies;
  }

  private checkLocals({ names }: Names): void {
    for (const local of names.values()) {
      if (!("clause" in local)) continue;
      if (this.checking === 0) this.locals.set(local.clause.at, local);
      this.checkAlone(local);
    }
  }

  private expecting(sort: Sort | undefined, expression: Expression, scope: Names): Value {
    const value = this.value(expression, scope);
    if (sort === undefined || value.sort === undefined || value.sort === sort) return value;
    throw errorAt(expression.at, `this is a ${value.sort}, but a ${sort} is needed here`);
  }

  private value(expression: Expression, scope: Names): Value {
    const { head, args } = spine(expression);
    const { at } = head;
    if (head.is === "let" && args.length === 0) {
      const inner = definitionsIn(head.locals, scope);
      this.checkLocals(inner);
      return this.value(head.body, inner);
    }
    if (head.is === "prelude" && head.name === "ifThenElse" && args.length === 3) {
      const [condition, then] = [this.expecting("truth", args[0], scope), this.value(args[1], scope)];
      const otherwise = this.expecting(then.sort, args[2], scope);
      return this.term("if", [condition, then, otherwise], then.sort ?? otherwise.sort, at);
    }
    if (head.is !== "name")
      throw errorAt(at, "a policy is written with its words, helpers, guards, if and where alone");

    const { name } = head;
    const takes = (count: number): void => {
      if (args.length !== count)
        throw errorAt(at, `${quote(name)} takes ${plural(count, "argument")}, not ${args.length}`);
    };
    const meaning = lookUp(scope, name) ?? (Object.hasOwn(CONSTANTS, name) ? CONSTANTS[name] : undefined);
    if (meaning) {
      takes("clause" in meaning ? meaning.clause.patterns.length : 0);
      return "clause" in meaning
        ? this.call(
            meaning,
            args.map((arg) => this.value(arg, scope)),
            at,
          )
        : meaning;
    }
    if (Object.hasOwn(OPERATORS, name)) {
      takes(OPERATORS[name]);
      return this.operation(name, args, scope, at);
    }
    const type = typeOfWord(name);
    if (!type) throw errorAt(at, `${quote(name)} is not a word of policies, and is not defined${suggestion(name)}`);
    if (this.op && type.step && type.step !== this.op)
      throw errorAt(at, `${quote(name)} is a word of ${type.step}, and means nothing in ${this.op}`);
    takes(type.isFunction ? 1 : 0);
    return this.term(
      name as Word,
      args.map((arg) => this.expecting("node", arg, scope)),
      type.gives,
      at,
    );
  }

  private operation(name: string, args: readonly Expression[], scope: Names, at: Place): Value {
    if (name !== "==" && name !== "/=") {
      const op = name === "not" ? "not" : name === "&&" ? "and" : "or";
      return this.term(
        op,
        args.map((arg) => this.expecting("truth", arg, scope)),
        "truth",
        at,
      );
    }
    const first = this.value(args[0], scope);
    const equal = this.term("equal", [first, this.expecting(first.sort, args[1], scope)], "truth", at);
    return name === "==" ? equal : this.term("not", [equal], "truth", at);
  }

  /** Terms that hold an unknown are only checked, and never used. */
  private term(op: PolicyTerm["op"], args: readonly Value[], sort: Sort | undefined, at: Place): Value {
    if (sort === undefined) return UNKNOWN;
    const term = { op, args: args as PolicyTerm[], sort };
    const size = args.reduce((total, arg) => total + (this.sizes.get(arg) ?? 1), 1);
    if (size > INPUT_LIMITS.policyTerms) throw this.tooLarge(at);
    this.sizes.set(term, size);
    return term;
  }

  private tooLarge(at: Place): InputError {
    return errorAt(
      at,
      `with its helpers written out, this is larger than the limit of ${plural(INPUT_LIMITS.policyTerms, "word")}`,
    );
  }
}

function parametersOf({ patterns }: Clause, args: readonly Value[], outer: Names): Names {
  const names: Names["names"] = new Map();
  for (const [i, pattern] of patterns.entries()) {
    if (pattern.is !== "name" || Object.hasOwn(CONSTANTS, pattern.name))
      throw errorAt(pattern.at, "a parameter must be a plain name; use a guard");
    if (names.has(pattern.name)) throw errorAt(pattern.at, `the parameter ${quote(pattern.name)} occurs twice`);
    if (pattern.name !== WILDCARD) names.set(pattern.name, args[i]);
  }
  return { names, outer };
}

function lookUp(scope: Names | undefined, name: string): Definition | Value | undefined {
  return scope && (scope.names.get(name) ?? lookUp(scope.outer, name));
}

function endOf(expression: Expression): Place {
  if (expression.is === "let") return endOf(expression.body);
  return expression.is === "apply" ? endOf(expression.args[expression.args.length - 1]) : expression.at;
}

function suggestion(name: string): string {
  const word = Object.keys(WORDS).find((each) => resembles(name, each));
  return word ? `; did you mean ${quote(word)}?` : "";
}
