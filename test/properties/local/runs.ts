// Seeded runs of the specification on graphs with cycles, as an engine that reports changes might give them.
import { randomGraph } from "../../../generators/random/graphs.js";
import { RandomSource } from "../../../generators/random/source.js";
import { randomStep } from "../../../generators/random/steps.js";
import { DominatorTree } from "../../../model/dominance.js";
import { toData, toFlat } from "../../../model/formats/graphs.js";
import { toAction } from "../../../model/formats/steps.js";
import { parseRule } from "../../../model/notation/read.js";
import { applyStep } from "../../../model/step.js";

export const rewriting = (rule) => toAction({ op: "rewrite", node: 0, rule: parseRule(rule) });

/** A graph from rows `[label, args, dom]`. The id of a node is its index, and the first is the root. */
export const graphOf = (...rows) =>
  toFlat({ root: 0, nodes: rows.map(([label, args, dom], id) => ({ id, label, args, dom })) });

/** Gives `outcome.graph` ids and correct dominators. It overwrites in place or not, and may use dead ids again. */
function answer(random, outcome, freshId) {
  const { before, graph, replaced, replacement } = outcome;
  const deadIds = before.ids.filter((_, n) => outcome.survivorOf(n) < 0 && n !== replaced);
  const heir = random.pick([replacement, replacement, random.pick(graph.nodes()), -1]);
  graph.ids = graph.nodes().map((n) => {
    const origin = outcome.originOf(n);
    if (origin.from === "old") return before.ids[origin.node];
    return n === heir ? before.ids[replaced] : ((random.chance(0.3) ? deadIds.pop() : undefined) ?? freshId());
  });
  const truth = new DominatorTree(graph);
  for (let n = 1; n < graph.size; n++) {
    const { from, node } = outcome.originOf(n);
    const kept = from === "old" ? graph.ids.indexOf(before.ids[before.doms[node]]) : -1;
    const keeps = kept >= 0 && truth.dominates(kept, n) && random.chance(0.9);
    graph.doms[n] = keeps ? kept : random.pick([truth.immediate[n], random.pick(truth.dominatorsOf(n))]);
  }
  const old = new Set(toData(before).nodes.map((node) => JSON.stringify(node)));
  const { root, nodes } = toData(graph);
  return {
    root,
    nodes: nodes.filter((node, n) => outcome.originOf(n).from !== "old" || !old.has(JSON.stringify(node))),
  };
}

/** The start, and for each step its outcome and the least report of its changes. */
export function randomRun(seed, maxNodes, length) {
  const random = RandomSource.seeded(seed);
  const options = {
    ...{ maxNodes, maxArity: 3, start: "correct", cyclic: seed % 4 > 0, backEdges: 0.4 },
    ...{ ops: ["rewrite", "bubble"], onCycles: true, choiceRules: true, bubblesUpTo: 2 * maxNodes },
  };
  const start = toFlat(toData(randomGraph(random, options)));
  const steps = [];
  let id = start.size;
  for (let state = start; steps.length < length; state = steps.at(-1).outcome.graph) {
    const step = randomStep(random, state, options, steps.at(-1)?.outcome);
    if (!step) break;
    const outcome = applyStep(state, step);
    steps.push({ outcome, changes: answer(random, outcome, () => id++) });
  }
  return { start, steps };
}

export const siteOf = (mirror, { before, site }) => mirror.byId.get(before.idOf(site));
