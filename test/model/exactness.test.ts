// Where immediate dominators are lost. proof/Theorems.v has the theorems, and these are their smallest cases.
import { expect, test } from "vitest";
import { DominatorTree } from "../../model/dominance.js";
import { algorithmOf } from "../../model/engines/builtin.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { toFlat } from "../../model/formats/graphs.js";
import { toFlatStep } from "../../model/formats/steps.js";
import { applyStep } from "../../model/step.js";
import { parentsOf } from "../../model/walk.js";
import { isImmediate } from "../../properties/precision.js";
import { readCases } from "../../runner/files/saved-cases.js";
import { bubbleAt, everyCase, flat } from "../helpers/cases.js";
import { ROOT } from "../helpers/workspace.js";

const after = (name, graph, step) => new HeapEngine(algorithmOf(name)).load(graph).step(step).state();

function firstInexactBubble(bounds) {
  for (const { graph, step } of everyCase({ ops: ["bubble"], start: "immediate", ...bounds }))
    if (!isImmediate(after("repaired", graph, step))) return { graph, step };
}

test("on acyclic graphs a bubbling step of repaired keeps dominators immediate", () => {
  expect(firstInexactBubble({ nodes: 5 })).toBeUndefined();
});

test("with a cycle it need not, from three nodes on", () => {
  expect(firstInexactBubble({ nodes: 2, cyclic: true, onCycles: true })).toBeUndefined();
  // The edge from S to itself is a second way into that alternative, so it gets the new choice and not the clone of p.
  const graph = flat("y where y = p (y ? z); z = S z");
  expect(graph.size).toBe(3);
  expect(isImmediate(graph)).toBe(true);
  expect(isImmediate(after("repaired", graph, bubbleAt([0])))).toBe(false);
});

/** The labels of the nodes that a rewrite does not touch, though their immediate dominator changes. */
function untouchedThatMove(before, step) {
  const outcome = applyStep(before, step);
  const { graph } = outcome;
  const { immediate } = new DominatorTree(graph);
  const parents = (nodes) => String([...new Set(nodes)].sort());
  return before.nodes().flatMap((old) => {
    const n = outcome.survivorOf(old);
    if (n <= 0 || old === 0 || outcome.inRegion(old) || outcome.inRegion(before.doms[old])) return [];
    const isUntouched =
      parents(parentsOf(graph, n)) === parents(parentsOf(before, old).map((p) => outcome.survivorOf(p)));
    return isUntouched && immediate[n] !== outcome.survivorOf(before.doms[old]) ? [graph.labels[n]] : [];
  });
}

test("a rewrite on five nodes moves the immediate dominator of one that it does not touch, and none on four does", async () => {
  const [{ graph, steps }] = (await readCases([`${ROOT}/test/fixtures/untouched-must-move.json`])).cases;
  const [before, step] = [toFlat(graph), toFlatStep(steps[0])];
  expect(before.size).toBe(5);
  expect(isImmediate(before)).toBe(true);
  expect(untouchedThatMove(before, step)).toEqual(["A"]);
  for (const name of ["repaired", "tight"]) expect(isImmediate(after(name, before, step))).toBe(false);

  let cases = 0;
  for (const smaller of everyCase({ nodes: 4, ops: ["rewrite"], start: "immediate" })) {
    if (untouchedThatMove(smaller.graph, smaller.step).length > 0) throw new Error("there is a smaller case");
    cases++;
  }
  expect(cases).toBeGreaterThan(10_000);
});
