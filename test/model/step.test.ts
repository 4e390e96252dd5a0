import { expect, test } from "vitest";
import { toFlat } from "../../model/formats/graphs.js";
import { toAction, toFlatStep, toStepData } from "../../model/formats/steps.js";
import { FlatGraph, NONE } from "../../model/graph.js";
import { parseGraph, parseRule } from "../../model/notation/read.js";
import { applyStep } from "../../model/step.js";
import { InputError } from "../../support/errors.js";

const flat = (text) => toFlat(parseGraph(text));
const rewrite = (text, at, rule) => applyStep(flat(text), toFlatStep({ op: "rewrite", at, rule: parseRule(rule) }));
const bubble = (graph, at) => applyStep(graph, toFlatStep({ op: "bubble", at }));
const structureOf = (graph) => graph.nodes().map((n) => [graph.label(n), ...graph.args(n)]);
const originsOf = (outcome) => outcome.graph.nodes().map((n) => outcome.originOf(n));

test.each([
  ["f A", [], "f x = g x B", "g A B"],
  ["p (f A B) C", [0], "f x y = g y (h x)", "p (g B (h A)) C"],
  ["p r r where r = f A", [1], "f x = B", "p r r where r = B"],
  ["f A", [], "f x = p x x", "p x x where x = A"],
  ["p (f a) a where a = A", [0], "f x = x", "p a a where a = A"],
  ["p (f s) s where s = S A", [0], "f (S x) = x", "p a (S a) where a = A"],
  ["r where r = f r", [], "f x = g x", "r where r = g r"],
])("%s, rewritten at %j by %s, is %s", (before, at, rule, after) => {
  expect(structureOf(rewrite(before, at, rule).graph)).toEqual(structureOf(flat(after)));
});

test.each([
  ["f (A ? B)", [0], "f A ? f B"],
  ["g (p (A ? B) C)", [0, 0], "g (p A c ? p B c) where c = C"],
  ["p (h c) c where c = A ? B", [1], "p (h a) a ? p (h b) b where a = A; b = B"],
  ["f (a ? a) where a = A", [0], "f a ? f a where a = A"],
  ["d where d = f (d ? A)", [0], "r where r = x ? f A; x = f x"],
  ["d where d = p (A ? B) (h d)", [0], "r where r = p A k ? p B k; k = h r"],
])("%s, bubbled at %j, is %s", (before, at, after) => {
  expect(structureOf(bubble(flat(before), at).graph)).toEqual(structureOf(flat(after)));
});

test("a choice bubbles to its stored dominator, however loose", () => {
  const before = flat("g (f (A ? B))");
  before.doms[2] = 0;
  expect(structureOf(bubble(before, [0, 0]).graph)).toEqual(structureOf(flat("g (f A) ? g (f B)")));
});

test("a step sets no dominators, and leaves the old graph alone", () => {
  const { before, graph } = rewrite("p f (q A)", [0], "f = B");
  expect(graph.doms).toEqual([NONE, NONE, NONE, NONE]);
  expect(before).toEqual(flat("p f (q A)"));
});

test("a rewrite tells the part that each node played", () => {
  const outcome = rewrite("p C (f (S A))", [1], "f (S x) = g x B");
  expect(outcome).toMatchObject({ site: 2, replaced: 2, region: [2, 3], replacement: 2 });
  expect(outcome.before.nodes().map((n) => outcome.survivorOf(n))).toEqual([0, 1, NONE, NONE, 3]);
  expect(originsOf(outcome)).toEqual([
    { from: "old", node: 0 },
    { from: "old", node: 1 },
    { from: "rule", part: 0 },
    { from: "old", node: 4 },
    { from: "rule", part: 2 },
  ]);
});

test("a bubbling tells the part that each node played", () => {
  const outcome = bubble(flat("g (f (A ? B))"), [0, 0]);
  expect(outcome).toMatchObject({ site: 2, replaced: 1, region: [2, 1], replacement: 1 });
  expect(originsOf(outcome)).toEqual([
    { from: "old", node: 0 },
    { from: "choice" },
    { from: "clone", node: 1, side: 0 },
    { from: "clone", node: 1, side: 1 },
    { from: "old", node: 3 },
    { from: "old", node: 4 },
  ]);
});

test.each([1, 20])("the region of a choice %i below its dominator is the path between them", (depth) => {
  const before = flat(`${"s (".repeat(depth)}A ? B${")".repeat(depth)}`);
  before.doms[depth] = 0;
  const outcome = bubble(before, Array(depth).fill(0));
  expect(before.nodes().filter((n) => !outcome.inRegion(n))).toEqual([depth + 1, depth + 2]);
});

test.each([
  [() => rewrite("r where r = f r", [], "f x = x"), 'the rule collapses "f" onto itself'],
  [() => bubble(flat("f (p A B)"), [0]), 'only a choice can bubble, but position [0] holds "p"'],
  [() => bubble(FlatGraph.of(["f", "?"], [[1], []]), [0]), 'only a choice can bubble, but position [0] holds "?"'],
  [() => bubble(flat("A ? B"), []), "a choice at the root cannot bubble: it has no dominator"],
  [() => bubble(flat("f c where c = c ? A"), [0]), "a choice that is its own alternative cannot bubble"],
  [() => bubble(flat("f c where c = A ? c"), [0]), "a choice that is its own alternative cannot bubble"],
])("step %# is refused", (take, message) => {
  expect(take).toThrow(new InputError(message));
});

test("a step is written as it was read", () => {
  const steps = [
    { op: "bubble", at: [0, 1] },
    { op: "rewrite", at: [1], rule: parseRule("f x = g x A") },
  ];
  expect(steps.map(toFlatStep).map(toStepData)).toEqual(steps);
});

test("an action is a step without its place", () => {
  const step = { op: "rewrite", at: [0], rule: parseRule("f x = x") };
  expect(toAction(step)).toEqual({ op: "rewrite", rule: toFlatStep(step).rule });
  expect(toAction({ op: "bubble", node: 7 })).toEqual({ op: "bubble" });
});

test("a node with two ways to the choice is in the region once", () => {
  expect(bubble(flat("p (q c) (s c) where c = A ? B"), [0, 0]).region).toHaveLength(4);
});

test("the nodes that a step made are told from those that were there", () => {
  const outcome = rewrite("p (f A) C", [0], "f x = g x B");
  const made = outcome.graph.nodes().filter((n) => outcome.isMade(n));
  expect(made.map((n) => outcome.graph.label(n))).toEqual(["g", "B"]);
});
