import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { assertEngine, check, checkStep, InputError, parseGraph, parseRule } from "../../index.js";
import { formatText } from "../../reports/formats/terminal.js";
import { withEngine } from "../../runner/run/with-engine.js";
import { profileBounds } from "../../runner/search/plan.js";
import { FAULTS, LIBERTIES } from "../engines/faults.js";
import { switchable } from "../engines/switchable.js";
import { watched } from "../engines/watched.js";
import { flat, rewriteAt } from "../helpers/cases.js";
import { firstFailure } from "../helpers/first-failure.js";
import { quietJob } from "../helpers/jobs.js";
import { isRunning, served } from "../helpers/processes.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const { path, write } = workspace();
const SMALL = { nodes: 3, runs: 20, workers: 1, ...profileBounds(0) };
const kindsOf = (report) => report.counterexamples.map(({ kind }) => kind);

describe("no false alarms", () => {
  // These engines recur, so their lists must be well within the stack.
  const options = { nodes: 3, rhs: 1, runs: 100, ...profileBounds(12) };

  test.each(["correct", ...LIBERTIES])("an engine that is %s passes", async (name) => {
    const report = await check(() => switchable(name), { ...options, cyclic: name === "correct" });
    expect(report.verdict).toBe("holds");
    expect(report.failures).toEqual({});
  });

  test("an engine may take one kind of step, and is then judged on that alone", async () => {
    const command = served("correct", "bubble-only");
    const report = await check({ command }, SMALL);
    expect(report).toMatchObject({
      verdict: "holds",
      notes: ["the engine does not take rewrite steps"],
      claims: [{ id: "proposition-2" }],
    });
    expect((await check({ command }, { ...SMALL, only: "rewrite" })).verdict).toBe("inconclusive");
  });

  test("a module may be TypeScript, and what it prints is no reply", async () => {
    const source = `import Engine from ${JSON.stringify(`${ROOT}/examples/typescript/engine.ts`)};
      export default (): Engine => { console.log("ready"); return new Engine(); };`;
    expect(await check({ module: write("engine.ts", source) }, { ...SMALL, nodes: 2, rhs: 1 })).toMatchObject({
      verdict: "holds",
      engine: { name: "typescript-example" },
    });
  });

  test("a breakdown that there was no time to try again is no counterexample", async () => {
    const stop = new AbortController();
    let starts = 0;
    const stallsOnce = async () => {
      if (++starts === 1) return { ...switchable(), bubble: () => new Promise(() => undefined) };
      stop.abort();
      throw new Error("still starting");
    };
    const report = await check(stallsOnce, {
      nodes: 3,
      runs: 0,
      only: "bubble",
      replyTimeout: 0.05,
      signal: stop.signal,
    });
    expect(report).toMatchObject({
      verdict: "inconclusive",
      counterexamples: [],
      flaky: [{ kind: "bubble-hang", untried: expect.stringContaining("did not start") }],
    });
  });

  test("one process serves a worker to the end, and is gone afterwards", async () => {
    await check({ command: served("correct", "pids", path("pids")) }, { ...SMALL, workers: 2 });
    const pids = readFileSync(path("pids"), "utf8").trim().split("\n");
    expect(pids.map(isRunning)).toEqual([false, false]);
  });
});

