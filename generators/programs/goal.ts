/** A goal of a generated module: a small Curry program whose function `goal` takes no argument, and gives a `T`. */
import {
  APPLY,
  applied,
  bindingsUsedBy,
  FAILED,
  hasLocals,
  headsIn,
  isCall,
  localsOf,
  mapTerm,
  subterms,
  type Term,
  term,
  withLocals,
} from "./term.js";

export interface Equation {
  name: string;
  patterns: readonly Term[];
  body: Term;
}

/** A function calls only itself and those before it. The last is `GOAL`. */
export type Goal = readonly Equation[];

export const GOAL = "goal";

export function goalOf(body: Term): Goal {
  return [{ name: GOAL, patterns: [], body }];
}

export function expressionsIn(goal: Goal): Term[] {
  return goal.flatMap(({ body }) => subterms(body));
}

/** Every expression and pattern, at any depth. */
export function termsIn(goal: Goal): Term[] {
  const expressions = expressionsIn(goal);
  return [...expressions, ...[...goal, ...expressions].flatMap(({ patterns = [] }) => patterns.flatMap(subterms))];
}

/** Each equation adds 4 to its symbols, since fewer lines are easier to read. */
export function sizeOf(goal: Goal): number {
  return termsIn(goal).length + 4 * goal.length;
}

/** The rules of each function, in order. */
export function functionsOf(goal: Goal): Map<string, Equation[]> {
  return new Map(goal.map(({ name }) => [name, goal.filter((equation) => equation.name === name)]));
}

/** The goal with each expression changed, from the leaves up. */
export function mapExpressions(goal: Goal, change: (each: Term) => Term): Goal {
  return goal.map((equation) => ({ ...equation, body: mapTerm(equation.body, change) }));
}

/** The goal with other names for some constructors, in its patterns too. */
export function renamed(goal: Goal, names: Record<string, string>): Goal {
  const rename = ({ head, args, patterns }: Term): Term => ({
    head: names[head] ?? head,
    args: args.map(rename),
    patterns: patterns?.map(rename),
  });
  return goal.map(({ name, patterns, body }) => ({ name, patterns: patterns.map(rename), body: rename(body) }));
}

/** Drops the bindings and the functions that the goal does not reach. A call of a function that has no rule left fails. */
export function withoutUnused(goal: Goal): Goal {
  const defined = new Set(goal.map(({ name }) => name));
  const tidied = (each: Term): Term => {
    if (isCall(each) && !defined.has(each.head)) return term(FAILED);
    if (each.head === APPLY) return applied(each.args[0], ...each.args.slice(1));
    if (!hasLocals(each)) return each;
    const { bindings, body } = localsOf(each);
    return withLocals(each.head, bindingsUsedBy(body, bindings), body);
  };
  const needed = new Set([GOAL]);
  const kept: Equation[] = [];
  for (const equation of goal.toReversed()) {
    if (!needed.has(equation.name)) continue;
    kept.unshift({ ...equation, body: mapTerm(equation.body, tidied) });
    for (const head of headsIn(kept[0].body)) needed.add(head);
  }
  return kept;
}
