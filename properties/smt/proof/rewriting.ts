/** What is true of every rewrite, whatever the policy, with or without cycles. docs/proof.md tells it in prose. */
import type { Rewriting } from "../rewriting.js";
import { and, implies, not, or, type Term } from "../terms.js";
import { livenessLemmas, orderLemmas } from "./common.js";
import { certificate, type Lemma } from "./lemma.js";

export function rewritingLemmas<N>(step: Rewriting<N>): Lemma<N>[] {
  const { logic, old, f, e, made, climb, region: pattern } = step;
  const [transitive, antisymmetric] = orderLemmas(old);

  const patternReached: Lemma<N> = {
    name: "rewrite-pattern-reached",
    statement: "If f can be reached without a, and a is outside the pattern, then so can each pattern node.",
    variables: "a p",
    given: (a, p) => and(old.avoids(a, f), not(pattern(a)), pattern(p)),
    shows: (a, p) => old.avoids(a, p),
    by: (a) => step.overThePattern((v) => old.avoids(a, v)),
  };
  const climbEnds = (v: N): Term =>
    and(
      old.live(climb(v)),
      old.dominates(climb(v), v),
      or(not(pattern(climb(v))), logic.equal(climb(v), f), logic.equal(climb(v), old.root)),
    );

  return [
    transitive,
    antisymmetric,
    patternReached,
    {
      name: "rewrite-climb-dominates",
      statement: "Climbing from a node ends at one of its dominators: f, the old root, or a node outside the pattern.",
      variables: "n",
      given: old.live,
      shows: climbEnds,
      by: () => step.downTheAttribute(climbEnds),
      uses: [transitive],
    },
    ...livenessLemmas(step, "rewrite", f, (v) => step.differ(v, f), []),
    certificate(
      step,
      {
        name: "rewrite-without-e",
        statement:
          "Without e, a path reaches only old nodes that could be reached without f, and without e if that is old.",
      },
      { without: () => e, holds: (_, v) => and(old.avoids(f, v), or(made(e), old.avoids(e, v))) },
    ),
    certificate(
      step,
      {
        name: "rewrite-without-old-node",
        statement:
          "Without an old node that is outside the pattern or properly dominates f, a path reaches only what could be reached without it before, and made nodes if f could.",
        uses: [patternReached],
      },
      {
        given: (a) => and(old.live(a), step.differ(a, f), or(not(pattern(a)), old.dominates(a, f))),
        without: (a) => a,
        holds: (a, v) => or(old.avoids(a, v), and(made(v), old.avoids(a, f))),
      },
    ),
    certificate(
      step,
      {
        name: "rewrite-collapse-without-node",
        statement:
          "If e is old, and can be reached without a whenever f can, then without a, a path reaches only what could be reached without it before.",
      },
      {
        given: (a) => and(not(made(e)), step.differ(a, f), implies(old.avoids(a, f), old.avoids(a, e))),
        without: (a) => a,
        holds: (a, v) => old.avoids(a, v),
      },
    ),
  ];
}
