// What the explorer makes of a file must agree with the commands that read the same file.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { driverNamed } from "../../../explorer/engines.js";
import { BLANK } from "../../../reports/explorer-address.js";
import { runsIn } from "../../../runner/explored/files.js";
import { INPUT_LIMITS } from "../../../support/limits.js";
import { report, run } from "../../helpers/cli.js";
import { served } from "../../helpers/processes.js";
import { ROOT, workspace } from "../../helpers/workspace.js";

const { path, write } = workspace();
const FIXTURES = join(ROOT, "test/fixtures");

function walksOf(file, engine = "repaired") {
  const runs = runsIn({ file, text: readFileSync(file, "utf8") });
  return Promise.all(runs.map(({ walk }) => walk(driverNamed(engine, BLANK))));
}

const released = readdirSync(FIXTURES, { recursive: true }).filter((name) => /^format-1.*\/.*\/.*\.json$/.test(name));

test.each(released)("a released counterexample opens, and its fault is told: %s", async (name) => {
  const { title } = JSON.parse(readFileSync(join(FIXTURES, name), "utf8"));
  const [{ states, fault, remarks }] = await walksOf(join(FIXTURES, name));
  expect(states.length).toBeGreaterThan(0);
  expect([fault, ...remarks].join()).toContain(title);
});

test.each([
  "examples/trace.jsonl",
  "examples/compressed-edge.jsonl",
  "test/fixtures/cases/collect-unshares.jsonl",
  "test/fixtures/cases/shared-constant.jsonl",
])("a trace has the fault that verify finds: %s", async (name) => {
  const [{ fault }] = await walksOf(join(ROOT, name));
  expect(fault).toBe((await report("verify", join(ROOT, name))).counterexamples[0]?.title);
});

test.each(["paper", "tight"])("a program on %s has the states of the trace that run writes", async (engine) => {
  const program = join(ROOT, "examples/programs/pair.curry");
  await run("run", program, "--engine", engine, "--trace", path(`${engine}.jsonl`));
  const [[ran], [recorded]] = [await walksOf(program, engine), await walksOf(path(`${engine}.jsonl`))];
  const statesOf = ({ states }) => states.map(({ graph }) => [graph.labels, [...graph.doms]]);
  expect(statesOf(ran)).toEqual(statesOf(recorded));
  expect(ran.fault).toBe(engine === "paper" ? "collapse onto a shared node" : undefined);
});

test("a crash, which shows in no state, is still the run's fault, and names its step", async () => {
  const engine = served("correct", "crash");
  await run("step", "p (f A)", "f x = x", "--engine-command", engine, "--out", path("crash"));
  for (const name of ["rewrite-crash.json", "report.json"]) {
    const [{ fault, remarks }] = await walksOf(path(`crash/${name}`));
    expect(fault, name).toBe("the file reports: the engine crashes");
    expect(remarks, name).toContain("the next step is f x = x");
  }
});

test("the report of step has a run for each engine", async () => {
  await run("step", "p (z ? z) where z = A", "bubble", "--engine", "tight", "--engine", "paper", "--out", path("two"));
  expect((await walksOf(path("two/report.json"))).map(({ fault }) => fault)).toEqual([
    undefined,
    "a shared alternative",
  ]);
});

test("a program that never ends is cut short, and a trace that is too long is refused", async () => {
  const [{ states, remarks }] = await walksOf(write("loop.curry", "main = f 1\nf x = f x"));
  expect(states).toHaveLength(INPUT_LIMITS.exploredStates);
  expect(remarks[0]).toMatch(/^the run is cut short here: /);
  const line = '{"root":0,"nodes":[{"id":0,"label":"A"}]}\n';
  await expect(walksOf(write("long.jsonl", line.repeat(states.length + 1)))).rejects.toThrow("holds 20,000 states");
});
