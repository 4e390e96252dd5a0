import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { check } from "../../index.js";
import { lowerProgram } from "../../model/curry/program.js";
import { Solver } from "../../properties/smt/solver.js";
import { quietJob } from "../../runner/job.js";
import { runProgram } from "../../runner/run.js";

const solver = new Solver();
afterAll(() => solver.close());

function run(text, { file = "t.curry", ...options } = {}) {
  const defaults = { engine: { builtin: "repaired" }, goal: "main", oracle: "fast", maxSteps: 20_000 };
  return runProgram({ file, text }, { ...defaults, ...options }, quietJob(), solver);
}

async function valuesOf(text, options) {
  const { verdict, problems, values } = await run(text, options);
  expect({ verdict, problems }).toEqual({ verdict: "holds", problems: [] });
  return values.sort();
}

const gives = (rows) =>
  test.each(rows)("%j gives %s", async (text, ...values) => expect(await valuesOf(text)).toEqual(values));

const refuses = (rows) =>
  test.each(rows)("%j is refused at %s", (text, message) =>
    expect(() => lowerProgram(text, "t.curry")).toThrow(`t.curry:${message}`),
  );

/** The report of the gate on a directory that holds just these programs. */
function gate(programs) {
  const directory = mkdtempSync(join(tmpdir(), "bubblecheck-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  for (const [name, text] of Object.entries(programs)) writeFileSync(join(directory, name), text);
  return check("repaired", { nodes: 0, runs: 0, programs: directory });
}

describe("comments and escapes", () => {
  gives([
    ["main = 1 + 1 --> two", "2"],
    ["--| The goal.\nmain = 1 +-- and\n  2 --^ three", "3"],
    ['main = "a--b" ---', '"a--b"'],
    [String.raw`main = map ord "\o101\x41\65\DEL\NUL\SP\ESC\DC4\US"`, "[65,65,65,127,0,32,27,20,31]"],
    [String.raw`main = map ord "\^A\^@\^\\^_\SOH\SO\&H\1\&2"`, "[1,0,28,31,1,14,72,1,50]"],
    [String.raw`main = (map ord ['\o7', '\DEL', '\^Z'], "\&")`, "([7,127,26],[])"],
    ['main = "a\\  \\b\\\n\n   \\c"', '"abc"'],
    ['main = x where\n          x = "a\\\n\\b" ++ y\n          y = "c"', '"abc"'],
  ]);
  refuses([
    ['main = "a\\\n  \\b" ++ nope', '2:10: "nope" is not defined'],
    [String.raw`main = '\&'`, "1:8: this escape is not a character"],
    [String.raw`main = "\o7777777"`, "1:8: this escape is not a character"],
    [String.raw`main = "\DEX"`, "1:8: this string is not closed on its line, or has an unknown escape"],
  ]);
});

describe("a literate program", () => {
  const text = "A coin's \"sides {-\n\n> coin = 0\n> coin = 1\n\nmain = 5\n\n> main = x + 1\n>   where x = coin\n";

  test.each(["\n", "\r\n", "\r"])("runs with lines that end in %j", async (end) => {
    expect(await valuesOf(text.replaceAll("\n", end), { file: "t.lcurry" })).toEqual(["1", "2"]);
  });

  test.each([
    ["Prose.\n\n> main = nope", '3:10: "nope" is not defined'],
    ["> main = 1\nmain = 2", "2:1: this prose touches code"],
    ["main = 1", "1:1: there is no code"],
  ])("%j is refused at %s", (bad, message) => {
    expect(() => lowerProgram(bad, "t.lcurry")).toThrow(`t.lcurry:${message}`);
  });

  test("is part of the gate", async () => {
    const report = await gate({ "a.lcurry": text, "b.curry": "main = not (True ? False)" });
    expect(report).toMatchObject({ verdict: "holds", programs: { runs: 2 } });
  });
});

describe("error", () => {
  test.each([
    ['main = error "boom"', '"boom"', []],
    ['main = 1 ? error ("bo" ++ map succ "nl") ? 2', '"boom"', ["1"]],
    ['main = 1 + (error "two\\nlines" ? 2)', '"two\\nlines"', []],
    ["main = error ('a' : failed)", '"a…"', []],
    ["main = error xs where xs = 'a' : xs", `"${"a".repeat(500)}…"`, []],
  ])("ends the run of %s with its message", async (text, message, values) => {
    const problems = [`the program called error ${message}`];
    expect(await run(text)).toMatchObject({ verdict: "inconclusive", problems, values });
  });

  gives([['main = fst (1, error "boom")', "1"]]);

  test("counts under --first only if the run meets it", async () => {
    expect(await valuesOf('main = sum [1 .. 5] ? error "boom"', { first: true })).toEqual(["15"]);
    expect((await run('main = error ("bo" ++ "om") ? 1', { first: true })).verdict).toBe("inconclusive");
  });

  test("keeps the gate from passing", async () => {
    expect(await gate({ "a.curry": 'main = not (True ? False) ? error "boom"' })).toMatchObject({
      verdict: "inconclusive",
      problems: [expect.stringContaining('a.curry: the program called error "boom"')],
    });
  });
});
