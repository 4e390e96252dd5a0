/**
 * The values of a generated module, read straight off its rules. Every rule is tried, and a variable keeps the head
 * that it first gets for the rest of that branch, which is call-time choice. It shares only the parser with the other
 * evaluators, so it checks their lowering too.
 *
 * It refuses a module whose values may differ between correct systems: one with a value that is not ground data, or
 * with a `case` on a free variable, which suspends unless something else happens to have bound the variable first.
 */

import { CHOICE } from "../../model/graph.js";
import { parseProgram } from "../../model/notation/declarations.js";
import { phraseOf, type Tree } from "../../model/notation/phrase.js";
import {
  type Clause,
  type Declaration,
  type Expression,
  isConstructorName,
  spine,
} from "../../model/notation/syntax.js";
import { Inconclusive } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import { FAILED } from "../symbols.js";

interface Data {
  is: "data";
  label: string;
  args: readonly Suspension[];
}

interface Variable {
  is: "variable";
  boundTo?: Head;
}

/** A function or a constructor, with fewer `args` than it takes. */
interface Waiting {
  is: "function";
  arity: number;
  args: readonly Suspension[];
  run(args: readonly Suspension[]): Heads;
}

type Head = Data | Variable | Waiting;

/** Each generator yields once for each branch, and undoes what it decided when it is resumed. */
type Heads = Iterable<Head>;

/** An expression that is evaluated when it is first needed. */
interface Suspension {
  evaluate(): Heads;
  head?: Head;
}

type Scope = ReadonlyMap<string, Suspension>;

const constant = (label: string): Data => ({ is: "data", label, args: [] });
const evaluated = (head: Head): Suspension => ({ evaluate: () => [head], head });
const waiting = (arity: number, run: Waiting["run"]): Waiting => ({ is: "function", arity, args: [], run });

/** Each value of `main`, once for each way of reaching it. It gives up after `budget` steps. */
export function directValues(text: string, budget: number): string[] {
  return [...new Interpreter(parseProgram(text).declarations, budget).values()];
}

class Interpreter {
  private steps = 0;
  /** One of no arguments is run anew at each use, which a local variable is not. */
  private readonly globals = new Map<string, Waiting>([
    ["True", waiting(0, () => [constant("True")])],
    ["False", waiting(0, () => [constant("False")])],
    ["otherwise", waiting(0, () => [constant("True")])],
    [FAILED, waiting(0, () => [])],
    [CHOICE, waiting(2, (alternatives) => each(alternatives, (one) => this.force(one)))],
    ["seq", waiting(2, ([x, y]) => each(this.force(x), () => this.force(y)))],
    ["$!", waiting(2, ([f, x]) => each(this.force(x), () => this.call(f, [x])))],
    ["$!!", waiting(2, ([f, x]) => each(this.normalise([x]), () => this.call(f, [x])))],
    ["normalForm", waiting(1, ([x]) => each(this.normalise([x]), () => this.force(x)))],
    ["=:=", waiting(2, ([x, y]) => each(this.unify([x], [y]), () => [constant("True")]))],
  ]);

  constructor(
    declarations: readonly Declaration[],
    private readonly budget: number,
  ) {
    for (const { name, arity } of declarations.flatMap((one) => (one.is === "data" ? one.constructors : [])))
      this.globals.set(
        name,
        waiting(arity, (args) => [{ is: "data", label: name, args }]),
      );
    for (const [name, rules] of rulesIn(declarations)) this.globals.set(name, this.functionOf(rules, new Map()));
  }

  values(): Iterable<string> {
    const main = { evaluate: () => this.heads({ is: "name", name: "main", at: { line: 1, column: 1 } }, new Map()) };
    // A value is read only when all of it is evaluated, since a later part may bind a variable of an earlier one.
    return each(this.normalise([main]), () => [phraseOf(treeOf(main)).text]);
  }

  private *normalise([first, ...rest]: readonly Suspension[]): Generator<void> {
    if (!first) return yield;
    for (const head of this.force(first)) yield* this.normalise([...partsOf(resolved(head)), ...rest]);
  }

  private *force(suspension: Suspension): Generator<Head> {
    if (++this.steps > this.budget) throw new Inconclusive(`the module takes more than ${plural(this.budget, "step")}`);
    if (suspension.head) return yield suspension.head;
    for (const head of suspension.evaluate()) {
      suspension.head = head;
      yield head;
      suspension.head = undefined;
    }
  }

  private heads(expression: Expression, scope: Scope): Heads {
    const { head, args: given } = spine(expression);
    const suspend = (part: Expression): Suspension => ({ evaluate: () => this.heads(part, scope) });
    const args = given.map(suspend);
    if (head.is === "name") {
      const [local, global] = [scope.get(head.name), this.globals.get(head.name)];
      if (local) return this.call(local, args);
      if (global) return this.applied(global, args);
    } else if (args.length > 0) return this.call(suspend(head), args);
    if (head.is === "let") return this.heads(head.body, this.withLocals(head.locals, scope));
    if (head.is === "lambda") return [this.functionOf([head.clause], scope)];
    if (head.is === "case" && !head.flexible) return this.firstMatch(head.clauses, suspend(head.subject), scope);
    throw outsideSubset(head);
  }

  private call(callee: Suspension, args: readonly Suspension[]): Heads {
    return each(this.force(callee), (head) => this.applied(head, args));
  }

  private applied(head: Head, more: readonly Suspension[]): Heads {
    if (head.is !== "function") {
      if (more.length > 0) throw new Inconclusive("the module applies something that is not a function");
      return [head];
    }
    const args = [...head.args, ...more];
    if (args.length < head.arity) return [{ ...head, args }];
    const results = head.run(args.slice(0, head.arity));
    return args.length === head.arity
      ? results
      : each(results, (result) => this.applied(result, args.slice(head.arity)));
  }

