// The heap erases dead cycles at once, and at a cost that does not grow with the live ones.
import { expect, test } from "vitest";
import { randomGraph } from "../../generators/random/graphs.js";
import { RandomSource } from "../../generators/random/source.js";
import { randomStep } from "../../generators/random/steps.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Heap } from "../../model/engines/heap.js";
import { edgeOf } from "../../model/engines/layout.js";
import { Repaired } from "../../model/engines/repaired.js";
import { FlatGraph } from "../../model/graph.js";
import { applyStep } from "../../model/step.js";
import { rewriteAt } from "../helpers/cases.js";

test("after each step on a cyclic graph, the heap holds just as many nodes as the specification's graph", () => {
  const options = {
    ...{ maxNodes: 30, maxArity: 3, start: "correct", cyclic: true, backEdges: 0.4 },
    ...{ ops: ["rewrite", "bubble"], onCycles: true, choiceRules: true },
  };
  const engine = new HeapEngine(new Repaired());
  const { heap } = engine;
  const wrong = [];
  let steps = 0;
  for (let seed = 0; seed < 600; seed++) {
    const random = RandomSource.seeded(seed);
    let state = engine.load(randomGraph(random, options)).state();
    const first = engine.addressOf(0);
    for (let i = 0; i < 30; i++, steps++) {
      const step = randomStep(random, state, options);
      if (!step) break;
      const { graph } = applyStep(state, step);
      state = engine.step(step).state();
      let held = 0;
      for (let n = first; n < heap.size; n = edgeOf(n, heap.arity(n))) held += Number(!heap.isErased(n));
      if (held !== graph.size || `${state.targets}` !== `${graph.targets}`) wrong.push({ seed, i });
    }
  }
  expect(wrong).toEqual([]);
  expect(steps).toBeGreaterThan(5000);
});

class CountingHeap extends Heap {
  followed = 0;

  override sourceOf(edge) {
    this.followed++;
    return super.sourceOf(edge);
  }
}

const SIZE = 1000;
const cycle = Array.from({ length: SIZE }, (_, i) => [((i + 1) % SIZE) + 1]);

// Each step after the first is at the newest node that has the redex's label.
test.each([
  ["a list that is made from itself", ["p", "C", "f"], [[1], [2], [1]], "f (C x) = C (f x)"],
  ["a cycle that grows", ["p", "C", "f"], [[1], [2], [1]], "f x = C (f x)"],
  ["a walk round a large cycle", ["f", ...cycle.map(() => "C")], [[1], ...cycle], "f (C x) = f x"],
])("the search for dead cycles follows few edges in a step on %s", (_, labels, args, rule) => {
  const graph = FlatGraph.of(labels, args);
  graph.doms.fill(0, 1);
  const heap = new CountingHeap();
  const engine = new HeapEngine(new Repaired(), heap).load(graph);
  engine.state();
  const step = rewriteAt([], rule);
  let site = engine.addressOf(labels.indexOf("f"));
  for (let i = 0; i < SIZE; i++) {
    const firstMade = heap.size;
    engine.stepAt(site, step);
    for (site = firstMade; heap.label(site) !== "f"; ) site = edgeOf(site, heap.arity(site));
  }
  expect(heap.followed / SIZE).toBeLessThan(10);
});
