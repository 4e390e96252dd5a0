// The gate of a compiler, from the command line to the files that it saves.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { SaxesParser } from "saxes";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { systemOn } from "../engines/system.js";
import { report, run, workingDirectory } from "../helpers/cli.js";
import { gate, kinds, lineCount, ours, PATIENT, pretend, useFakeClock, verdicts } from "../helpers/compilers.js";
import { isRunning } from "../helpers/processes.js";
import { standIn } from "../helpers/stand-in.js";

const { path } = workingDirectory();
const read = (name) => readFileSync(path(name), "utf8");

test("paper is refuted, by a short module that shows the fault on the system itself, and replays", async () => {
  const found = await report(
    "check",
    "--compiler-command",
    ours("paper"),
    "--runs",
    "100",
    ...PATIENT,
    "--out",
    "paper",
  );
  expect(found).toMatchObject({ code: 1, claims: [{ id: "values", verdict: "refuted", kinds: ["values"] }] });
  expect(lineCount(read("paper/values.curry"))).toBeLessThanOrEqual(15);

  const { values, referenceValues } = await report("run", "paper/values.curry", "--engine", "paper", "--keep-going");
  const extra = values.filter((value) => !referenceValues.includes(value)).sort();
  expect(extra).not.toEqual([]);
  expect(found.counterexamples[0].values.extra).toEqual(extra);
  expect(read("paper/summary.md")).toContain(extra[0]);

  const replayed = async (...flags) => (await run("replay", "paper/values.json", ...PATIENT, ...flags)).code;
  const codes = [
    ["--compiler-command", ours("paper")],
    ["--compiler-command", pretend("correct")],
    ["--engine", "paper"],
    ["--engine", "tight"],
    [],
  ];
  expect(await Promise.all(codes.map((flags) => replayed(...flags)))).toEqual([1, 0, 1, 0, 2]);
  expect(kinds(await gate(ours("paper"), { runs: 0, corpus: path("paper") }))).toEqual(["values"]);
});

test("each of the paper's first three faults is found and drawn", async () => {
  const command = standIn(systemOn("paper"), "{trace}");
  const found = await report("check", "--compiler-command", command, "--runs", "200", ...PATIENT, "--out", "traced");
  expect(kinds(found)).toEqual(
    expect.arrayContaining(["collapse-onto-shared", "pattern-node-survives", "shared-alternative"]),
  );
  expect(verdicts(found)).toMatchObject({
    dominators: "refuted",
    "proposition-1": "refuted",
    "proposition-2": "refuted",
  });
  expect(readdirSync(path("traced/pictures"))).toContain("shared-alternative-before.svg");
  expect((await run("run", "traced/shared_alternative.curry", "--engine", "paper")).code).toBe(1);

  const replayed = async (command) =>
    (await run("replay", "traced/shared-alternative.json", ...PATIENT, "--compiler-command", command)).code;
  const commands = [command, ours("tight", "--trace", "{trace}"), ours("paper"), pretend("bare-trace", "{trace}")];
  expect(await Promise.all(commands.map(replayed))).toEqual([1, 0, 3, 3]);
});

describe("a command that is silent", () => {
  test("for good has a counterexample", async () => {
    useFakeClock();
    const found = await gate(pretend("hangs"), { runs: 6, replyTimeout: 0.5 });
    expect(kinds(found)).toEqual(["hang"]);
    expect(found.counterexamples[0].program.text).toContain("Q ");
  });

  test("passes, if it is only slow on a large module", async () => {
    useFakeClock();
    expect(await gate(pretend("slow"), { runs: 12, replyTimeout: 0.5 })).toMatchObject({
      verdict: "holds",
      generated: { goals: 12 },
    });
  });

  test.each([
    ["runs out of time", () => vi.advanceTimersByTime(3_600_000), "it did not end in"],
    ["is interrupted", (stop) => stop.abort(), "interrupted"],
  ])("and %s leaves no process", async (name, end, problem) => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => vi.useRealTimers());
    const stop = new AbortController();
    const command = `sleep 1000 & echo $$ $! >pids.tmp; mv pids.tmp "${name}"; wait # {file}`;
    const ended = gate(command, { signal: stop.signal });
    while (!existsSync(name)) await setImmediate();
    const pids = read(name).trim().split(" ");
    expect(pids.map(isRunning)).toEqual([true, true]);
    end(stop);
    expect((await ended).problems).toEqual([expect.stringContaining(problem)]);
    expect(pids.map(isRunning)).toEqual([false, false]);
  });
});

test("a command that breaks down has a counterexample of one goal, and its words stay text", async () => {
  const { code, stdout } = await run(
    "check",
    "--compiler-command",
    pretend("crashes"),
    "--runs",
    "10",
    "--out",
    "crash",
  );
  expect(code).toBe(1);
  expect(lineCount(read("crash/crash.curry"))).toBeLessThanOrEqual(15);
  expect(stdout).toContain("<script>alert(1)</script> ]]> ```\\u0000 panic");
  expect(read("crash/index.html")).not.toContain("<script");
  expect(read("crash/summary.md")).toContain("````text");
  expect(() => new SaxesParser().write(read("crash/junit.xml")).close()).not.toThrow();
});

test("a command fails even if it has printed every value", async () => {
  expect(kinds(await gate(pretend("fails-at-exit"), { runs: 6 }))).toEqual(["crash"]);
});

test("steps of other kinds say nothing of the propositions", async () => {
  const right = await gate(pretend("pull-tabs", "{trace}"));
  expect(verdicts(right)).toEqual({ values: "holds", dominators: "holds" });
  expect(right.uncheckedSteps).toEqual({ "(a new graph)": 1, "pull-tab": 1 });
  const wrong = await gate(pretend("wrong-pull-tabs", "{trace}"), { runs: 6 });
  expect(verdicts(wrong)).toEqual({ values: "holds", dominators: "refuted" });
  expect(wrong.counterexamples).toMatchObject([{ kind: "after-other-step", otherStep: "pull-tab" }]);
});

test("shards merge into the report of one run", async () => {
  const flags = ["check", "--compiler-command", pretend("drops-triples"), "--runs", "30"];
  const shards = [1, 2].map((i) => run(...flags, "--shard", `${i}/2`, "--out", `shard-${i}`));
  const [whole] = await Promise.all([report(...flags), ...shards]);
  const { claims, counterexamples, generated, failures } = await report(
    "merge",
    "shard-1/report.json",
    "shard-2/report.json",
  );
  expect(whole).toMatchObject({ code: 1, claims, counterexamples, generated, failures });
  expect((await run("merge", "shard-1/report.json")).stdout).toContain("missing shard 2/2");
});

test("--fail-fast ends at the first batch that fails, and says so as soon as it is found", async () => {
  const { stdout, stderr } = await run(
    "check",
    "--compiler-command",
    pretend("drops-triples"),
    "--fail-fast",
    "--workers",
    "1",
    "--json",
  );
  expect(JSON.parse(stdout)).toMatchObject({ verdict: "refuted", generated: { goals: 100 } });
  expect(stderr).toContain("found a failure: the wrong values\nshrinking");
});
