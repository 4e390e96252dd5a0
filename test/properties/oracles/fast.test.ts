import { expect, test } from "vitest";
import { DominatorTree } from "../../../model/dominance.js";
import { fastDominance } from "../../../properties/oracles/fast.js";
import { chain, dominatorsBy, randomShapes, trueDominators } from "../../helpers/shapes.js";

test.each([
  [8, 40],
  [30, 2],
  [33, 2],
])("the fast oracle agrees with the definition on random graphs of %i nodes", (size, count) => {
  for (const graph of randomShapes(count, size))
    expect(dominatorsBy(fastDominance(graph), graph)).toEqual(trueDominators(graph));
});

test("bit sets serve up to 30 nodes, and the dominator tree beyond", () => {
  expect([30, 31].map((size) => fastDominance(chain(size)) instanceof DominatorTree)).toEqual([false, true]);
});
