import { Graph as Graphlib } from "@dagrejs/graphlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromGraphlib, graphArbitrary, parseGraph, toGraphlib, validateGraph } from "../../index.js";
import { printGraph } from "../../model/notation/print.js";
import { applyStep } from "../../model/step.js";
import { bubbleAt, flat, rewriteAt } from "../helpers/cases.js";

test("graphlib keeps argument order, parallel edges and dominators", () => {
  const byId = ({ root, nodes }) => ({ root, nodes: nodes.toSorted((a, b) => a.id - b.id) });
  fc.assert(
    fc.property(
      graphArbitrary({ cyclic: true, maxArity: 12 }),
      (graph) => void expect(byId(fromGraphlib(toGraphlib(graph)))).toEqual(byId(graph)),
    ),
    { seed: 1 },
  );
  expect(toGraphlib(parseGraph("f x x where x = A")).edgeCount()).toBe(2);
});

test.each(["1", "__proto__"])("graphlib tells the id %j from the id 1, and from its own keys", (id) => {
  const graph = {
    root: 1,
    nodes: [
      { id: 1, label: "f", args: [id] },
      { id, label: "A", dom: 1 },
    ],
  };
  expect(fromGraphlib(toGraphlib(graph))).toEqual(graph);
});

const [top, leaf] = [
  { id: 0, label: "f", args: [1] },
  { id: 1, label: "A", dom: 0 },
];

test.each([
  [[top, leaf, leaf], "two nodes have the id 1"],
  [[top], "node 0 has the argument 1, but no node has that id"],
  [[top, leaf, { id: 2, label: "B" }], "node 2 is not reachable"],
  [[top, { ...leaf, label: "f" }], 'wrong arity: "f" has 0 arguments, but elsewhere it has 1'],
  [[top, { ...leaf, label: "?" }], "but a choice has 2"],
  [[top, { ...leaf, dom: undefined }], 'node 1 has no "dom"'],
  [[top, { ...leaf, dom: 1 }], "does not dominate it"],
  [[top, { ...leaf, dom: 9 }], 'the "dom" 9, but no node has that id'],
  [[top, { id: 1, var: "x" }], "nodes[1].label: expected string"],
])("Definition 1 refuses a graph (%#)", (nodes, message) => {
  expect(() => validateGraph({ root: 0, nodes })).toThrow(message);
});

test.each([
  ["p (f A)", rewriteAt([0], "f x = x"), "p A"],
  ["p (f A B)", rewriteAt([0], "f x y = k y y"), "p (k z z) where z = B"],
  ["p x x where x = f A", rewriteAt([1], "f x = B"), "p z z where z = B"],
  ["f c c where c = C A", rewriteAt([], "f y (C x) = k y x"), "k (C z) z where z = A"],
  ["x where x = C (f x)", rewriteAt([0], "f (C y) = k y"), "C z where z = k z"],
  ["p (h (A ? B) Z)", bubbleAt([0, 0]), "p (h A z ? h B z) where z = Z"],
  ["g c (h c) where c = A ? B", bubbleAt([0]), "g z (h z) ? g y (h y) where z = A; y = B"],
  ["d where d = g (A ? B) d", bubbleAt([0]), "z ? y where z = g A z; y = g B y"],
  ["d where d = g (A ? B) (h d)", bubbleAt([0]), "z where z = g A y ? g B y; y = h z"],
])("a step on %s", (before, step, after) => {
  expect(printGraph(applyStep(flat(before), step).graph)).toBe(after);
});

test.each([
  ["f A", rewriteAt([1], "f x = x"), 'position [1] does not exist: "f" has 1 argument'],
  ["f A", rewriteAt([], "f B = B"), "the rule does not match"],
  ["x where x = f x", rewriteAt([], "f x = x"), "onto itself"],
  ["f A", bubbleAt([0]), "only a choice can bubble"],
  ["A ? B", bubbleAt([]), "a choice at the root cannot bubble"],
])("an impossible step on %s is refused", (before, step, message) => {
  expect(() => applyStep(flat(before), step)).toThrow(message);
});

test("a graphlib graph may name its nodes by numbers", () => {
  const source = new Graphlib({ multigraph: true }).setGraph({ root: 0 });
  source.setNode(0, { label: "p" }).setNode(1, { label: "A", dom: 0 }).setEdge(0, 1, undefined, 0);
  expect(fromGraphlib(source)).toEqual({
    root: "0",
    nodes: [
      { id: "0", label: "p", args: ["1"] },
      { id: "1", label: "A", dom: "0" },
    ],
  });
});
