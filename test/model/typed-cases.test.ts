// A whole case in the notation: its graph, its stores and its steps.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { caseArbitrary } from "../../index.js";
import { toData, toFlat } from "../../model/formats/graphs.js";
import { toFlatStep } from "../../model/formats/steps.js";
import { readCase, writeCase } from "../../model/notation/cases.js";
import { takeTyped } from "../../model/notation/steps.js";
import { applyStep } from "../../model/step.js";
import { AWKWARD_LABELS } from "../helpers/cases.js";

function take(graph, step, ...stores) {
  const { start, steps } = readCase({ graph, stores, steps: [step] });
  return takeTyped(steps[0], start);
}

function expectReadBack(graph, step) {
  const written = applyStep(toFlat(graph).copy(), toFlatStep(step));
  const text = writeCase({ graph: written.before, names: new Map() }, [written]);
  const read = take(text.graph, text.steps[0], ...text.stores);
  expect(toData(read.before)).toEqual(toData(written.before));
  expect(read.step.at).toEqual(step.at);
  expect(toData(read.graph)).toEqual(toData(written.graph));
}

test.each([false, true])("what is written is read back, with its stored dominators (cyclic: %s)", (cyclic) =>
  fc.assert(
    fc.property(caseArbitrary({ cyclic, maxNodes: 30 }), ({ graph, steps }) => expectReadBack(graph, steps[0])),
    { seed: 1, numRuns: 300 },
  ),
);

test.each([...AWKWARD_LABELS, "=", "[]", "[0]", "z", "a = b", "x stores y", "-- at z", "'='", "(,)", "bubble"])(
  "so it is where the node that stores, or the one that is stored, has the label %s",
  (label) => {
    const chain = (...labels) => ({
      root: 0,
      nodes: [
        ...labels.map((each, id) => ({ id, label: each, args: [id + 1], dom: id > 0 ? 0 : undefined })),
        { id: 3, label: "?", args: [4, 4], dom: 0 },
        { id: 4, label: "A", dom: 3 },
      ],
    });
    for (const graph of [chain("p", "q", label), chain(label, "q", "s")])
      expectReadBack(graph, { op: "bubble", at: [0, 0, 0] });
  },
);

describe("a step finds its node", () => {
  const TWO = "P (f A) y (B ? C) where y = f (A ? B)";

  test.each([
    ["f A = K", [0]],
    ["f x = x -- at position [1]", [1]],
    ["f x = x  -- at [0]", [0]],
    ["f x = x -- at y", [1]],
    ["bubble -- at position [2]", [2]],
    ["bubble at [1, 0]", [1, 0]],
  ])("%s", (step, at) => expect(take(TWO, step).step.at).toEqual(at));

  test("a shared node is sent under the position that was typed", () => {
    expect(take("P z z where z = f A", "f x = x -- at position [1]").step.at).toEqual([1]);
  });

  test("as a report prints it", () => {
    expect(take(`before   ${TWO}`, "    rule     f x = x  -- at position [1]").step.at).toEqual([1]);
    expect(take(TWO, "bubble   the choice at position [1,0], up to f").step.at).toEqual([1, 0]);
    const loose = "(? stores p, not its immediate dominator q)";
    expect(take("p (q (A ? B))", "bubble   the choice, up to p", loose).replaced).toBe(0);
  });

  test.each([
    ["f x = x", 'it fits 2 nodes; add "-- at position [0]" or "-- at y"'],
    ["bubble", 'it fits 2 nodes; add "-- at position [2]" or "-- at position [1,0]"'],
    ["g x = x", 'no node has the label "g"'],
    ["f x = x -- at w", 'no node has the name or the label "w"'],
    ["f x = x -- at position [3]", 'position [3] does not exist: "P" has 3 arguments'],
    ["bubble the choice at [1,0], up to P", "the choice stores f, so it goes up to that"],
    ["f C = K", "does not match"],
  ])("or says why not: %s", (step, cause) => expect(() => take(TWO, step)).toThrow(cause));
});

test.each(["s = p", "s=p", "[0,0] = []", "y = p", "s stores p"])("the store %s", (store) => {
  expect([...readCase({ graph: "p (q y) where y = s A", stores: [store], steps: [] }).start.graph.doms]).toEqual([
    -1, 0, 0, 2,
  ]);
});

test.each([
  [{ graph: "P (f A" }, 'the graph, column 7: expected ")", but the text ends'],
  [
    { graph: "P z\n  where z = A\n        y = B" },
    'the graph, line 3, column 9: "y" is defined, but the graph does not',
  ],
  [{ graph: "P (f A) f" }, "the graph: position [1]"],
  [{ graph: "(45 nodes)  p (… : …)" }, "only a part of a large graph"],
  [{ steps: ["f x = x", "f x = ("] }, "step 2, column 8"],
  [{ steps: ["buble"] }, 'step 1: expected a rule, as in "f x = x", or "bubble", but not "buble"'],
  [{ steps: ["f x y = x"] }, /^step 1: .*"f"/],
  [{ steps: ["f x@(S y) = x"] }, "can stand only in a trace"],
  [{ steps: ["g h x = h x"] }, "step 1: the variable h has arguments, but rules are first-order"],
  [{ stores: ["A = f"] }, 'the store "A = f": a start must be correct, but the path P → A avoids f'],
  [{ stores: ["P = f"] }, "the root stores no dominator"],
  [{ stores: ["f = f"] }, "must be another node"],
  [{ stores: ["f"] }, 'expected a node and its dominator, as in "s = p"'],
  [{ graph: "P (f A) (f B)", stores: ["A = f"] }, '2 nodes have the label "f"; write "[0]" or "[1]"'],
])("a mistake gets its place and cause: %j", (given, message) => {
  expect(() => readCase({ graph: "P z (f z) where z = A", stores: [], steps: [], ...given })).toThrow(message);
});
