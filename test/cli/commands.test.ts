import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { report, run, start, workingDirectory } from "../helpers/cli.js";
import { finished, isRunning, served } from "../helpers/processes.js";
import { ROOT } from "../helpers/workspace.js";

const { write, path } = workingDirectory();
const SMALL = ["--nodes", "3", "--rhs", "1", "--runs", "0", "--no-features"];

test.each([
  ["check --engine repaired --nodez 3", "unknown option '--nodez' (Did you mean --nodes?)"],
  ["check --engine repaired --nodes 50", "--nodes must be a whole number from 0 to 12"],
  ["check --engine repaired --shard 3/2", "It must be I/N"],
  ["check --engine repaired --engine-command x", "cannot be used with"],
  ["check", "name an engine"],
  ["check --engine-module absent.ts", "absent.ts: no such file"],
  ["check --engine repaired --corpus absent", "absent: no such file"],
  ["prove --engine-command x", "use bubblecheck check"],
  ["verify .", ".: expected a file, but this is a directory"],
  ["run absent.curry", "absent.curry: no such file"],
])("%s gets one line and exit 2", async (command, message) => {
  const { code, stdout, stderr } = await run(...command.split(" "));
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^bubblecheck: [^\n]+\n$/);
  expect(stderr).toContain(message);
});

test.each([
  [["--engine", "repaired", ...SMALL], "holds", 0],
  [["--engine", "paper", ...SMALL], "refuted", 1],
  [["--engine", "repaired", "--nodes", "0", "--runs", "0"], "inconclusive", 3],
  [["--engine", "repaired", "--nodes", "9", "--timeout", "1"], "inconclusive", 3],
])("check %j is %s", async (flags, verdict, code) => {
  expect(await report("check", ...flags)).toMatchObject({ format: 1, verdict, code, seed: 1 });
});

test("an audit that is cut short exits 3, and claims no bound that it did not reach", async () => {
  const { code, claims } = await report("audit", "--timeout", "0.2", "--out", "short");
  expect(code).toBe(3);
  expect(claims.filter(({ verdict }) => verdict === "holds" || verdict === "proved")).toEqual([]);
});

test("a proof that is cut short names its query", async () => {
  const { code, problems } = await report("prove", "--only", "rewrite", "--query-timeout", "0.01");
  expect({ code, problems }).toEqual({
    code: 3,
    problems: ["query rewrite-old-dominance-transitive: Z3 gave no answer in 0.01 s"],
  });
});

describe("Ctrl-C", () => {
  test("keeps what was found", async () => {
    // The corpus comes first, so once the engine has had this many requests there is a counterexample.
    const module = write(
      "counting.mjs",
      `import { writeFileSync } from "node:fs";
       import { switchable } from ${JSON.stringify(`${ROOT}/test/engines/switchable.js`)};
       const engine = switchable("collapse-inherits");
       let loads = 0;
       export default { ...engine, load(graph) { if (++loads === 500) writeFileSync("busy", ""); return engine.load(graph); } };`,
    );
    const child = start(
      "check",
      "--engine-module",
      module,
      "--nodes",
      "9",
      "--workers",
      "1",
      "--corpus",
      `${ROOT}/test/fixtures/format-1/corpus`,
      "--out",
      "stopped",
    );
    const ended = finished(child);
    while (!existsSync(path("busy"))) await sleep(20);
    child.kill("SIGINT");
    expect((await ended).code).toBe(1);
    const saved = JSON.parse(readFileSync(path("stopped/report.json"), "utf8"));
    expect(saved).toMatchObject({
      verdict: "refuted",
      problems: ["interrupted"],
      claims: [{ verdict: "refuted" }, { verdict: "inconclusive" }],
    });
  });

  test("is no crash of the engine's, and leaves no process behind", async () => {
    const child = start(
      "check",
      "--engine-command",
      served("correct", "pids", path("pids")),
      "--nodes",
      "9",
      "--workers",
      "2",
      "--json",
    );
    const ended = finished(child);
    await once(child.stderr, "data");
    const pids = () => (existsSync(path("pids")) ? readFileSync(path("pids"), "utf8").trim().split("\n") : []);
    while (pids().length < 2) await sleep(20);
    child.kill("SIGINT");
    const { code, stdout } = await ended;
    expect({ code, ...JSON.parse(stdout) }).toMatchObject({
      code: 3,
      counterexamples: [],
      flaky: [],
      problems: ["interrupted"],
    });
    expect(pids().map(isRunning)).toEqual([false, false]);
  });
});

test.each(["help", "help check", "check --help", "--version"])("%s exits 0", async (command) => {
  expect(await run(...command.split(" "))).toMatchObject({ code: 0, stderr: "", stdout: expect.stringMatching(/\w/) });
});

test("the help of check puts every flag under a heading, and the few that most people need first", async () => {
  const { stdout } = await run("help", "check");
  const groups = stdout.split("\n\n").filter((block) => /^ {2}-/m.test(block));
  const flagsOf = (block) => block.match(/(?<=^ {2})--[\w-]+/gm);
  expect(groups.slice(0, 2).map(flagsOf)).toEqual([
    ["--engine-command", "--engine-module", "--policy", "--engine", "--compiler-command"],
    ["--out", "--strict", "--quick", "--fail-fast", "--corpus", "--programs", "--language", "--timeout"],
  ]);
  expect(groups.filter((block) => block.startsWith("Options:"))).toEqual([]);
});

test("the replay command of an imprecise trace shows the fault again", async () => {
  write("loose.curry", "data T = A | M T | K T\nf = K (M A)\nmain = f\n");
  await run("run", "loose.curry", "--trace", "loose.jsonl");
  const { stdout } = await run("verify", "loose.jsonl", "--min-immediate", "99");
  const [, command] = /replay +bubblecheck (.*)/.exec(stdout);
  const again = await run(...command.split(" "));
  expect(again.code).toBe(1);
  expect(again.stdout).toContain("a dominator that is not the immediate one");
});
