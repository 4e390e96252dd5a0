// The gate of a compiler, on the parts of the language that `--language` adds.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { memoising } from "../engines/memoised.js";
import { systemOn } from "../engines/system.js";
import { report, run, workingDirectory } from "../helpers/cli.js";
import { gate, kinds, lineCount, PATIENT, pretend, useFakeClock, verdicts } from "../helpers/compilers.js";
import { standIn } from "../helpers/stand-in.js";

const { path } = workingDirectory();
const failures = ({ counterexamples }) => counterexamples.map(({ kind, language }) => [kind, ...language].join(" "));

test("repaired passes all parts, by values and by trace", async () => {
  const found = await gate(standIn(systemOn("repaired"), "{trace}"), { runs: 120, language: "all" });
  expect(found).toMatchObject({ verdict: "holds", logged: { goals: 120, goalsLacking: 0 } });
  expect(Object.keys(found.goalsUsing)).toEqual(["cycles", "free", "higher-order", "seq", "syntax"]);
  expect(found.unchecked.join()).not.toContain("goals with");
});

describe("a pass names the parts that it left out", () => {
  test.each([
    [{}, "goals with cycles, free, seq, higher-order, syntax: add --language"],
    [{ cyclic: true }, "goals with free, seq, higher-order, syntax: add --language"],
    [{ cyclic: true, language: "seq, free" }, "goals with higher-order, syntax: add --language"],
    [{ language: ["all"], runs: 3 }, "goals with seq, higher-order, syntax: none was run"],
  ])("%j", async (options, words) => {
    const { verdict, unchecked } = await gate(pretend("correct"), options);
    expect(verdict).toBe("holds");
    expect(unchecked[1]).toContain(words);
  });
});

test.each([
  [["--compiler-command", "pakcs {file}", "--language", "io", "--language", "seq"], '--language has no part "io"'],
  [["--compiler-command", "pakcs {file}", "--language", ""], '--language has no part ""'],
  [["--engine", "paper", "--language", "all"], "--language applies only to --compiler-command"],
])("%j is refused", async (flags, words) => {
  expect(await run("check", ...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
});

test("a missing part hides no other, and each failure is shrunk to the part that it needs", async () => {
  const lacking = pretend(({ module, values }) => {
    if (/ free\b|\\/.test(module)) return { prints: [], stderr: "syntax error", code: 1 };
    return { prints: module.includes("$!!") ? values.slice(0, 1) : values };
  });
  const flags = ["--compiler-command", lacking, ...PATIENT];
  const found = await report("check", ...flags, "--language", "all", "--runs", "100", "--out", "lacking");
  expect(failures(found)).toEqual(["crash free", "crash higher-order", "values seq"]);
  for (const { program } of found.counterexamples) expect(lineCount(program.text)).toBeLessThanOrEqual(6);
  expect(readdirSync(path("lacking")).filter((name) => name.endsWith(".curry"))).toEqual([
    "crash_free.curry",
    "crash_higher_order.curry",
    "values_seq.curry",
  ]);
  expect(readFileSync(path("lacking/summary.md"), "utf8")).toContain("uses higher-order");
  expect(failures(await report("check", ...flags, "--runs", "0", "--corpus", "lacking"))).toEqual(failures(found));
});

test("a fault that needs no part is reported once, with none", async () => {
  const found = await gate(pretend("drops-triples"), { runs: 60, language: "all" });
  expect(failures(found)).toEqual(["values"]);
  expect(found.counterexamples[0].partlyShrunk).toBeUndefined();
});

test("a hang in one part stops only the goals that may use it", async () => {
  useFakeClock();
  const hanging = pretend(({ module }) => /seq|\$!/.test(module) && { prints: [], code: new Promise(() => {}) });
  const found = await gate(hanging, { runs: 8, language: "cycles,seq", workers: 1, replyTimeout: 0.5 });
  expect(failures(found)).toEqual(["hang seq"]);
  expect(found.goalsUsing).toEqual({ cycles: 2 });
  expect(found.problems).toEqual(["the command hung, so the search gave up on goals with seq"]);
});

describe("a system that memoises pull-tabs", () => {
  test("passes", async () => {
    expect((await gate(standIn(memoising(false)), { runs: 300 })).verdict).toBe("holds");
  });

  test("is refuted if a task takes its oldest ancestor's result", async () => {
    const found = await gate(standIn(memoising(true)), { runs: 300 });
    expect(kinds(found)).toEqual(["values"]);
    expect(lineCount(found.counterexamples[0].program.text)).toBeLessThanOrEqual(8);
  });
});

test("a crash that loses the end of the trace is still shrunk to one small goal", async () => {
  const BUFFER = 20_000;
  // It crashes some time after a wrong dominator, and has by then written only the buffers that were full.
  const buffering = standIn(async (file, trace) => {
    const done = await systemOn("collapse-inherits")(file, trace);
    if ((await run("verify", trace)).code === 0) return done;
    const whole = readFileSync(trace, "utf8");
    writeFileSync(trace, whole.slice(0, whole.length - (whole.length % BUFFER)));
    return { code: 139 };
  }, "{trace}");
  const found = await gate(buffering, { runs: 30 });
  expect(verdicts(found).dominators).toBe("refuted");
  const [{ program, found: where }] = found.counterexamples;
  expect(lineCount(program.text)).toBeLessThanOrEqual(8);
  expect(where.place).toContain("before its trace is flushed");
});
