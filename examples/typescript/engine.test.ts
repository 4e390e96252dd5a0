import { assertEngine, checkStep, drawStep, type Graph, type Id, scenarioArbitrary } from "bubblecheck";
import fc from "fast-check";
import { expect, test } from "vitest";
import ExampleEngine from "./engine.js";

// On a failure, assertEngine throws an error whose message shows the shrunk counterexample. These options keep the test
// short: give `{ quick: true }` for the first round of the gate, or none and a longer timeout for the whole of it.
test("the engine keeps its dominators correct", { timeout: 120_000 }, async () => {
  await assertEngine(() => new ExampleEngine(), { nodes: 3, rhs: 1, runs: 30 });
});

// The gate's short random runs, as a property of your own. Add what else your engine should keep true.
test("each step of a random scenario is right", async () => {
  const property = fc.asyncProperty(scenarioArbitrary(), async ({ graph, seeds }) => {
    const engine = new ExampleEngine();
    let before = engine.load(graph);
    for (const seed of seeds) {
      const step = drawStep(before, seed);
      if (!step) break;
      const node = nodeAt(before, step.at);
      if (step.op === "bubble") engine.bubbleNode(node);
      else engine.rewriteNode(node, step.rule);
      const after = engine.wholeState();
      expect(await checkStep(before, step, after)).toEqual([]);
      before = after;
    }
  });
  await fc.assert(property, { seed: 1 });
});

/** A position is the argument indices that lead from the root to a node. */
function nodeAt({ root, nodes }: Graph, position: number[]): Id {
  const args = new Map(nodes.map(({ id, args = [] }) => [id, args]));
  return position.reduce((id, index) => (args.get(id) as Id[])[index], root);
}
