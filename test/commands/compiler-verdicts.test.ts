// Ways in which the gate of a compiler could pass a wrong system, refute a right one, or lose what it found.
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseGraph, parseRule } from "../../index.js";
import { formatMarkdown } from "../../reports/formats/markdown.js";
import { formatText } from "../../reports/formats/terminal.js";
import { valueOn } from "../../runner/drivers/printed-values.js";
import { holding } from "../engines/pretend.js";
import { systemOn } from "../engines/system.js";
import { report } from "../helpers/cli.js";
import { gate, kinds, pretend, useFakeClock, verdicts } from "../helpers/compilers.js";
import { standIn } from "../helpers/stand-in.js";
import { ROOT } from "../helpers/workspace.js";

const sleep = (seconds) => new Promise((done) => setTimeout(done, 1000 * seconds));
const linesOf = (file) => readFileSync(file, "utf8").trimEnd().split("\n");

test("a wrong rewrite refutes Proposition 1, though only the trivial module logs a rule", async () => {
  const rewrite = { step: { op: "rewrite", at: [], rule: parseRule("f x = g x") }, graph: parseGraph("h A") };
  const system = ({ goals, values }) => ({
    trace: [holding(values), ...(goals === 2 ? [{ graph: parseGraph("f A") }, rewrite] : [])],
  });
  const found = await gate(pretend(system, "{trace}"), { runs: 5 });
  expect(found.verdict).toBe("refuted");
  expect(verdicts(found)).toEqual({ values: "holds", dominators: "holds", "proposition-1": "refuted" });
});

describe("a line that begins as a goal's value", () => {
  test.each([
    ["G7 (P C Fail)", "G7 (P C Fail)"],
    ["  (Goals.G7  (P C <fail>))", "G7 (P C <fail>))"],
    ["G7(P C", "G7 (P C"],
    ["G7 A B", "G7 A B"],
    ["G7 !", "G7 !"],
  ])("%j is the value %j", (line, value) => {
    expect(valueOn(line)).toBe(value);
  });

  test.each(["G7", "G7 goal7 ? G8 goal8", "G7 T | G8 T", "G7 :: T -> Goal", "G7: 3 steps", "G70x A", "Ready to go"])(
    "%j is none, since a correct system may print it",
    (line) => {
      expect(valueOn(line)).toBeUndefined();
    },
  );

  test("refutes a system that does not propagate failure", async () => {
    const lax = ({ values, module }) => ({
      prints: [...values, ...(module.includes("failed") ? ["G1 (P C Fail)"] : [])],
    });
    const { counterexamples } = await gate(pretend(lax), { runs: 40, failFast: true });
    expect(counterexamples).toMatchObject([{ values: { extra: ["G1 (P C Fail)"], missing: [] } }]);
  });
});

describe("a trace", () => {
  /** `repaired`, with `edit` applied to the lines of each trace but the trivial module's. */
  const editing = (edit, ending = {}) =>
    standIn(async (file, trace) => {
      const done = await systemOn("repaired")(file, trace);
      if (!readFileSync(file, "utf8").includes("goal3")) return done;
      writeFileSync(trace, edit(linesOf(trace)).join("\n"));
      return { ...done, ...ending };
    }, "{trace}");
  const NO_PASS = { dominators: "inconclusive", "proposition-1": "inconclusive", "proposition-2": "inconclusive" };

  test("that is whole passes, and the pass says how many goals it accounts for", async () => {
    const { verdict, claims, logged } = await gate(editing((lines) => lines));
    expect(verdict).toBe("holds");
    expect(logged).toMatchObject({ goals: 20, goalsLacking: 0 });
    expect(claims[1].bounds).toContain("account for 20 of 20 goals");
  });

  test.each([
    ["of another program", () => linesOf(`${ROOT}/examples/trace.jsonl`)],
    ["that stops half-way", (lines) => lines.slice(0, lines.length / 2)],
  ])("%s is no pass", async (_, edit) => {
    const found = await gate(editing(edit));
    expect(verdicts(found)).toEqual({ values: "holds", ...NO_PASS });
    expect(found.claims[1].detail).toContain("no state of the trace holds some value that was printed");
  });

  test("of a run that crashed upholds nothing", async () => {
    const found = await gate(
      editing((lines) => lines.slice(0, 43), { stdout: "", code: 139 }),
      { runs: 3 },
    );
    expect(verdicts(found)).toMatchObject({ values: "refuted", dominators: "inconclusive" });
  });

  test("may hold a value under choices and wrappers, with modules and arities in its labels", async () => {
    const dressed = (value) => value.replace(/\b[ABC]\b/g, '(nf (#"Goals.$&" ? failed))').replace(/\bP\b/g, '#"P/2"');
    const found = await gate(pretend(({ values }) => ({ trace: [holding(values.map(dressed))] }), "{trace}"));
    expect(verdicts(found)).toEqual({ values: "holds", dominators: "holds" });
  });
});