describe("no false passes", () => {
  test.each(Object.keys(FAULTS))("%s is caught", async (name) => {
    const { property } = await firstFailure(() => switchable(name), { nodes: 0, runs: 150 });
    expect(property).toMatch(FAULTS[name].property);
  });

  test.each([
    ["crash", "rewrite-crash", { message: "it exited with code 7", stderr: "panic: no contractum" }],
    ["error", "rewrite-error", { message: "cannot collapse" }],
    ["dangling", "rewrite-malformed-reply", { message: "the root is 0, but no node has that id" }],
    [
      "log",
      "rewrite-malformed-reply",
      { message: expect.stringMatching(/"debug: collapsing" on stdout.*write logs to stderr/) },
    ],
  ])("%s gives a shrunk counterexample, and the search goes on", async (mischief, kind, evidence) => {
    const report = await check(
      { command: served("swapped-alternatives", mischief) },
      { nodes: 2, runs: 6, workers: 1 },
    );
    expect(kindsOf(report)).toEqual(["bubble-structure", kind]);
    expect(report.counterexamples[1]).toMatchObject({
      ...evidence,
      graph: { nodes: { length: 2 } },
      steps: { length: 1 },
    });
    expect(report.exhaustive.map(({ steps }) => steps)).toEqual([3, 60]);
  });

  test("a panic's message is shown, though a long backtrace follows it and a long log came before", async () => {
    const report = await check({ command: served("correct", "backtrace") }, { nodes: 2, rhs: 0, pattern: 1, runs: 0 });
    expect(formatText(report)).toMatch(/stderr +thread 'main' panicked: index out of bounds\n.*….*details omitted/s);
  });

  test("a hang is a counterexample, restarts are bounded, and no process is left", async () => {
    const report = await check({ command: served("correct", "hang", path("hung")) }, { ...SMALL, replyTimeout: 1 });
    expect(kindsOf(report)).toEqual(["rewrite-hang"]);
    expect(report.problems).toEqual(["the engine broke down so often that the search gave up on rewrite steps"]);
    expect(report.claims.map(({ verdict }) => verdict)).toEqual(["refuted", "inconclusive"]);
    expect(report.checked.bubble).toBeGreaterThan(0);
    const pids = readFileSync(path("hung"), "utf8").trim().split("\n");
    expect(pids.map(isRunning)).not.toContain(true);
  });

  test("an engine that prints without end is cut off", async () => {
    const answer = await withEngine(
      { command: served("correct", "flood") },
      { ...quietJob(), replyTimeout: 120 },
      async ({ driver }) => {
        await driver.load(flat("f A"));
        return driver.step(rewriteAt([], "f x = x"), 0);
      },
    );
    expect(answer).toMatchObject({
      cause: "malformed-reply",
      message: expect.stringContaining("longer than the limit of 32 MiB"),
    });
  });

  test("a fault that needs its history keeps it", async () => {
    const report = await check(() => switchable("stale-predecessors-after-bubble"), {
      nodes: 0,
      runs: 50,
      only: "bubble",
    });
    expect(report.counterexamples).toMatchObject([{ steps: { length: 2 }, states: { length: 2 } }]);
    expect(report.counterexamples[0].graph.nodes.length).toBeLessThanOrEqual(5);
  });

  test("a failure that does not repeat is flaky, and not a pass", async () => {
    const report = await check({ command: served("correct", "once", path("crashed")) }, SMALL);
    expect(report).toMatchObject({ verdict: "inconclusive", counterexamples: [], flaky: [{ kind: "rewrite-crash" }] });
  });

  test("a failure that does not repeat hides no other of its kind", async () => {
    let hasThrown = false;
    const make = () =>
      watched(switchable(), (op, { nodes }) => {
        if (op !== "rewrite" || (hasThrown && nodes.length < 3)) return;
        hasThrown = true;
        throw new Error(nodes.length < 3 ? "once" : "always");
      });
    expect(await check(make, { nodes: 3, runs: 0, rhs: 1 })).toMatchObject({
      verdict: "refuted",
      counterexamples: [{ kind: "rewrite-error", message: "always" }],
      flaky: [{ kind: "rewrite-error", message: "once" }],
    });
  });

  test.each([
    ["no-such-program-anywhere", /did not start.*code 127/],
    [served("correct", "banner"), /did not start: it printed "starting up\.\.\." on stdout/],
    [`echo '{"protocol":2,"name":"x","steps":[]}'`, /speaks protocol 1/],
  ])("an engine that does not start is inconclusive (%#)", async (command, reason) => {
    expect(await check({ command }, SMALL)).toMatchObject({
      verdict: "inconclusive",
      problems: [expect.stringMatching(reason)],
    });
  });

  test("an engine that echoes its state, or loads wrongly, is refuted", async () => {
    const state = {};
    const lazy = { load: (graph) => Object.assign(state, graph), bubble: () => state };
    const inner = switchable();
    const forgetful = {
      ...inner,
      load: (graph) => JSON.parse(JSON.stringify(inner.load(graph), ["root", "nodes", "id", "label", "args"])),
    };
    expect(kindsOf(await check(lazy, SMALL))).toEqual(["bubble-structure"]);
    expect(kindsOf(await check(forgetful, SMALL))).toEqual(["load-dominator"]);
  });

  test("a promise that never settles is a hang", async () => {
    const stuck = { ...switchable(), bubble: () => new Promise(() => undefined) };
    expect(kindsOf(await check(stuck, { nodes: 3, runs: 0, only: "bubble", replyTimeout: 0.05 }))).toEqual([
      "bubble-hang",
    ]);
  });

  test("a search of nothing is inconclusive", async () => {
    expect((await check("repaired", { nodes: 0, runs: 0 })).verdict).toBe("inconclusive");
  });
});

describe("from a test", () => {
  test("assertEngine fails with the readable counterexample", async () => {
    await expect(assertEngine(() => switchable("parallel-edges-once"), SMALL)).rejects.toThrow(
      /before +p \(z \? z\).*avoids/s,
    );
    await expect(assertEngine("repaired", { nodes: 0, runs: 0 })).rejects.toThrow("nothing was checked");
  });

  const [before, step] = [parseGraph("f A"), { op: "rewrite", at: [], rule: parseRule("f x = g x") }];
  const [top, leaf] = [
    { id: 0, label: "g", args: [1] },
    { id: 1, label: "A", dom: 0 },
  ];

  test.each([
    [{ root: 0, nodes: [top, leaf, leaf] }, "two nodes have the id 1"],
    [{ root: 0, nodes: [top] }, "node 0 has the argument 1, but no node has that id"],
    [{ root: 7, nodes: [top, leaf] }, "the root is 7, but no node has that id"],
    [undefined, "graph: expected object, but it is missing"],
  ])("checkStep blames the engine for an answer that is no graph (%#)", async (after, message) => {
    expect(await checkStep(before, step, after)).toMatchObject([{ kind: "rewrite-malformed-reply", message }]);
    await expect(checkStep(before, { ...step, at: [3] }, after)).rejects.toThrow("step: position [3] does not exist");
  });

  test("a mistyped option is refused", async () => {
    await expect(check("repaired", { node: 3 })).rejects.toThrow(new InputError('unknown option "node"'));
  });
});
