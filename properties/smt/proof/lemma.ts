/** A lemma, as data. obligations.ts turns each into one question to the solver. */
import type { Fact, Predicate } from "../logic.js";
import type { EncodedStep } from "../step.js";
import { and, type Term, TRUE } from "../terms.js";

/** For all values of the variables, `given` implies `shows`. */
export interface Lemma<N> {
  name: string;
  /** The lemma in words, for its script and for the report. */
  statement: string;
  /** Their names, as in "a n". `given`, `shows` and `by` take them in this order. */
  variables: string;
  given: Predicate<N>;
  shows: Predicate<N>;
  /** An instance of an induction schema that the proof may assume. */
  by?: (...nodes: N[]) => Fact;
  /** Earlier lemmas that it may assume. */
  uses?: Lemma<N>[];
}

/**
 * A *certificate*, as in docs/proof.md: a lemma that bounds what the new graph reaches without one node. It says that
 * for each a that satisfies `given`, if a path to v avoids the node `without(a)`, then `holds(a, v)`. So that node
 * dominates every live v of which `holds` is false.
 */
export function certificate<N>(
  { after }: EncodedStep<N>,
  head: Pick<Lemma<N>, "name" | "statement" | "uses">,
  { given, without, holds }: { given?(a: N): Term; without(a: N): N; holds(a: N, v: N): Term },
): Lemma<N> {
  return {
    ...head,
    variables: "a v",
    given: (a, v) => and(given?.(a) ?? TRUE, after.avoids(without(a), v)),
    shows: holds,
    by: (a) => after.alongPathsAvoiding(without(a), (v) => holds(a, v)),
  };
}
