// Faults that need what real programs do: real labels, a rule that is used very often, and nodes that lie idle.
import { describe, expect, test, vi } from "vitest";
import { runReplay } from "../../commands/replay.js";
import { check } from "../../index.js";
import { withSolver } from "../../properties/smt/solver.js";
import { formatText } from "../../reports/formats/terminal.js";
import { readCases } from "../../runner/files/saved-cases.js";
import { profileBounds } from "../../runner/search/plan.js";
import { LIBERTIES } from "../engines/faults.js";
import { heapEngine } from "../engines/heap/engine.js";
import { quickEngine, specialising, wrappingMark } from "../engines/quick.js";
import { switchable } from "../engines/switchable.js";
import { run, workingDirectory } from "../helpers/cli.js";
import { firstFailure } from "../helpers/first-failure.js";
import { quietJob } from "../helpers/jobs.js";

const { write } = workingDirectory();
const NOTHING = { nodes: 0, runs: 0 };
const SHORT_RUNS = { nodes: 0, runs: 400, ...profileBounds(0) };

/** An engine that keeps of each label only what `stored` gives, and takes two labels for one if that is equal. */
const storing = (stored) => () => {
  const engine = heapEngine();
  const table = new Map();
  const kept = ({ root, nodes }) => ({
    root,
    nodes: nodes.map((node) => {
      if (node.label !== undefined && !table.has(stored(node.label))) table.set(stored(node.label), node.label);
      return node.label === undefined ? node : { ...node, label: table.get(stored(node.label)) };
    }),
  });
  return {
    ...engine,
    load(graph) {
      table.clear();
      return engine.load(kept(graph));
    },
    rewrite: (at, { lhs, rhs }) => engine.rewrite(at, { lhs, rhs: kept(rhs) }),
  };
};

const tagged = (bits) => (label) => (/^-?\d+$/.test(label) ? BigInt.asIntN(bits, BigInt(label)) : label);

describe("labels", () => {
  test.each([
    ["the first 32 bytes", (label) => label.slice(0, 32)],
    ["the first 255 bytes", (label) => label.slice(0, 255)],
    ["the last 16 bytes", (label) => label.slice(-16)],
    ["the name without its module", (label) => label.replace(/^.*\./, "")],
    ["a hash that multiplies by 31", (label) => [...label].reduce((hash, c) => (31 * hash + c.charCodeAt(0)) | 0, 0)],
    ["an integer of 31 bits", tagged(31)],
    ["an integer of 62 bits", tagged(62)],
    ["ASCII alone", (label) => label.replace(/[^ -~]/gu, "_")],
  ])("a table that keeps %s is refuted", async (_, stored) => {
    expect(await firstFailure(storing(stored), { ...SHORT_RUNS, runs: 3000 })).toMatchObject({ property: "structure" });
  });

  test("a cache of rules whose key joins the labels is refuted", async () => {
    const caching = () => {
      const [engine, cache] = [heapEngine(), new Map()];
      const keyOf = ({ nodes }) => [
        nodes.map((node) => node.label ?? node.var).join(""),
        nodes.map(({ args }) => args),
      ];
      const load = (graph) => cache.clear() ?? engine.load(graph);
      const rewrite = (at, rule) => {
        const key = JSON.stringify([keyOf(rule.lhs), keyOf(rule.rhs)]);
        return engine.rewrite(at, cache.get(key) ?? cache.set(key, rule).get(key));
      };
      return { ...engine, load, rewrite };
    };
    expect(await firstFailure(caching, { ...NOTHING, runSteps: 2000 })).toMatchObject({ kind: "rewrite-structure" });
  });

  test("shrinking keeps just the labels that matter, and says so", async () => {
    const report = await check(storing(tagged(31)), { ...SHORT_RUNS, runs: 1500, failFast: true });
    const [{ labels, graph }] = report.counterexamples;
    expect(labels).toEqual([expect.stringMatching(/^-?\d+$/), expect.stringMatching(/^-?\d+$/)]);
    expect(graph.nodes.filter(({ label }) => !labels.includes(label) && label.length > 2)).toEqual([]);
    expect(formatText(report)).toMatch(/The labels matter: the fault goes away with short ones in place of .*\d and/);
  });

  test("a fault that was found with real labels, and does not need them, is shown with short ones", async () => {
    const shunning = () => {
      const engine = heapEngine();
      const load = (graph) => (graph.nodes.length === 7 ? { ...graph, root: 99 } : engine.load(graph));
      return { ...engine, load };
    };
    const lengthsOf = ({ graph }) => graph.nodes.map(({ label }) => label.length);
    const options = { ...SHORT_RUNS, runs: 60, seed: 1 };
    expect(Math.max(...lengthsOf(await firstFailure(shunning, options)))).toBeGreaterThan(3);
    const [shrunk] = (await check(shunning, { ...options, failFast: true })).counterexamples;
    expect(Math.max(...lengthsOf(shrunk)) <= 2).toBe(true);
    expect(shrunk.labels).toBe(undefined);
  });
});

test("a rule meets sharing only after thousands of dull uses", async () => {
  const failure = await firstFailure(() => quickEngine(specialising(2000)), { ...NOTHING, loopSteps: 6000 });
  expect(failure).toMatchObject({ kind: "rewrite-error", message: "the fast code met a shared redex" });
});

