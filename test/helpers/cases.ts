import { runCheck } from "../../commands/check.js";
import { families, graphs, setAttribute, startBatches } from "../../generators/exhaustive/cases.js";
import { Repaired } from "../../model/engines/repaired.js";
import { toFlat } from "../../model/formats/graphs.js";
import { toFlatRule } from "../../model/formats/steps.js";
import { parseGraph, parseRule } from "../../model/notation/read.js";
import { withSolver } from "../../properties/smt/solver.js";
import { quietJob } from "./jobs.js";

export const flat = (text) => toFlat(parseGraph(text));
export const rewriteAt = (at, rule) => ({ op: "rewrite", at, rule: toFlatRule(parseRule(rule)) });
export const bubbleAt = (at) => ({ op: "bubble", at });

/** The four faults of the paper, and the nodes of the smallest case of each. */
export const LEAST_SIZES = {
  "collapse-onto-shared": 4,
  "loose-dominator-on-path": 5,
  "pattern-node-survives": 3,
  "shared-alternative": 3,
};

export const sizesOf = (report) =>
  Object.fromEntries(report.counterexamples.map((c) => [c.kind, c.graph.nodes.length]));

/** Each case of one step. */
export function* everyCase({
  nodes,
  ops = ["rewrite", "bubble"],
  start = "correct",
  cyclic = false,
  onCycles = false,
  cyclicRules = false,
  rhs = 2,
}) {
  const bounds = { nodes, arity: 2, cyclic, onCycles, cyclicRules, pattern: 3, rhs };
  for (const shape of graphs(bounds)) {
    for (const batch of startBatches(shape, start)) {
      for (const { graph, step, starts } of families(shape, batch, ops, bounds)) {
        for (const attribute of starts) yield { graph: setAttribute(graph, attribute), step };
      }
    }
  }
}

/** `repaired` with the paper's behaviour in place of one repair, and the fault that then comes back. */
export const UNDONE = [
  { repair: 1, op: "rewrite", kind: "pattern-node-survives", method: { mayBeBypassed: (heap, n) => heap.isErased(n) } },
  { repair: 2, op: "rewrite", kind: "collapse-onto-shared", method: { inheritsFromRedex: () => true } },
  { repair: 3, op: "bubble", kind: "shared-alternative", method: { belongsToOneSide: () => true } },
  {
    repair: 4,
    op: "bubble",
    kind: "loose-dominator-on-path",
    method: { dominatorOfClone: (heap, x) => heap.map.get(heap.dominatorOf(x)) },
  },
].map((each) => ({ ...each, algorithm: Object.assign(new Repaired(), each.method) }));

/** A search of the plain cases alone. */
export function search(engine, options) {
  return withSolver({}, (solver) => runCheck(engine, { features: false, ...options }, quietJob(solver)));
}

export const AWKWARD_LABELS = [
  "<",
  "&&",
  '"',
  "\\",
  "</script>",
  "<img src=x onerror=alert(1)>",
  "&amp;",
  "\\N",
  "日本語",
  "λ→x",
  "a|b",
  "```",
];
