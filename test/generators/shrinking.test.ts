// Large cases shrink to small ones, or say that they have not.
import { describe, expect, test } from "vitest";
import { check } from "../../index.js";
import { profileBounds } from "../../runner/search/plan.js";
import { engineSubject } from "../../runner/triage/engine-subject.js";
import { triage } from "../../runner/triage/triage.js";
import { heapEngine } from "../engines/heap/engine.js";
import { watched } from "../engines/watched.js";
import { firstFinding } from "../helpers/first-failure.js";
import { quietJob } from "../helpers/jobs.js";

/** A correct engine, but that it throws on each request for which `isFull` holds. */
const breaking = (isFull) => () => {
  const seen = { requests: 0 };
  return watched(heapEngine(), (op, state, at, rule) => {
    if (op !== "load" && isFull({ state, at, rule, steps: ++seen.requests })) throw new Error("full");
  });
};

/** Triage with no deadline, so that a busy machine gives the same case. */
async function shrunk(make, options, more) {
  const finding = await firstFinding(make, { nodes: 0, runs: 0, ...options });
  const subject = engineSubject({ engine: { object: make }, failFast: true, ...more });
  return { original: finding.origin.case, ...(await triage([finding], subject, quietJob())).counterexamples[0] };
}

const variablesOf = ({ nodes }) => nodes.filter((node) => "var" in node).length;

describe.each([1, 2])("from seed %i", (seed) => {
  test.each([
    ["a left side of over 120 places", ({ lhs }) => lhs.nodes.length > 120, { lhs: 121, rhs: 1 }],
    [
      "a node with over 32 arguments",
      ({ lhs }) => lhs.nodes.some(({ args }) => args?.length > 32),
      { lhs: 34, rhs: 1 },
    ],
    ["a right side of over 64 nodes", ({ rhs }) => rhs.nodes.length > 64, { rhs: 65 }],
    ["a right side with over 32 variables", ({ rhs }) => variablesOf(rhs) > 32, {}],
  ])("a fault that needs %s keeps that, on a few shared nodes", async (_, isFull, sides) => {
    const make = breaking(({ rule }) => rule && isFull(rule));
    const { original, graph, steps, partlyShrunk } = await shrunk(make, { seed, maxArity: 40, patternDepth: 150 });
    const { lhs, rhs } = steps[0].rule;
    expect(original.graph.nodes.length).toBeGreaterThan(30);
    expect(graph.nodes.length).toBeLessThanOrEqual(5);
    expect(steps).toHaveLength(1);
    expect({ lhs: lhs.nodes.length, rhs: rhs.nodes.length }).toMatchObject(sides);
    expect(partlyShrunk).toBeUndefined();
  });
});

test("the last step is tried alone, from the state before it, even if there is no time for more", async () => {
  const make = breaking(({ state }) => state.nodes.length > 85);
  const { original, ...small } = await shrunk(make, { runSteps: 2000 }, { seconds: 0 });
  expect(original.steps.length).toBeGreaterThan(20);
  expect(small).toMatchObject({ steps: { length: 1 }, partlyShrunk: true });
});

test("a fault that shows only on a fresh engine is shrunk too", async () => {
  const { original, graph, steps } = await shrunk(
    breaking(({ steps }) => steps === 2),
    { runSteps: 100 },
  );
  expect(steps).toHaveLength(2);
  expect(graph.nodes.length).toBeLessThan(original.graph.nodes.length);
});

test("a fault that needs a long position keeps it, though a short one leads to the same node", async () => {
  const make = breaking(({ at }) => at.length > 20);
  const { original, graph, steps } = await shrunk(make, { listDepth: 30, only: "bubble" });
  expect(original.graph.nodes.length).toBeGreaterThan(40);
  expect(graph.nodes.length).toBeLessThanOrEqual(23);
  expect(steps).toMatchObject([{ at: { length: 21 } }]);
});

test("a case whose fault is lost as soon as it is edited is marked as not fully shrunk", async () => {
  // Editing numbers the nodes from the root down.
  const make = () =>
    watched(heapEngine(), (op, { root }) => {
      if (op === "load" && root !== 0) throw new Error("the root is not the first node");
    });
  const finding = await firstFinding(make, { nodes: 0, runs: 300, ...profileBounds(0) });
  const { counterexamples } = await triage([finding], engineSubject({ engine: { object: make } }), quietJob());
  expect(counterexamples).toMatchObject([{ partlyShrunk: true }]);
});

test.each([1, 2, 3, 4, 5])("from seed %i, the four faults of the paper shrink to their least cases", async (seed) => {
  const options = { seed, nodes: 0, runs: 1000, ...profileBounds(0), features: false, workers: 1 };
  const { counterexamples } = await check("paper", options);
  const sizes = counterexamples.map(({ kind, graph, steps }) => [kind, [graph.nodes.length, steps.length]]);
  expect(Object.fromEntries(sizes)).toEqual({
    "collapse-onto-shared": [4, 1],
    "loose-dominator-on-path": [5, 1],
    "pattern-node-survives": [3, 1],
    "shared-alternative": [3, 1],
  });
});
