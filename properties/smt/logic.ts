/**
 * The language in which steps are encoded: first-order formulas over one sort, which holds the old nodes, the new ones
 * and `nothing`. Each
 * formula is written once and read in two ways, over a few numbered nodes (finite.ts) for the symbolic search, and
 * over an uninterpreted sort (uninterpreted.ts) for the proof. `N` is a node in one reading or the other.
 */
import type { Term } from "./terms.js";
import { and, implies, not } from "./terms.js";

export type Predicate<N> = (...nodes: N[]) => Term;

export interface Logic<N> {
  /** `names` lists the variables or parameters, as in "u v". A solver need try the body only where `trigger` occurs. */
  forall(names: string, body: Predicate<N>, trigger?: (...nodes: N[]) => N | Term): Term;
  equal(a: N, b: N): Term;
  choose(condition: Term, then: N, otherwise: N): N;
  /** Unknowns. */
  constant(name: string, meaning: string): N;
  function(name: string, meaning: string): (node: N) => N;
  predicate(name: string, arity: number, meaning: string): Predicate<N>;
  /** An abbreviation. */
  define(name: string, names: string, meaning: string, body: Predicate<N>): Predicate<N>;
}

export function exists<N>(logic: Logic<N>, names: string, body: Predicate<N>): Term {
  return not(logic.forall(names, (...nodes) => not(body(...nodes))));
}

export function differ<N>(logic: Logic<N>, a: N, b: N): Term {
  return not(logic.equal(a, b));
}

/** Something true of every step. The test suite evaluates each on real steps. */
export interface Fact {
  name: string;
  /** The one symbol that it defines, if that is all it does. A question without that symbol need not assume it. */
  about?: string;
  meaning: string;
  formula: Term;
}

/** Induction over a set that is built from `first` by `step`s. */
export function induction<N>(
  logic: Logic<N>,
  name: string,
  over: string,
  member: Predicate<N>,
  first: N,
  step: Predicate<N>,
  holds: Predicate<N>,
): Fact {
  const base = implies(member(first), holds(first));
  const inherited = logic.forall("u v", (u, v) => implies(and(member(u), holds(u), step(u, v), member(v)), holds(v)));
  const always = logic.forall("v", (v) => implies(member(v), holds(v)));
  return { name: `induction-${name}`, meaning: `induction ${over}`, formula: implies(and(base, inherited), always) };
}
