// The gate on engines that are built as real ones are: faults of age, size and history, and no false alarm.
import { describe, expect, test } from "vitest";
import { runReplay } from "../../commands/replay.js";
import { check, parseGraph, parseRule } from "../../index.js";
import { recordedOutcomes } from "../../model/formats/recorded-case.js";
import { caseText, formatText } from "../../reports/formats/terminal.js";
import { reportOf } from "../../reports/verdict.js";
import { readCases } from "../../runner/files/saved-cases.js";
import { profileBounds } from "../../runner/search/plan.js";
import { engineSubject } from "../../runner/triage/engine-subject.js";
import { triage } from "../../runner/triage/triage.js";
import { heapEngine } from "../engines/heap/engine.js";
import { HEAP_FAULTS } from "../engines/heap/faults.js";
import { switchable } from "../engines/switchable.js";
import { watched } from "../engines/watched.js";
import { firstFailure, firstFinding } from "../helpers/first-failure.js";
import { quietJob } from "../helpers/jobs.js";
import { needs } from "../helpers/processes.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const { write, path } = workspace();
const NO_PROFILES = { nodes: 0, runs: 1, ...profileBounds(0) };
const replay = async (file, object) =>
  runReplay(await readCases([file]), { engine: { object }, oracle: "fast" }, quietJob());
const reachOf = ({ reach }, name) => reach.find(({ dimension }) => dimension === name);

describe("the heap engine", () => {
  test("passes without a fault, and each profile reaches its bound", async () => {
    const report = await check(() => heapEngine(), { nodes: 2, runs: 130, runSteps: 400, listDepth: 1000 });
    expect(report).toMatchObject({ verdict: "holds", reach: { length: 16 } });
    expect(report.reach.filter(({ reached, bound }) => reached < bound)).toEqual([]);
    expect(Object.values(report.situations)).not.toContain(0);
  });

  // The largest thresholds need the whole default gate. `npm run bench:gate` tries those.
  const faults = Object.entries(HEAP_FAULTS).map(([name, { thresholds }]) => [name, thresholds[0]]);
  test.each(faults)("is caught with %s at %i", async (name, threshold) => {
    const { property, message } = HEAP_FAULTS[name].shows;
    expect(
      await firstFailure(() => heapEngine(name, threshold), { nodes: 0, runs: 300, listDepth: 200, graphNodes: 300 }),
    ).toMatchObject({ property, ...(message && { message: expect.stringMatching(message) }) });
  });

  test.each([
    ["move-forgets-dominated", 256, { runSteps: 1200 }, { kind: "rewrite-bystander" }],
    ["count-wraps", 256, { fanIn: 600 }, { kind: "shared-alternative" }],
    ["dominated-dropped", 256, { dominated: 600 }, { kind: "pattern-node-survives" }],
    ["region-buffer", 128, { region: 600 }, { kind: "bubble-structure" }],
    ["argument-mask", 8, { maxArity: 20 }, { kind: "bubble-structure" }],
    ["recursive-release", 1024, { listDepth: 3000 }, { kind: "bubble-error", message: "stack overflow" }],
  ])("is caught with %s at %i by its profile alone", async (name, threshold, bound, shows) => {
    const make = () => heapEngine(name, threshold);
    expect(await firstFailure(make, NO_PROFILES)).toBeUndefined();
    expect(await firstFailure(make, { ...NO_PROFILES, ...bound })).toMatchObject({
      ...shows,
      found: { place: expect.stringContaining("the profile of") },
    });
  });
});

describe("a long or large counterexample", () => {
  test("is halved to near its threshold, fits a screen, and gives no advice that would hide it", async () => {
    const make = () =>
      watched(heapEngine(), (_, { nodes }) => {
        if (nodes.length > 100) throw new Error("the table is full");
      });
    const report = await check(make, { ...NO_PROFILES, listDepth: 400, only: "rewrite" });
    expect(report.counterexamples).toMatchObject([{ graph: { nodes: { length: 101 } }, message: "the table is full" }]);
    const lines = caseText(report, report.counterexamples[0], new Map());
    expect(lines.length < 24).toBe(true);
    expect(Math.max(...lines.map((line) => line.length)) < 220).toBe(true);
  });

  test("keeps the steps that it needs, prints the last, and replays on other engines", async () => {
    const make = () => {
      const [engine, state] = [heapEngine(), { steps: 0 }];
      const spoilt = (graph) =>
        ++state.steps < 700 ? graph : { ...graph, nodes: graph.nodes.map((node) => ({ ...node, label: "X" })) };
      return {
        ...engine,
        load: (graph) => Object.assign(state, { steps: 0 }) && engine.load(graph),
        rewrite: (...args) => spoilt(engine.rewrite(...args)),
        bubble: (at) => engine.bubble(at),
      };
    };
    const finding = await firstFinding(make, { ...NO_PROFILES, runSteps: 2400 });
    const { counterexamples } = await triage([finding], engineSubject({ engine: { object: make } }), {
      ...quietJob(),
      shrink: false,
    });
    const [found] = counterexamples;
    expect(found.steps.length).toBeGreaterThanOrEqual(700);
    const text = caseText(reportOf("check", { claims: [] }), found, new Map());
    expect(text.length).toBeLessThan(24);
    expect(text.join("\n")).toMatch(/earlier steps.*at position \[\], "X"/s);

    const { states, recent, ...saved } = found;
    const destinations = [...recordedOutcomes(found)].flatMap(({ step, replaced }) =>
      step.op === "bubble" ? [replaced] : [],
    );
    const file = write("long.json", { ...saved, destinations });
    expect((await replay(file, make)).verdict).toBe("refuted");
    expect(await replay(file, () => switchable("always-immediate"))).toMatchObject({
      verdict: "holds",
      replayed: { steps: found.steps.length },
    });
  });
});