  /** Every rule that matches applies. */
  private functionOf(rules: readonly Clause[], outer: Scope): Waiting {
    return waiting(rules[0].patterns.length, (args) =>
      each(rules, (rule) =>
        each(this.matches(rule.patterns, args, outer, "flexible"), (scope) => (scope ? this.result(rule, scope) : [])),
      ),
    );
  }

  /** Of the alternatives of a `case`, only the first that matches, and has a guard that holds, applies. */
  private firstMatch([first, ...rest]: readonly Clause[], subject: Suspension, outer: Scope): Heads {
    if (!first) return [];
    const next = (): Heads => this.firstMatch(rest, subject, outer);
    return each(this.matches(first.patterns, [subject], outer, "rigid"), (scope) =>
      scope ? this.result(first, scope, next) : next(),
    );
  }

  private result({ bodies, locals }: Clause, outer: Scope, ifNoGuardHolds = (): Heads => []): Heads {
    const scope = this.withLocals(locals, outer);
    const from = (index: number): Heads => {
      if (index === bodies.length) return ifNoGuardHolds();
      const { guard, result } = bodies[index];
      if (!guard) return this.heads(result, scope);
      return each(this.heads(guard, scope), (head) =>
        rigid(head).label === "True" ? this.heads(result, scope) : from(index + 1),
      );
    };
    return from(0);
  }

  /** In each branch, the scope with the variables of the patterns; or undefined if they do not match there. */
  private *matches(
    [pattern, ...patterns]: readonly Expression[],
    [arg, ...args]: readonly Suspension[],
    scope: Scope,
    mode: "flexible" | "rigid",
  ): Generator<Scope | undefined> {
    if (!pattern) return yield scope;
    const { name, args: parts } = applicationOf(pattern);
    if (!isConstructorName(name)) return yield* this.matches(patterns, args, new Map(scope).set(name, arg), mode);
    for (const head of this.force(arg)) {
      for (const data of mode === "rigid" ? [rigid(head)] : narrowed(head, name, parts.length)) {
        if (data.label !== name) yield undefined;
        else yield* this.matches([...parts, ...patterns], [...data.args, ...args], scope, mode);
      }
    }
  }

  /** There is no occurs check, so `x =:= S x` uses up the budget. */
  private *unify([left, ...lefts]: readonly Suspension[], [right, ...rights]: readonly Suspension[]): Generator<void> {
    if (!left) return yield;
    for (const one of this.force(left)) {
      for (const other of this.force(right)) {
        const [a, b] = [resolved(one), resolved(other)];
        if (a.is === "variable" && b.is === "variable") {
          yield* each(a === b ? [a] : binding(a, b), () => this.unify(lefts, rights));
          continue;
        }
        const { label, args } = rigid(a.is === "variable" ? b : a);
        for (const x of narrowed(a, label, args.length))
          for (const y of narrowed(b, label, args.length))
            if (x.label === y.label) yield* this.unify([...x.args, ...lefts], [...y.args, ...rights]);
      }
    }
  }

  private withLocals(locals: readonly Declaration[], outer: Scope): Scope {
    if (locals.length === 0) return outer;
    const scope = new Map(outer);
    for (const name of locals.flatMap((local) => (local.is === "free" ? local.names : [])))
      scope.set(name, evaluated({ is: "variable" }));
    for (const [name, rules] of rulesIn(locals))
      scope.set(name, { evaluate: () => this.applied(this.functionOf(rules, scope), []) });
    return scope;
  }
}

/** All the branches of `next`, in each branch of `first`. */
function* each<T, U>(first: Iterable<T>, next: (value: T) => Iterable<U>): Generator<U> {
  for (const value of first) yield* next(value);
}

function resolved(head: Head): Head {
  return head.is === "variable" && head.boundTo ? resolved(head.boundTo) : head;
}

function partsOf(head: Head): readonly Suspension[] {
  return head.is === "data" ? head.args : [];
}

function* binding<T extends Head>(variable: Variable, head: T): Generator<T> {
  variable.boundTo = head;
  yield head;
  variable.boundTo = undefined;
}

/** The data that `head` is. A variable that is still free is bound to this constructor, over new variables. */
function narrowed(head: Head, label: string, arity: number): Iterable<Data> {
  const known = resolved(head);
  if (known.is !== "variable") return [rigid(known)];
  const args = Array.from({ length: arity }, () => evaluated({ is: "variable" }));
  return binding<Data>(known, { is: "data", label, args });
}

function rigid(head: Head): Data {
  if (head.is !== "data")
    throw new Inconclusive(
      `the module needs data where it has a ${head.is === "variable" ? "free variable" : "function"}`,
    );
  return head;
}

function treeOf({ head }: Suspension): Tree {
  const { label, args } = rigid(resolved(head as Head));
  return { label, args: args.map(treeOf) };
}

function rulesIn(declarations: readonly Declaration[]): Map<string, Clause[]> {
  const rules = new Map<string, Clause[]>();
  for (const declaration of declarations) {
    if (declaration.is !== "equation") continue;
    const { name, args } = applicationOf(declaration.left);
    if (isConstructorName(name)) throw outsideSubset(declaration.left);
    rules.set(name, [...(rules.get(name) ?? []), { ...declaration.clause, patterns: args }]);
  }
  return rules;
}

function applicationOf(expression: Expression): { name: string; args: Expression[] } {
  const { head, args } = spine(expression);
  if (head.is !== "name") throw outsideSubset(expression);
  return { name: head.name, args };
}

function outsideSubset({ at }: Expression): Inconclusive {
  return new Inconclusive(`line ${at.line} of the module uses more of Curry than a generated module may`);
}
