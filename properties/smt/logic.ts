/**
 * The language in which steps are encoded: first-order formulas over one sort, the nodes of the old graph. Each
 * formula is written once and read in two ways, over a few numbered nodes (finite.ts) for the symbolic search, and
 * over an uninterpreted sort (uninterpreted.ts) for the proof. `N` is a node in one reading or the other.
 */
import type { Term } from "./terms.js";

export type Predicate<N> = (...nodes: N[]) => Term;

export interface Logic<N> {
  /** `names` lists the variables or parameters, as in "u v". */
  forall(names: string, body: Predicate<N>): Term;
  equal(a: N, b: N): Term;
  choose(condition: Term, then: N, otherwise: N): N;
  /** Unknowns. */
  constant(name: string, meaning: string): N;
  function(name: string, meaning: string): (node: N) => N;
  predicate(name: string, arity: number, meaning: string): Predicate<N>;
  /** Abbreviations. */
  define(name: string, names: string, meaning: string, body: Predicate<N>): Predicate<N>;
  defineFunction(name: string, meaning: string, body: (n: N) => N): (n: N) => N;
}

/** Something true of every step. The test suite evaluates each on real steps. */
export interface Fact {
  meaning: string;
  formula: Term;
}
