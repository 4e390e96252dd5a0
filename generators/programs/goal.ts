/**
 * A goal of a generated module: a small first-order Curry program whose function `goal` takes no argument. It has two
 * types: `T` for all finite data, and `Stream` for the endless lists that make cycles.
 */
import { CHOICE } from "../../model/graph.js";

/** A constructor, `?`, `failed` or a function with its arguments, or a variable. Patterns are terms too. */
export interface Term {
  head: string;
  args: readonly Term[];
  isStream?: boolean;
}

export interface Binding {
  name: string;
  value: Term;
}

/** `name patterns = let … in body`. A binding may use those before it, and a stream may use itself. */
export interface Equation {
  name: string;
  patterns: readonly Term[];
  lets: readonly Binding[];
  body: Term;
}

/** A function calls only itself and those before it. The last is `GOAL`. No two variables have one name. */
export type Goal = readonly Equation[];

export const GOAL = "goal";
export const FAILED = "failed";

export const LEAVES = ["A", "B", "C"];

/** The constructors of finite data, with their arities. */
export const CONSTRUCTORS: ReadonlyMap<string, number> = new Map([
  ...LEAVES.map((leaf) => [leaf, 0] as const),
  ["S", 1],
  ["P", 2],
  ["Q", 3],
]);

/** The constructor of finite data that takes one, two or three arguments. */
export function constructorOfArity(arity: number): string {
  return "SPQ"[arity - 1];
}

/** The one constructor of streams. It takes an item and the rest. */
export const NEXT = "N";

export function term(head: string, ...args: Term[]): Term {
  return { head, args };
}

export function choice(left: Term, right: Term): Term {
  return { head: CHOICE, args: [left, right], isStream: left.isStream };
}

export const variableName = (number: number): string => `$${number}`;

export function isVariable({ head }: Term): boolean {
  return head[0] === "$";
}

/** The term and all the terms inside it. */
export function subterms(whole: Term): Term[] {
  const all: Term[] = [];
  const visit = (each: Term): void => {
    all.push(each);
    each.args.forEach(visit);
  };
  visit(whole);
  return all;
}

/** The terms on the right of an equation, and all the terms inside them. */
export function rightTerms({ lets, body }: Equation): Term[] {
  return [...lets.map(({ value }) => value), body].flatMap(subterms);
}

/** The variables, functions and constructors that the right of an equation uses. */
export function namesOnRight(equation: Equation): Set<string> {
  return new Set(rightTerms(equation).map(({ head }) => head));
}

/** The size that shrinking reduces. Each equation adds 4 to its symbols, since fewer lines are easier to read. */
export function sizeOf(goal: Goal): number {
  const symbols = (equation: Equation): number =>
    rightTerms(equation).length + equation.patterns.flatMap(subterms).length + equation.lets.length;
  return goal.reduce((size, equation) => size + 4 + symbols(equation), 0);
}

/**
 * Whether all recursion is structural: the first argument of each recursive call is a variable from strictly inside the
 * first pattern, as in `f (S n) = f n`.
 */
export function recursesOnParts(goal: Goal): boolean {
  return goal.every((equation) => {
    const parts = (equation.patterns[0]?.args ?? []).flatMap(subterms).filter(isVariable);
    const calls = rightTerms(equation).filter(({ head }) => head === equation.name);
    return calls.every(({ args }) => parts.some(({ head }) => head === args[0]?.head));
  });
}

/** `whole`, with each outermost subterm that `change` gives a term for replaced by that term. */
export function mapTerm(whole: Term, change: (each: Term) => Term | undefined): Term {
  return change(whole) ?? { ...whole, args: whole.args.map((arg) => mapTerm(arg, change)) };
}

export function mapRight(equation: Equation, change: (each: Term) => Term | undefined): Equation {
  const lets = equation.lets.map(({ name, value }) => ({ name, value: mapTerm(value, change) }));
  return { ...equation, lets, body: mapTerm(equation.body, change) };
}

/** Drops the bindings and the functions that the goal does not reach. A call of a function that has no rule left fails. */
export function withoutUnused(goal: Goal): Goal {
  const defined = new Set([CHOICE, FAILED, NEXT, ...CONSTRUCTORS.keys(), ...goal.map(({ name }) => name)]);
  const needed = new Set([GOAL]);
  const kept: Equation[] = [];
  for (const each of goal.toReversed()) {
    if (!needed.has(each.name)) continue;
    const equation = mapRight(each, (call) => (isVariable(call) || defined.has(call.head) ? undefined : term(FAILED)));
    const used = new Set(subterms(equation.body).map(({ head }) => head));
    const lets = equation.lets.toReversed().filter(({ name, value }) => {
      if (used.has(name)) for (const { head } of subterms(value)) used.add(head);
      return used.has(name);
    });
    for (const head of used) needed.add(head);
    kept.unshift({ ...equation, lets: lets.reverse() });
  }
  return kept;
}
