/** The lemmas that the proofs for rewriting and for bubbling have in common. */
import type { Op } from "../../../model/step.js";
import type { Predicate } from "../logic.js";
import type { Paths } from "../paths.js";
import type { EncodedStep } from "../step.js";
import { and, or, type Term } from "../terms.js";
import type { Lemma } from "./lemma.js";

/** Dominance is a partial order on the live nodes. */
export function orderLemmas<N>(paths: Paths<N>): [transitive: Lemma<N>, antisymmetric: Lemma<N>] {
  const { logic, prefix, live, avoids } = paths;
  return [
    {
      name: `${prefix}-dominance-transitive`,
      statement: `In the ${prefix} graph, if a dominates b, and b dominates n, then a dominates n.`,
      variables: "a b n",
      given: (a, b, n) => and(paths.dominates(a, b), paths.dominates(b, n)),
      shows: (a, _, n) => paths.dominates(a, n),
      by: (a, b) => paths.alongPathsAvoiding(a, (v) => avoids(b, v)),
    },
    {
      name: `${prefix}-dominance-antisymmetric`,
      statement: `In the ${prefix} graph, two live nodes that dominate each other are the same.`,
      variables: "a b",
      given: (a, b) => and(live(a), paths.dominates(a, b), paths.dominates(b, a)),
      shows: (a, b) => logic.equal(a, b),
      by: (a, b) => paths.alongPaths((v) => or(logic.equal(a, b), and(avoids(a, v), avoids(b, v)))),
    },
  ];
}

/** A node's sole parent is another node, which dominates it. */
export function parentLemmas<N>(step: EncodedStep<N>): Lemma<N>[] {
  const { after, parent } = step;
  const head = { variables: "n", given: (n: N): Term => step.differ(parent(n), step.nothing) };
  return [
    {
      name: "parent-differs",
      statement: "No node is its own sole parent.",
      ...head,
      shows: (n) => step.differ(parent(n), n),
      by: (n) => after.alongPaths((v) => step.differ(v, n)),
    },
    {
      name: "parent-dominates",
      statement: "A node's sole parent dominates it.",
      ...head,
      shows: (n) => after.dominates(parent(n), n),
      by: (n) => after.alongPathsAvoiding(parent(n), (v) => step.differ(v, n)),
    },
  ];
}

/**
 * Which nodes are live after the step. `replaced` is f or d, and `mayLive` is true of the old nodes that can survive.
 */
export function livenessLemmas<N>(
  step: EncodedStep<N>,
  op: Op,
  replaced: N,
  mayLive: Predicate<N>,
  uses: Lemma<N>[],
): [liveNodes: Lemma<N>, contextSurvives: Lemma<N>] {
  const { old, after, made } = step;
  const isKnown = (v: N): Term => or(made(v), and(old.live(v), mayLive(v)));
  return [
    {
      name: `${op}-live-nodes`,
      statement: `A live node is made, or is an old one that the step does not replace.`,
      variables: "n",
      given: after.live,
      shows: isKnown,
      by: () => after.alongPaths(isKnown),
      uses,
    },
    {
      name: `${op}-context-survives`,
      statement: `A node that can be reached without ${op === "rewrite" ? "f" : "d"} is still live.`,
      variables: "n",
      given: (n) => old.avoids(replaced, n),
      shows: after.live,
      by: () => old.alongPathsAvoiding(replaced, after.live),
    },
  ];
}
