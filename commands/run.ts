/** `run`: evaluate a Curry program on an engine, checking after each step. */
import { resolve } from "node:path";
import { lowerProgram } from "../curry/lowering/program.js";
import { OPS } from "../model/step.js";
import { Checker } from "../properties/checker.js";
import { needsFullChecks } from "../properties/local/local-checker.js";
import { type OracleName, oracleNamed } from "../properties/oracles/oracle.js";
import type { Solver } from "../properties/smt/solver.js";
import { stepsText, unseenBetweenStates } from "../reports/coverage.js";
import { isTooLow, withPrecisionClaim } from "../reports/precision.js";
import type { Claim, Report } from "../reports/report.js";
import { judgement, reportOf } from "../reports/verdict.js";
import { foundBy } from "../runner/case-run.js";
import { clausesOf } from "../runner/clauses.js";
import { type EngineSpec, infoOf, withDriver } from "../runner/drivers/open.js";
import type { ProgramFile } from "../runner/files/programs.js";
import type { Job } from "../runner/jobs/job.js";
import { YieldTimer } from "../runner/jobs/yield-timer.js";
import { type EvaluationOptions, ProgramRun } from "../runner/program-run.js";
import { Tally } from "../runner/tally.js";
import { TraceWriter } from "../runner/traces/trace-writer.js";
import { triage, triageLoss } from "../runner/triage/triage.js";
import { InputError, reasonOf } from "../support/errors.js";
import { plural } from "../support/text.js";

export interface ProgramOptions extends EvaluationOptions {
  engine: EngineSpec;
  goal: string;
  oracle: OracleName;
  replyTimeout?: number;
  minImmediate?: number;
  everyState?: boolean;
  /** A file to write the run to. */
  trace?: string;
}

export async function runProgram(
  { file, text }: ProgramFile,
  options: ProgramOptions,
  { signal, progress }: Job,
  solver: Solver,
): Promise<Report> {
  const { engine, goal, oracle, replyTimeout, first = false, keepGoing = false, maxSteps, minImmediate } = options;
  const program = lowerProgram(text, file, goal);
  if (options.trace !== undefined && resolve(options.trace) === resolve(file))
    throw new InputError(`${file}: --trace would overwrite the program`);
  const trace = options.trace === undefined ? undefined : new TraceWriter(options.trace);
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
      for (const remark of driver.declared.remarks) tally.note(remark);
      const checker = new Checker(oracleNamed(oracle, solver));
      const harness = {
        driver: trace?.follow(driver) ?? driver,
        signal,
        tally,
        yieldTimer,
        checker,
        inFull: needsFullChecks(options),
      };
      programRun = new ProgramRun(harness, program, options, {
        file,
        text,
        goal,
        found: (place) => foundBy("program", [0], place),
      });
      await programRun.run();
      tally.counts.clauses = clausesOf(driver, OPS);
      if (!programRun.finished) return;
      const expected = await programRun.reference();
      // If this throws, the values have no verdict.
      difference = programRun.difference(expected);
      reference = expected;
    });
  } catch (error) {
    if (error instanceof InputError && tally.findings.length === 0) throw new InputError(`${file}: ${error.message}`);
    problems.push(reasonOf(error));
  } finally {
    trace?.close();
  }
  if (!reference) problems.push(...new Set(programRun?.problems));

  const triaging = { engine, signal, replyTimeout, solver };
  const { problems: triageProblems, ...triaged } = await triage(tally.findings, triaging);
  problems.push(...triageProblems);
  const values = [...(programRun?.values ?? [])];
  const steps = stepsText(tally.counts, OPS);
  const unchecked = unseenBetweenStates(tally.counts);
  const claims: Claim[] = [
    {
      id: "steps",
      title: unchecked.length > 0 ? "Every step is correct as the engine reported it" : "Every step is correct",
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
  const report = reportOf("run", {
    engine: info,
    options: { file, goal, first, keepGoing, maxSteps, oracle },
    claims: claims.map((claim) => ({ ...claim, engine: info.name })),
    ...tally.total(OPS),
    ...triaged,
    ...(unchecked.length > 0 && { unchecked }),
    values,
    referenceValues: reference && [...reference],
  });
  const loss = isTooLow(report.precision, minImmediate) ? await triageLoss(tally.precisionLoss, triaging) : undefined;
  return withPrecisionClaim(report, minImmediate, loss);
}
