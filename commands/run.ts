/** `run`: evaluate a Curry program on an engine, checking after each step. */
import { lowerProgram } from "../curry/lowering/program.js";
import { OPS } from "../model/data.js";
import { Inconclusive, InputError, plural, reasonOf } from "../model/errors.js";
import { Checker } from "../properties/checker.js";
import { type OracleName, oracleNamed } from "../properties/oracles/oracle.js";
import type { Solver } from "../properties/smt/solver.js";
import type { Claim, Report } from "../reports/report.js";
import { judgement, reportOf } from "../reports/verdict.js";
import { type EngineSpec, infoOf, withDriver } from "../runner/drivers/open.js";
import type { ProgramFile } from "../runner/files/programs.js";
import type { Job } from "../runner/jobs/job.js";
import { YieldTimer } from "../runner/jobs/yield-timer.js";
import { type EvaluationOptions, ProgramRun } from "../runner/program-run.js";
import { Tally } from "../runner/tally.js";
import { triage } from "../runner/triage/triage.js";

export interface RunOptions extends EvaluationOptions {
  engine: EngineSpec;
  goal: string;
  oracle: OracleName;
  replyTimeout?: number;
}

export async function runProgram(
  { file, text }: ProgramFile,
  options: RunOptions,
  { signal, progress }: Job,
  solver: Solver,
): Promise<Report> {
  const { engine, goal, oracle, replyTimeout, first = false, keepGoing = false, maxSteps } = options;
  const program = lowerProgram(text, file, goal);
  const tally = new Tally();
  const { problems } = tally.counts;
  let programRun: ProgramRun | undefined;
  let reference: Set<string> | undefined;
  let difference: string | undefined;
  let info = infoOf(engine);
  const yieldTimer = new YieldTimer(signal, () => progress("evaluating", plural(programRun?.steps ?? 0, "step")));
  try {
    await withDriver(engine, { signal, replyTimeout }, async (driver) => {
      info = infoOf(engine, driver);
      const step: typeof driver.step = (each) =>
        driver.steps.includes(each.op)
          ? driver.step(each)
          : Promise.reject(new Inconclusive(`the engine does not take ${each.op} steps`));
      const harness = {
        driver: { name: driver.name, load: driver.load.bind(driver), step },
        signal,
        tally,
        yieldTimer,
      };
      programRun = new ProgramRun({ ...harness, checker: new Checker(oracleNamed(oracle, solver)) }, program, options, {
        file,
        unit: 0,
      });
      await programRun.run();
      if (!programRun.finished) return;
      const expected = await programRun.reference();
      // If this throws, the values have no verdict.
      difference = programRun.difference(expected);
      reference = expected;
    });
  } catch (error) {
    if (error instanceof InputError && tally.findings.size === 0) throw new InputError(`${file}: ${error.message}`);
    problems.push(reasonOf(error));
  }
  if (!reference) problems.push(...new Set(programRun?.problems));

  const { problems: triageProblems, ...triaged } = await triage([...tally.findings.values()], {
    engine,
    signal,
    replyTimeout,
    solver,
  });
  problems.push(...triageProblems);
  const values = [...(programRun?.values ?? [])];
  const steps = `${plural(tally.counts.checked.rewrite, "rewrite")} and ${plural(tally.counts.checked.bubble, "bubbling step")}`;
  const claims: Claim[] = [
    {
      id: "steps",
      title: "Every step is correct",
      ...judgement({ ...triaged, problems }, tally.steps),
      bounds: `this run: ${steps}`,
    },
  ];
  // A goal that is a value already takes no step, and then the values are all there is to check.
  if (tally.steps === 0 && reference && !programRun?.failed) claims.pop();
  if (reference) {
    const bounds =
      first && values.length > 0 ? "the first value" : `the whole set, of ${plural(reference.size, "value")}`;
    claims.push({
      id: "values",
      title: "The values are those of backtracking",
      verdict: difference ? "refuted" : "holds",
      bounds,
      detail: difference,
    });
  }
  return reportOf("run", {
    engine: info,
    options: { file, goal, first, keepGoing, maxSteps, oracle },
    claims: claims.map((claim) => ({ ...claim, engine: info.name })),
    ...tally.total(OPS),
    ...triaged,
    values,
    referenceValues: reference && [...reference],
  });
}