test("every form of the report says whose situations it counts", async () => {
  const found = await gate(pretend("correct"), { runs: 2 });
  expect(found.situationsOn).toBe("repaired");
  for (const text of [formatText(found), formatMarkdown(found, new Map())])
    expect(text.replace(/\s+/g, " ")).toContain("on bubblecheck's own engine repaired");
});

describe("a correct system is not refuted", () => {
  test("that takes 6 s to build a module, and caches what it has built", async () => {
    useFakeClock();
    const built = new Set();
    const caching = pretend(({ module }) => !built.has(module) && sleep(6).then(() => void built.add(module)));
    for (const seed of [1, 2]) expect((await gate(caching, { runs: 3, seed, replyTimeout: 5 })).verdict).toBe("holds");
  });

  test.each([true, false])(
    "whose runs share a folder (fail-fast: %s), and is told to use one worker",
    async (failFast) => {
      let latest: unknown;
      const sharing = pretend(async ({ values }) => {
        latest = values;
        await sleep(values.length > 100 ? 0.3 : 0);
        return { prints: latest };
      });
      const found = await gate(sharing, { runs: 150, workers: 2, failFast });
      expect(found).toMatchObject({ verdict: "inconclusive", counterexamples: [], flaky: [{ kind: "values" }] });
      expect(found.notes).toEqual([expect.stringContaining("add --workers 1")]);
      expect((await gate(sharing, { runs: 150, workers: 1, failFast })).verdict).toBe("holds");
    },
  );

  test("that leaves a read-only folder behind", async () => {
    const folders = [];
    const untidy = pretend(({ file }) => {
      const folder = join(dirname(file), "cache");
      mkdirSync(folder);
      writeFileSync(join(folder, "object"), "");
      chmodSync(folder, 0o555);
      folders.push(folder);
    });
    await gate(pretend("correct"), { runs: 1 });
    // Root may remove anything. The gate above has read all that this one needs.
    if (process.geteuid?.() === 0) {
      process.seteuid(65534);
      onTestFinished(() => process.seteuid(0));
    }
    expect(await gate(untidy, { runs: 1 })).toMatchObject({ verdict: "holds", problems: [] });
    expect(folders.map((folder) => existsSync(folder))).toEqual([false, false]);
  });
});

test("when the best case of a kind does not repeat, the next is tried", async () => {
  const system = ({ goals, run }) => {
    if (goals === 50) return { stderr: "panic", code: 101 };
    return run === 2 && { prints: [], code: 137 };
  };
  const found = await gate(pretend(system), { runs: 150, workers: 1 });
  expect(kinds(found)).toEqual(["crash"]);
  expect(found.counterexamples[0].stderr).toBe("panic");
  expect(found.flaky).toMatchObject([{ message: "it exited with code 137" }]);
});

test("--timeout ends the replay of a module that has no end", async () => {
  const file = `${ROOT}/test/fixtures/cases/endless-module.json`;
  expect(await report("replay", file, "--compiler-command", pretend("correct"), "--timeout", "0.3")).toMatchObject({
    code: 3,
    stopped: "timeout",
    problems: ["time ran out after 0.3 s"],
  });
});
