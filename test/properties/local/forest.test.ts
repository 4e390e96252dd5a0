import { expect, test, vi } from "vitest";
import { RandomSource } from "../../../generators/random/source.js";
import { TreeNode } from "../../../properties/local/forest.js";

const nodesUpTo = (length) => Array.from({ length }, (_, n) => new TreeNode(n));
const ancestors = (node) => (node ? [node, ...ancestors(node.parent)] : []);

test("the top is where the parents lead, after any moves", () => {
  const random = RandomSource.seeded(1);
  const nodes = nodesUpTo(20);
  const wrong = [];
  for (let move = 0; move < 1000; move++) {
    const [node, parent, asked] = [random.pick(nodes), random.pick(nodes), random.pick(nodes)];
    node.hang(ancestors(parent).includes(node) ? undefined : parent);
    if (asked.top() !== ancestors(asked).at(-1)) wrong.push(move);
  }
  expect(wrong).toEqual([]);
});

function rotationsOf(run) {
  const rotate = vi.spyOn(TreeNode.prototype, "rotate");
  try {
    run();
    return rotate.mock.calls.length;
  } finally {
    rotate.mockRestore();
  }
}

function pathOf(length) {
  const nodes = nodesUpTo(length);
  for (let n = 1; n < length; n++) nodes[n].hang(nodes[n - 1]);
  return nodes;
}

test.each([
  ["down", (i) => i % 256],
  ["up", (i) => 255 - (i % 256)],
  ["at both ends of", (i) => 255 * (i % 2)],
])("asking %s a long path takes few rotations", (_, placeOf) => {
  const nodes = pathOf(256);
  const rotations = rotationsOf(() => {
    for (let i = 0; i < 512; i++) nodes[placeOf(i)].top();
  });
  expect(rotations / 512).toBeLessThan(16);
});

test("a splay takes one rotation for each level that the node rises", () => {
  const random = RandomSource.seeded(1);
  const nodes = pathOf(20);
  const depthOf = ({ splayParent }) => (splayParent ? 1 + depthOf(splayParent) : 0);
  for (let i = 0; i < 50; i++) {
    const node = random.pick(nodes);
    const depth = depthOf(node);
    expect(rotationsOf(() => node.splay())).toBe(depth);
  }
});
