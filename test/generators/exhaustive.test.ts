import { expect, test } from "vitest";
import { graphs } from "../../generators/exhaustive/cases.js";
import { rulesAt } from "../../generators/exhaustive/rules.js";
import { shapes } from "../../generators/exhaustive/shapes.js";
import { attributes } from "../../generators/starts.js";
import { printGraph, printRule } from "../../model/notation/print.js";
import { everyCase, flat } from "../helpers/cases.js";

const BINARY = { arity: 2, cyclic: false };

function count(items, weigh = (_) => 1) {
  let total = 0;
  for (const item of items) total += weigh(item);
  return total;
}

function bySize(nodes, weigh) {
  const totals = Array(nodes).fill(0);
  for (const graph of graphs({ ...BINARY, nodes })) totals[graph.size - 1] += weigh(graph);
  return totals;
}

test("the numbers of graphs", () => {
  expect(bySize(7, () => 1)).toEqual([1, 2, 9, 62, 592, 7328, 112_409]);
});

test("with binary nodes and one leaf they are the relaxed binary trees", () => {
  const isRelaxed = (shape) =>
    Number(shape.every((args) => args.length !== 1) && shape.filter((args) => args.length === 0).length === 1);
  expect([1, 2, 3, 4, 5, 6, 7].map((size) => count(shapes(size, BINARY), isRelaxed))).toEqual([
    1, 1, 3, 16, 127, 1363, 18_628,
  ]);
});

test.each([
  ["correct", [1, 2, 13, 164, 3306, 96_656]],
  ["nested", [1, 2, 13, 148, 2430, 52_836]],
  ["immediate", [1, 2, 9, 62, 592, 7328]],
])("the numbers of %s states", (start, totals) => {
  expect(bySize(6, (graph) => count(attributes(graph, start)))).toEqual(totals);
});

test("the number of bubbling cases", () => {
  expect(count(everyCase({ nodes: 6, ops: ["bubble"] }))).toBe(6 + 188 + 6300 + 261_972);
});

test.each([false, true])("no graph comes twice, and none is missed (cyclic: %s)", (cyclic) => {
  const unlabelled = (graph) => {
    graph.labels.fill("n");
    return printGraph(graph);
  };
  const generated = [...graphs({ nodes: 3, arity: 2, cyclic })].map(unlabelled);
  const lists = [[], ...[0, 1, 2].flatMap((a) => [[a], [a, 0], [a, 1], [a, 2]])];
  const Graph = flat("A").constructor;
  const brute = lists.flatMap((a) => lists.flatMap((b) => lists.map((c) => Graph.of(["n", "n", "n"], [a, b, c]))));
  const wanted = new Set(brute.filter((graph) => cyclic || graph.cyclicNodes().size === 0).map(unlabelled));
  expect(generated.toSorted()).toEqual([...wanted].sort());
});

test("the rules at a node include nested, collapsing, erasing and sharing ones", () => {
  const rules = [...rulesAt(flat("f c c where c = C A"), 0, { arity: 2, pattern: 3, rhs: 2 })].map(printRule);
  expect(new Set(rules).size).toBe(rules.length);
  expect(rules).toEqual(
    expect.arrayContaining([
      "f x (C y) = g2 x y",
      "f x y = x",
      "f (C x) (C y) = g0",
      "f x (C A) = g2 y y where y = h1 x",
    ]),
  );
});
