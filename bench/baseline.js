// What a user would write by hand: for each step, a graphlib graph of the engine's answer, and all its root paths.
// It checks dominators but not structure. Only that check is timed: bubblecheck makes the cases and takes the steps.
import { Graph } from "@dagrejs/graphlib";
import { families, graphs, startBatches } from "../generators/exhaustive/cases.js";
import { HeapEngine } from "../model/engines/engine.js";
import { HeapImage } from "../model/engines/layout.js";
import { Repaired } from "../model/engines/repaired.js";

function dominatorsHold(answer) {
  const graph = new Graph();
  const build = (n) => {
    if (graph.hasNode(n)) return;
    graph.setNode(n, String(answer.dominatorOf(n)));
    for (let i = 0; i < answer.arity(n); i++) {
      build(answer.arg(n, i));
      graph.setEdge(n, answer.arg(n, i));
    }
  };
  build(answer.root);
  const holdsFrom = (path) =>
    graph.successors(path.at(-1)).every((n) => path.includes(graph.node(n)) && holdsFrom([...path, n]));
  return holdsFrom([String(answer.root)]);
}

/** Answers checked in a second of checking, on every `stride`th graph of up to `nodes` nodes. */
export function baselineRate(op, nodes, stride) {
  const bounds = { nodes, arity: 2, cyclic: false, pattern: 3, rhs: 2 };
  const engine = new HeapEngine(new Repaired());
  let [index, steps, seconds] = [0, 0, 0];
  let [imaged, image] = [];
  for (const shape of graphs(bounds, () => index++ % stride === 0)) {
    for (const batch of startBatches(shape, "correct")) {
      for (const { graph, step, starts } of families(shape, batch, [op], bounds)) {
        if (graph !== imaged) [imaged, image] = [graph, new HeapImage(graph)];
        for (const start of starts) {
          engine.heap.load(image, start);
          engine.step(step);
          const began = performance.now();
          const holds = dominatorsHold(engine.heap);
          seconds += (performance.now() - began) / 1000;
          if (!holds) throw new Error("the baseline found a wrong dominator");
          steps++;
        }
      }
    }
  }
  return steps / seconds;
}
