/**
 * `run` against PAKCS 3.10.0. Each NAME.out in the fixtures is the standard output of
 * `pakcs -q :load NAME.curry :eval main :quit`.
 */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { runProgram } from "../../commands/run.js";
import { PRIMITIVES } from "../../curry/primitives/table.js";
import { check } from "../../index.js";
import { parseProgram } from "../../model/notation/declarations.js";
import { spine } from "../../model/notation/syntax.js";
import { Solver } from "../../properties/smt/solver.js";
import { valueOn } from "../../runner/drivers/printed-values.js";
import { expectedValues } from "../../runner/run/goal-values.js";
import { quietJob } from "../helpers/jobs.js";
import { needs } from "../helpers/processes.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const solver = new Solver();
afterAll(() => solver.close());

const FIXTURES = "test/fixtures/pakcs-3.10";
const PROBES = `${FIXTURES}/probes.curry`;
const ENDLESS = "examples/endless.curry";
const REJECTED = "examples/bugs/annotated_case.curry";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const setOf = (output) => [...new Set(output.split("\n").filter(Boolean))].sort();
const recorded = (file) => setOf(read(`${FIXTURES}/${basename(file, ".curry")}.out`));

const PROGRAMS = ["examples", "examples/programs", "examples/bugs", FIXTURES]
  .flatMap((directory) => readdirSync(join(ROOT, directory)).map((name) => `${directory}/${name}`))
  .filter((file) => /\w\.curry$/.test(file) && file !== ENDLESS && file !== REJECTED);

/** Goals that PAKCS ends with an error, and what `run` says of each. */
const ERRORS = [
  ...["div", "mod", "quot", "rem"].map((name) => [`${name} 1 0`, `divided by zero, in a call of "${name}"`]),
  ["1 / 0 > 1", 'divided by zero, in a call of "/"'],
  ["2 ^ (-1)", "the exponent of ^ is negative"],
  ["failed ^ (-1)", "the exponent of ^ is negative"],
  ['False & error "boom"', "boom"],
  ["failed >= div 1 0", "divided by zero"],
  ["max failed (div 1 0)", "divided by zero"],
];

/** The names that the manual says Curry's Prelude lacks. */
const ONLY_OURS = read("docs/programs.md")
  .match(/^\| names that PAKCS's Prelude lacks \|(.*)/m)[1]
  .match(/(?<=`)\w+(?=`)/g);

function run(text, goal = "main") {
  const options = { engine: { builtin: "repaired" }, goal, oracle: "fast", maxSteps: 200_000 };
  return runProgram({ file: "t.curry", text }, options, quietJob(solver));
}

test.each(PROGRAMS)("%s has the values that PAKCS printed", async (file) => {
  const { verdict, problems, values } = await run(read(file));
  expect({ verdict, problems }).toEqual({ verdict: "holds", problems: [] });
  expect(values.sort()).toEqual(recorded(file));
});

test("the module that its front end rejects has values", async () => {
  expect((await run(read(REJECTED))).values).toEqual(["Ready", "G1 A"]);
});

test("the gate reads from PAKCS's output just the values that it expects of a generated module", async () => {
  const printed = recorded("generated.curry").map(valueOn);
  expect(printed.sort()).toEqual(
    [...(await expectedValues(read(`${FIXTURES}/generated.curry`), quietJob().signal))].sort(),
  );
});

test.each(ERRORS)("%s is an error", async (goal, message) => {
  const problems = [expect.stringContaining(message)];
  expect(await run("", goal)).toMatchObject({ verdict: "inconclusive", problems, values: [] });
});

test("each name of the Prelude is probed, unless the manual says that PAKCS lacks it", () => {
  const functions = parseProgram(read("curry/lowering/Prelude.curry"))
    .declarations.filter(({ is }) => is === "equation")
    .map(({ left }) => spine(left).head.name);
  const probed = [...read(PROBES).matchAll(/ on\w+ "(\S+)"(.*)/g)]
    .filter(([, name, rest]) => rest.split(/[\s()[\],]/).includes(name))
    .map(([, name]) => name);
  const names = new Set([...functions, ...Object.keys(PRIMITIVES), "?", "failed"]);
  expect([...names].filter((name) => !probed.includes(name)).sort()).toEqual(ONLY_OURS.toSorted());
});

describe("a real PAKCS", () => {
  const { path, write } = workspace();
  beforeEach(({ skip }) => needs({ skip }, "pakcs"));

  /** PAKCS writes a cache beside the program, so it gets a copy. */
  function pakcs(name, text, goals) {
    write(name, text);
    const args = ["-q", ":load", name, ...goals.flatMap((goal) => [":eval", goal]), ":quit"];
    return spawnSync("pakcs", args, { cwd: path("."), input: "", encoding: "utf8", timeout: 150_000 });
  }

  test.each(PROGRAMS)("prints the recorded values of %s", (file) => {
    const { stdout, stderr } = pakcs(basename(file), read(file), ["main"]);
    expect({ stderr, values: setOf(stdout) }).toEqual({ stderr: "", values: recorded(file) });
  });

  test("passes the gate", async () => {
    const { verdict } = await check(
      { compiler: "pakcs -q :load {file} :eval main :quit" },
      { runs: 100, language: "all" },
    );
    expect(verdict).toBe("holds");
  });

  test("compiles the endless example", () => {
    expect(pakcs("endless.curry", read(ENDLESS), ["length [main]"])).toMatchObject({ stdout: "1\n", stderr: "" });
  });

  test.each(ERRORS)("ends %s with an error", (goal) => {
    const { stdout, stderr } = pakcs("raising.curry", `main = ${goal}\n`, ["main"]);
    expect({ stdout, stderr }).toEqual({ stdout: "", stderr: expect.stringMatching(/^ERROR: /) });
  });

  test("lacks the names that the manual lists", () => {
    const { stderr } = pakcs("lacking.curry", ONLY_OURS.map((name, i) => `use${i} = ${name}\n`).join(""), []);
    expect(stderr.match(/\w+(?=' is undefined)/g).sort()).toEqual(ONLY_OURS.toSorted());
  });
});
