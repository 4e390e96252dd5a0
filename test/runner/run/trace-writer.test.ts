import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runProgram } from "../../../commands/run.js";
import { runVerify } from "../../../commands/verify.js";
import { readProgram } from "../../../runner/files/programs.js";
import { reporting } from "../../engines/reporting.js";
import { switchable } from "../../engines/switchable.js";
import { quietJob } from "../../helpers/jobs.js";
import { ROOT, workspace } from "../../helpers/workspace.js";

const { path, write } = workspace();
const PAIR = `${ROOT}/examples/programs/pair.curry`;
const run = async (file, engine, trace) =>
  runProgram(await readProgram(file), { engine, goal: "main", oracle: "fast", maxSteps: 1000, trace }, quietJob());

test.each([
  ["tight", { builtin: "tight" }, "holds"],
  ["an engine of whole graphs", { object: () => switchable("renumbers") }, "holds"],
  ["an engine of changes", { object: () => reporting(switchable("in-place")) }, "holds"],
  ["paper", { builtin: "paper" }, "refuted"],
])("the trace of a run on %s has the same steps and the same verdict", async (name, engine, verdict) => {
  const ran = await run(PAIR, engine, path(name));
  const verified = await runVerify([path(name)], { oracle: "fast" }, quietJob());
  expect(ran.verdict).toEqual(verdict);
  expect(verified.verdict).toEqual(verdict);
  expect(verified.checked).toEqual(ran.checked);
  expect(verified.failures).toEqual(ran.failures);
});

test("a trace that cannot be written is refused, and so is one in the program's place", async () => {
  const program = write("own.curry", "main = 1");
  await expect(run(program, { builtin: "tight" }, path("absent/t"))).rejects.toThrow("absent/t: no such file");
  await expect(run(program, { builtin: "tight" }, program)).rejects.toThrow("would overwrite the program");
  expect(readFileSync(program, "utf8")).toBe("main = 1");
});
