/** The pieces of a proof. Each lemma becomes one question to the solver. */
import type { Fact, Predicate } from "../logic.js";
import type { EncodedStep } from "../step.js";
import type { Term } from "../terms.js";
import { and, TRUE } from "../terms.js";

/** For all values of the variables, `given` implies `shows`. */
export interface Lemma<N> {
  name: string;
  statement: string;
  variables: string;
  given: Predicate<N>;
  shows: Predicate<N>;
  /** An instance of an induction schema that the proof may assume. */
  by?: (...nodes: N[]) => Fact;
  /** Earlier lemmas that it may assume. */
  uses?: Lemma<N>[];
}

/** The lemmas that say which paths the new graph can have: each bounds the nodes that can be reached without passing one. */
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
