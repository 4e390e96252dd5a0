// What the gate does once an engine has failed.
import { describe, expect, test } from "vitest";
import { runCheck } from "../../commands/check.js";
import { runReplay } from "../../commands/replay.js";
import { check, parseGraph } from "../../index.js";
import { formatText } from "../../reports/formats/terminal.js";
import { readCases } from "../../runner/files/saved-cases.js";
import { profileBounds } from "../../runner/search/plan.js";
import { engineSubject } from "../../runner/triage/engine-subject.js";
import { triage } from "../../runner/triage/triage.js";
import { heapEngine } from "../engines/heap/engine.js";
import { reporting } from "../engines/reporting.js";
import { switchable } from "../engines/switchable.js";
import { watched } from "../engines/watched.js";
import { run, workingDirectory } from "../helpers/cli.js";
import { firstFinding } from "../helpers/first-failure.js";
import { quietJob } from "../helpers/jobs.js";
import { served } from "../helpers/processes.js";

const { path, write } = workingDirectory();
const kindsOf = ({ counterexamples }) => counterexamples.map(({ kind }) => kind);

test("each kind of failure is announced once, when it is found, and progress says what is left", async () => {
  const events = [];
  const job = {
    ...quietJob(),
    progress: (...words) => events.push(words.join(": ")),
    announce: (title) => events.push(title),
  };
  await runCheck(
    { object: () => switchable("parallel-edges-once") },
    { nodes: 3, runs: 400, ...profileBounds(0) },
    job,
  );
  const announced = events.indexOf("a shared alternative");
  expect(events.lastIndexOf("a shared alternative")).toBe(announced);
  expect(events[announced + 1]).toMatch(/^searching: round 1, small cases, \d+ graphs? left/);
  expect(events.slice(announced).join("\n")).toMatch(/random runs, \d+ runs? left.*shrinking and confirming/s);
});

describe("--fail-fast", () => {
  test("stops every worker at the first failure, and reports that one", async () => {
    const { code, stdout, stderr } = await run(
      "check",
      "--engine-command",
      served("collapse-inherits"),
      "--workers",
      "2",
      "--fail-fast",
      "--json",
    );
    const report = JSON.parse(stdout);
    expect(code).toBe(1);
    expect(kindsOf(report)).toEqual(["collapse-onto-shared"]);
    expect(report.random.runs).toBeLessThan(3000);
    expect(report.claims.map(({ verdict }) => verdict)).toEqual(["refuted", "inconclusive"]);
    expect(report.problems).toEqual(["--fail-fast stopped the search at its first failure"]);
    expect(stderr).toContain("found a failure: collapse onto a shared node\nshrinking");
  });

  test("goes on past a failure that does not repeat", async () => {
    const command = (name) => served(name, "once", path(name));
    const [faulty, correct] = await Promise.all(
      ["parallel-edges-once", "correct"].map((name) =>
        check({ command: command(name) }, { nodes: 3, runs: 0, failFast: true }),
      ),
    );
    expect(faulty.verdict).toBe("refuted");
    expect(kindsOf(faulty)).toEqual(["shared-alternative"]);
    expect(faulty.flaky.length).toBe(1);
    expect(correct.verdict).toBe("inconclusive");
    expect(correct.flaky.length).toBe(1);
  });

  test("changes nothing about a pass", async () => {
    const [fast, plain] = await Promise.all(
      [true, false].map((failFast) => check("tight", { nodes: 3, runs: 20, failFast })),
    );
    expect(fast.verdict).toBe("holds");
    expect(fast).toEqual(plain);
  });
});

describe("shrinking", () => {
  /** After a graph of over 30 nodes, it spoils each graph of 7. */
  const leftover = () => {
    const engine = switchable();
    let hasSeenLarge = false;
    const load = (graph) => {
      hasSeenLarge ||= graph.nodes.length > 30;
      return engine.load(hasSeenLarge && graph.nodes.length === 7 ? parseGraph("Stale") : graph);
    };
    return { ...engine, load };
  };

  test("leaves one earlier case where one is needed", async () => {
    const { counterexamples } = await check(leftover, { nodes: 3, runs: 300, ...profileBounds(0) });
    expect(counterexamples).toMatchObject([{ history: [{ graph: { nodes: { length: 31 } }, steps: [] }] }]);
    expect(counterexamples[0].partlyShrunk).toBeUndefined();
  });

  test("that has no time says so, and its case still replays", async () => {
    const make = () => switchable("third-step");
    const finding = await firstFinding(make, { nodes: 0 });
    const { counterexamples } = await triage([finding], engineSubject({ engine: { object: make }, seconds: 0 }), {
      ...quietJob(),
    });
    expect(counterexamples).toMatchObject([{ steps: finding.origin.case.steps, partlyShrunk: true }]);
    const saved = await readCases([write("whole.json", counterexamples[0])]);
    expect((await runReplay(saved, { engine: { object: make }, oracle: "fast" }, quietJob())).verdict).toBe("refuted");
  });

  test("counts history, so a fault that needs all of it costs a bounded number of requests", async () => {
    let requests = 0;
    const make = () => watched(heapEngine("budget-survives", 4096), () => requests++);
    const report = await check(make, { nodes: 3, runs: 0, features: false, failFast: true });
    expect(formatText(report)).toContain("This case is not fully shrunk");
    expect(requests).toBeLessThan(40_000);
  });
});

test("of many counterexamples, the terminal tells the smallest three and names the rest", async () => {
  const report = await check("paper", { nodes: 5, runs: 0, rhs: 1, pattern: 2 });
  const text = formatText(report);
  expect(report.counterexamples.length).toBe(4);
  expect(text.match(/^ {4}before /gm).length).toBe(3);
  for (const { title } of report.counterexamples) expect(text).toContain(`refuted · ${title}`);
  expect(text).toMatch(/refuted · [^\n]* · 5 nodes\n\nchecked /);
});

describe("an engine that reports changes", () => {
  const LONG = { nodes: 0, runs: 0, runSteps: 400 };

  function counting(options) {
    const asked = { steps: 0, states: 0 };
    const engine = reporting(switchable(), (reply) => ++asked.steps && reply);
    return check({ ...engine, wholeState: () => ++asked.states && engine.wholeState() }, options).then(
      ({ verdict }) => ({ verdict, ...asked }),
    );
  }

  test("is asked for its whole state after each step of a short case, and now and then in a long run", async () => {
    for (const options of [
      { nodes: 3, runs: 100, ...profileBounds(0) },
      { ...LONG, everyState: true },
    ]) {
      const { verdict, steps, states } = await counting(options);
      expect(verdict).toBe("holds");
      expect(states).toEqual(steps);
    }
    const { verdict, steps, states } = await counting(LONG);
    expect(verdict).toBe("holds");
    expect(states < steps / 5).toBe(true);
  });

  test("is blamed for the very step at which it left a change out of a long run", async () => {
    const forgetful = () =>
      reporting(switchable(), (reply, steps) => (steps === 150 ? { changed: { ...reply.changed, nodes: [] } } : reply));
    const report = await check(forgetful, { ...LONG, failFast: true });
    expect(report.verdict).toBe("refuted");
    expect(report.counterexamples[0].steps.length).toBe(150);
  });
});
