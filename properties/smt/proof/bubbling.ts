/** What is true of every bubbling step, whatever the policy, with or without cycles. docs/proof.md tells it in prose. */
import type { Bubbling, EncodedSide } from "../bubbling.js";
import { and, implies, ite, not, or, type Term, TRUE } from "../terms.js";
import { livenessLemmas, orderLemmas } from "./common.js";
import { certificate, type Lemma } from "./lemma.js";

export function bubblingLemmas<N>(step: Bubbling<N>): Lemma<N>[] {
  const { logic, old, c, d, r, made, region, original } = step;
  const [transitive, antisymmetric] = orderLemmas(old);

  const dominated: Lemma<N> = {
    name: "bubble-region-dominated",
    statement: "d dominates every node of the region.",
    variables: "n",
    given: region,
    shows: (n) => old.dominates(d, n),
    by: () => step.upTheRegion((v) => old.dominates(d, v)),
  };
  const holdsD: Lemma<N> = {
    name: "bubble-region-holds-d",
    statement: "d is in the region, so it has a clone on each side.",
    variables: "",
    given: () => TRUE,
    shows: () => region(d),
    by: () => old.alongPaths((v) => implies(region(v), region(d))),
    uses: [dominated],
  };
  const reached: Lemma<N> = {
    name: "bubble-region-reached",
    statement: "If d can be reached without a, and a is outside the region, then so can each node of the region.",
    variables: "a n",
    given: (a, n) => and(old.avoids(a, d), not(region(a)), region(n)),
    shows: (a, n) => old.avoids(a, n),
    by: (a) => old.alongPaths((v) => implies(region(v), old.avoids(a, v))),
    uses: [dominated],
  };
  const [liveNodes, contextSurvives] = livenessLemmas(step, "bubble", d, (v) => not(region(v)), [dominated, holdsD]);

  const withoutClone = ({ name, alternative, cloneOf, has }: EncodedSide<N>): Lemma<N> =>
    certificate(
      step,
      {
        name: `bubble-without-${name}-clone`,
        statement: `Without the ${name} clone of a, a path reaches no ${name} clone of a node that a dominated; nor, if a dominated c, a ${name} alternative that had one incoming edge.`,
        uses: [antisymmetric, dominated, holdsD, liveNodes],
      },
      {
        given: (a) => step.isCloned(a),
        without: cloneOf,
        holds: (a, v) =>
          and(
            implies(has(v), old.avoids(a, original(v))),
            implies(and(logic.equal(v, alternative), step.hadOneEdgeIn(v), step.differ(v, old.root)), old.avoids(a, c)),
          ),
      },
    );

  return [
    transitive,
    antisymmetric,
    dominated,
    holdsD,
    reached,
    liveNodes,
    contextSurvives,
    certificate(
      step,
      {
        name: "bubble-without-r",
        statement: "Without r, a path reaches only old nodes that could be reached without d.",
      },
      { without: () => r, holds: (_, v) => old.avoids(d, v) },
    ),
    certificate(
      step,
      {
        name: "bubble-without-old-node",
        statement:
          "Without an old node outside the region, a path reaches only what could be reached without it before, and made nodes if d could.",
        uses: [holdsD, reached],
      },
      {
        given: (a) => and(old.live(a), not(region(a))),
        without: (a) => a,
        holds: (a, v) => or(old.avoids(a, v), and(made(v), old.avoids(a, d))),
      },
    ),
    ...step.sides.map(withoutClone),
    outsideSurvives(step, [dominated, holdsD]),
    {
      name: "bubble-one-way-in",
      statement: "A path to a node that had one incoming edge, and is not the root, came through its parent.",
      variables: "a u n",
      given: (a, u, n) => and(step.hadOneEdgeIn(n), step.differ(n, old.root), old.edge(u, n), old.avoids(a, n)),
      shows: (a, u) => old.avoids(a, u),
      by: (a, _, n) => old.alongPathsAvoiding(a, (v) => step.differ(v, n)),
    },
  ];
}

/**
 * The induction copies each old path into the new graph. Within the region, the copy runs through the clones of both
 * sides until the path has passed c, and after that through the clones of at least one.
 */
function outsideSurvives<N>(step: Bubbling<N>, uses: Lemma<N>[]): Lemma<N> {
  const { logic, old, after, c, region, sides } = step;
  const clonesLive = (v: N): Term[] => sides.map(({ cloneOf }) => after.live(cloneOf(v)));
  const alternativesLive = and(
    ...sides.map(({ alternative, cloneOf }) =>
      ite(region(alternative), after.live(cloneOf(alternative)), after.live(alternative)),
    ),
  );
  const isCopied = (v: N): Term =>
    and(
      implies(not(region(v)), after.live(v)),
      implies(step.isCloned(v), or(and(...clonesLive(v)), and(alternativesLive, or(...clonesLive(v))))),
      implies(logic.equal(v, c), alternativesLive),
    );
  return {
    name: "bubble-outside-survives",
    statement: "An old node outside the region is still live.",
    variables: "n",
    given: (n) => and(old.live(n), not(region(n))),
    shows: after.live,
    by: () => old.alongPaths(isCopied),
    uses,
  };
}
