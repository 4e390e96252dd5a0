import { expect, test } from "vitest";
import { DominatorTree, storeImmediate } from "../../model/dominance.js";
import { NONE } from "../../model/graph.js";
import { dominatorsBy, randomShapes, shape, trueDominators } from "../helpers/shapes.js";

/** A diamond from 0 to 3 with a tail, and node 5 as garbage. */
const kite = () => shape([[1, 2], [3], [3], [4], [], [4]]);

test("the immediate dominator is the closest one, and the root and garbage have none", () => {
  expect(new DominatorTree(kite()).immediate).toStrictEqual([NONE, 0, 0, 0, 3, NONE]);
  expect(storeImmediate(kite()).doms).toEqual([NONE, 0, 0, 0, 3, NONE]);
});

test("a node's dominators are listed from the closest to the root", () => {
  const tree = new DominatorTree(kite());
  expect([0, 3, 4].map((n) => tree.dominatorsOf(n))).toEqual([[], [0], [3, 0]]);
});

test.each([1, 5, 12])("the tree agrees with the definition on random graphs of %i nodes", (size) => {
  for (const graph of randomShapes(60, size))
    expect(dominatorsBy(new DominatorTree(graph), graph)).toEqual(trueDominators(graph));
});