describe("state that survives load", () => {
  test("is refuted with a short history, which replay needs and uses", async () => {
    // Once it has bubbled, the engine spoils the next graph that it loads.
    const make = () => {
      const [engine, state] = [switchable(), { hasBubbled: false }];
      const load = (graph) => engine.load(state.hasBubbled ? parseGraph("Stale") : graph);
      return { ...engine, load, bubble: (at) => Object.assign(state, { hasBubbled: true }) && engine.bubble(at) };
    };
    const report = await check(make, { nodes: 3, runs: 0, rhs: 0 });
    const [found] = report.counterexamples;
    expect(report).toMatchObject({ verdict: "refuted", flaky: [] });
    expect(found).toMatchObject({
      graph: { nodes: { length: 1 } },
      history: [{ graph: { nodes: { length: 3 } }, steps: [{ op: "bubble" }] }],
    });
    expect(formatText(report)).toMatch(/earlier +load p \(z \? z\).*some state survives load/s);
    expect((await replay(write("history.json", found), make)).verdict).toBe("refuted");
    expect((await replay(write("alone.json", { ...found, history: null }), make)).verdict).toBe("holds");
  });

  test("is refuted when it takes hundreds of cases", async () => {
    const report = await check(() => heapEngine("budget-survives", 4096), { nodes: 3, runs: 0, features: false });
    expect(report).toMatchObject({ verdict: "refuted", flaky: [] });
    expect(report.counterexamples[0].history.length).toBeGreaterThan(200);
  });
});

describe("a correct engine passes", () => {
  test("that declares limits, and is sent nothing past them", async () => {
    const limits = { nodes: 30, arity: 3 };
    const isWithin = ({ nodes }) => nodes.length <= 30 && nodes.every(({ args }) => (args?.length ?? 0) <= 3);
    const seen = new Set();
    const make = () => ({ ...watched(heapEngine(), (_, state) => seen.add(isWithin(state))), limits });
    const report = await check(make, {
      nodes: 2,
      arity: 3,
      rhs: 1,
      pattern: 1,
      runs: 130,
      features: false,
      strict: true,
    });
    expect(report).toMatchObject({ verdict: "holds", engine: { limits }, problems: [] });
    expect([...seen]).toEqual([true]);
    expect(reachOf(report, "a large graph").stopped).toBe("limits");
    expect(formatText(report)).toMatch(/limits\s+of\s+30\s+nodes/);
  });

  test("that declares nothing, and is sent no step on a cycle and no rule for a choice", async () => {
    const report = await check(() => switchable(), { nodes: 2, runs: 40 });
    expect(report.verdict).toBe("holds");
    for (const name of ["graph with a cycle", "rewrite of a choice", "choice in a pattern"])
      expect(report.situations[name]).toBe(0);
    expect(report.unchecked).toEqual([
      expect.stringContaining('add "cycles"'),
      expect.stringContaining('add "choice-rules"'),
    ]);
  });

  test("that uses the optional fields for something else", async () => {
    const report = await check(
      { ...switchable(), features: ["gc"], limits: "none" },
      { nodes: 3, runs: 0, only: "bubble" },
    );
    expect(report).toMatchObject({ verdict: "holds", notes: { length: 2 } });
  });

  const released = ["format-1", "format-1-e110cc2", "format-1-9973fa3"].map(
    (release) => `${ROOT}/test/fixtures/${release}/engines`,
  );
  test.for(
    released.flatMap((folder) => [{ module: `${folder}/engine.ts` }, { command: `python3 "${folder}/engine.py"` }]),
  )("that was the example of a release (%#)", async (engine, { skip }) => {
    if ("command" in engine) needs({ skip }, "python3");
    expect((await check(engine, { nodes: 3, rhs: 1, runs: 10 })).verdict).toBe("holds");
  });
});

test("a program reloads the engine only to change alternative", async () => {
  write("programs/sum.curry", "main = sum [1 .. 60]");
  const ops = [];
  const report = await check(
    watched(heapEngine(), (op) => ops.push(op)),
    { nodes: 0, runs: 0, programs: path("programs") },
  );
  expect(report.programs.steps > 400).toBe(true);
  expect(ops.filter((op) => op === "load").length).toBe(1);
});

test("a saved case past an engine's limits is no pass and no fault", async () => {
  const file = write("wide.json", {
    graph: parseGraph("f A B C"),
    steps: [{ op: "rewrite", at: [], rule: parseRule("f x y z = x") }],
  });
  const report = await replay(file, { ...switchable(), limits: { arity: 2 } });
  expect(report).toMatchObject({ verdict: "inconclusive", problems: [expect.stringContaining("limits of arity 2")] });
});
