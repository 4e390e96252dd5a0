/** Dominance is a partial order. Both propositions need that. */
import type { OldGraph } from "../old-graph.js";
import { and, or } from "../terms.js";
import type { Lemma } from "./lemma.js";

export function orderLemmas<N>(old: OldGraph<N>): Lemma<N>[] {
  const { avoids } = old;
  return [
    {
      name: "dominance-transitive",
      statement: "If a dominates b, and b dominates n, then a dominates n.",
      variables: "a b n",
      given: (a, b, n) => and(old.dominates(a, b), old.dominates(b, n)),
      shows: (a, _, n) => old.dominates(a, n),
      by: (a, b) => old.alongPathsAvoiding(a, (v) => avoids(b, v)),
    },
    {
      name: "dominance-antisymmetric",
      statement: "Two nodes that dominate each other are the same.",
      variables: "a b",
      given: (a, b) => and(old.node(a), old.dominates(a, b), old.dominates(b, a)),
      shows: (a, b) => old.logic.equal(a, b),
      by: (a, b) => old.alongPaths((v) => or(old.logic.equal(a, b), and(avoids(a, v), avoids(b, v)))),
    },
  ];
}