test.each([[["rewrite", "bubble"]], [["rewrite"]], [["bubble"]]])(
  "a mark of 12 bits that counts %j is seen to wrap",
  async (ops) => {
    const failure = await firstFailure(() => quickEngine(wrappingMark(12, ops)), { ...NOTHING, loopSteps: 20_000 });
    expect(failure).toMatchObject({ kind: "unreported-change" });
  },
);

test("a fault late in a loop is saved with the loop, and replays", async () => {
  const late = () =>
    quickEngine(() => {
      let steps = 0;
      return () => {
        if (++steps === 1100) throw new Error("the heap is full");
      };
    });
  const report = await check(late, { ...NOTHING, heapNodes: 30_000 });
  expect(formatText(report)).toContain("This is step 1,100 of a loop");

  const saved = await readCases([write("late.json", report)]);
  const replayOn = (engine) =>
    withSolver({}, (solver) => runReplay(saved, { engine, oracle: "fast" }, quietJob(solver)));
  expect((await replayOn({ object: late })).claims).toMatchObject([
    { verdict: "refuted", bounds: "the saved loop, of 1,100 steps" },
  ]);
  expect((await replayOn({ builtin: "tight" })).verdict).toBe("holds");
});

test.each([
  [{ order: [0, 1] }, "loop: order[1]: there is no move 1", 2],
  [{ destinations: [0] }, "loop: destinations: there are 1, for 0 bubbling steps", 2],
  [{ moves: undefined }, "loop: moves", 2],
  [{ order: [0, 0] }, "loop.order[1]: the rule does not match", 3],
])("a damaged loop is no pass: %j", async (damage, message, code) => {
  const side = (label) => ({ root: 0, nodes: [{ id: 0, label }] });
  const [graph, step] = [side("f"), { op: "rewrite", at: [], rule: { lhs: side("f"), rhs: side("A") } }];
  const loop = { graph, moves: [step], order: [0], destinations: [], ...damage };
  const result = await run(
    "replay",
    write("loop.json", JSON.stringify({ graph, steps: [step], loop })),
    "--engine",
    "tight",
  );
  expect(result.code).toEqual(code);
  expect(result.stdout + result.stderr).toEqual(expect.stringContaining(message));
});

describe("a correct engine passes the workloads", () => {
  const BOUNDS = { ...NOTHING, loopSteps: 400, heapNodes: 200, programSteps: 300 };

  test.each([
    ["with whole graphs", heapEngine],
    ["without features", () => ({ ...heapEngine(), features: [] })],
    ...LIBERTIES.map((name) => [`that is ${name}`, () => switchable(name)]),
    ["that only rewrites", () => ({ ...quickEngine(), bubbleNode: undefined })],
  ])("%s", async (_, make) => {
    const { verdict, reach, programs, precision } = await check(make, BOUNDS);
    expect(verdict).toBe("holds");
    expect(programs).toEqual({ runs: 0, steps: 0 });
    expect(precision).toBe(undefined);
    expect(reach.filter(({ reached, bound }) => reached < bound)).toEqual([]);
  });

  test("and gets generated programs only if it takes rules for the choice", async () => {
    const namesFor = async (features) =>
      (await check(() => ({ ...heapEngine(), features }), { ...NOTHING, programSteps: 200 })).reach.map(
        ({ dimension }) => dimension,
      );
    expect(await namesFor(["choice-rules"])).toContain("steps of generated programs");
    expect(await namesFor(["cycles"])).not.toContain("steps of generated programs");
  });

  test.each([16, 100, 300])("within its limit of %i nodes", async (nodes) => {
    const limited = () => ({ ...quickEngine(), limits: { nodes, arity: 3 } });
    const report = await check(limited, { ...BOUNDS, heapNodes: 2000 });
    expect(report.counterexamples).toEqual([]);
    expect(report.flaky).toEqual([]);
    expect(report.reach.filter(({ stopped = "limits" }) => stopped !== "limits")).toEqual([]);
    expect(report.problems).toContainEqual(expect.stringMatching(/^--heap-nodes 2000 was not reached.*limits/));
  });
});

test("a heap swells by steps, and the whole of it is looked at before it shrinks", async () => {
  // A cell of the list is spoilt, which no step comes near again, and which is gone when the list is.
  const losing = (heap) => () => (changed) => {
    const cell =
      heap.size > 8000 && changed.nodes.length > 100 && changed.nodes.slice(50).find(({ args }) => args.length === 2);
    if (cell) heap.setDominator(cell.id, cell.id);
    heap.commit();
    heap.changes();
    return changed;
  };
  const options = { ...NOTHING, heapNodes: 12_000 };
  expect((await check(quickEngine, options)).reach).toMatchObject([{ reached: 12_000 }]);
  expect(await firstFailure(() => quickEngine(losing), options)).toMatchObject({ kind: "unreported-change" });
});

test("an engine that is slow in a loop passes, and the report says how far it got", async () => {
  const now = performance.now.bind(performance);
  let lag = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + lag);
  const slow = () =>
    quickEngine(() => () => {
      lag += 20;
    });
  const options = { ...SHORT_RUNS, runs: 1000, only: "rewrite", heapNodes: undefined };
  const report = await check(slow, options).finally(() => clock.mockRestore());
  expect(report.claims).toMatchObject([{ verdict: "holds", shortfall: "reach" }]);
  expect(report.claims[0].bounds).toContain("a heap that swells and shrinks 1,400 (not 84,000: replies got slow)");
});
