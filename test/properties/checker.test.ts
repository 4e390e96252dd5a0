import { expect, test } from "vitest";
import { toFlat } from "../../model/formats/graphs.js";
import { toFlatStep } from "../../model/formats/steps.js";
import { NONE } from "../../model/graph.js";
import { parseGraph, parseRule } from "../../model/notation/read.js";
import { applyStep } from "../../model/step.js";
import { Checker, PROPERTIES } from "../../properties/checker.js";
import { fastDominance } from "../../properties/oracles/fast.js";

const flat = (text) => toFlat(parseGraph(text));
const checker = () => new Checker(async (graph) => fastDominance(graph));

/** An engine's answer `p (q A) B`, in which each node's id is its label. */
const answer = (doms) => ({
  root: "p",
  nodes: [
    { id: "p", label: "p", args: ["q", "B"] },
    { id: "q", label: "q", args: ["A"], dom: doms.q },
    { id: "B", label: "B", dom: doms.B },
    { id: "A", label: "A", dom: doms.A },
  ],
});
const load = (after, moment) => checker().load(flat("p (q A) B"), toFlat(after), moment);
const rewriting = () => applyStep(flat("p f B"), toFlatStep({ op: "rewrite", at: [0], rule: parseRule("f = q A") }));

test("the properties keep the names that saved files use", () => {
  expect(PROPERTIES).toEqual(["dominators", "structure", "values", "protocol", "precision"]);
});

test("a right load has no fault, and its state holds the dominators that the engine chose", async () => {
  const { state, faults } = await load(answer({ q: "p", B: "p", A: "p" }));
  expect(faults).toEqual([]);
  expect(state.doms).toEqual([NONE, 0, 0, 0]);
});

test.each([
  [undefined, "load-dominator"],
  ["graph", "stored-dominator"],
])("at the moment %s a wrong dominator is a %s, with a path around it", async (moment, kind) => {
  const after = answer({ q: "p", B: "p", A: "B" });
  expect((await load(after, moment)).faults).toEqual([
    { kind, property: "dominators", after, node: "A", path: ["p", "q", "A"] },
  ]);
});

test.each([undefined, "gone", "A"])("the dominator %s on A is wrong, and needs no path", async (dom) => {
  const after = answer({ q: "p", B: "p", A: dom });
  expect((await load(after)).faults).toEqual([{ kind: "load-dominator", property: "dominators", after, node: "A" }]);
});

test("a wrong graph is one fault, which shows the right graph without dominators", async () => {
  const after = parseGraph("s B");
  expect((await checker().load(flat("s A"), toFlat(after))).faults).toEqual([
    {
      kind: "load-structure",
      property: "structure",
      message: '"B" with 0 arguments stands where "A" with 0 arguments should',
      position: [0],
      after,
      expected: {
        root: 0,
        nodes: [
          { id: 0, label: "s", args: [1] },
          { id: 1, label: "A" },
        ],
      },
    },
  ]);
});

test("a right step has no fault, and its outcome takes the engine's dominators", async () => {
  const outcome = rewriting();
  expect(await checker().step(outcome, toFlat(answer({ q: "p", B: "p", A: "q" })))).toEqual([]);
  expect(outcome.graph.doms).toEqual([NONE, 0, 0, 1]);
});

test("a step that is not taken is a fault of structure", async () => {
  expect(await checker().step(rewriting(), flat("p f B"))).toMatchObject([{ kind: "rewrite-structure" }]);
});

test("each kind of fault is reported once, at its first node", async () => {
  const after = answer({ q: "B", B: "q", A: "B" });
  expect((await load(after)).faults).toMatchObject([{ node: "q" }]);
  expect(await checker().step(rewriting(), toFlat(after))).toMatchObject([
    { kind: "contractum-root", node: "q", after },
    { kind: "rewrite-bystander", node: "B", after },
    { kind: "contractum-node", node: "A", after },
  ]);
});

test("a wrong edge has the position of that argument", async () => {
  const shared = answer({ q: "p", B: "p", A: "p" });
  shared.nodes[1].args = ["B"];
  expect((await load(shared)).faults).toMatchObject([{ kind: "load-structure", position: [0, 0] }]);
});

test("the checker keeps the true dominators of the latest graph", async () => {
  const checking = checker();
  await checking.load(flat("p f B"), flat("p f B"));
  await checking.step(rewriting(), toFlat(answer({ q: "p", B: "p", A: "p" })));
  expect([1, 2].map((d) => checking.truth.dominates(d, 3))).toEqual([true, false]);
});
