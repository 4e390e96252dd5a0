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
import { type Evidence, judgement, reportOf } from "../reports/verdict.js";
import { type EngineInfo, type EngineSpec, infoOf, withDriver } from "../runner/drivers/open.js";
import type { ProgramFile } from "../runner/files/programs.js";
import type { Job } from "../runner/jobs/job.js";
import { YieldTimer } from "../runner/jobs/yield-timer.js";
import { foundBy } from "../runner/run/case-run.js";
import { clausesOf } from "../runner/run/clauses.js";
import { type EvaluationOptions, ProgramRun } from "../runner/run/program-run.js";
import { Tally } from "../runner/run/tally.js";
import { TraceWriter } from "../runner/run/trace-writer.js";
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

/** What came of evaluating the goal. The steps and their faults are in the tally. */
interface Evaluation {
  info: EngineInfo;
  /** It is absent if the engine did not start. */
  run?: ProgramRun;
  /** The values that backtracking finds, and how those of the run differ. It is absent if the run did not finish. */
  compared?: { reference: Set<string>; difference: string | undefined };
}

export async function runProgram(
  source: ProgramFile,
  options: ProgramOptions,
  job: Job,
  solver: Solver,
): Promise<Report> {
  const { engine, goal, oracle, replyTimeout, first = false, keepGoing = false, maxSteps, minImmediate } = options;
  const tally = new Tally();
  const evaluation = await evaluate(source, options, tally, job, solver);
  const { info, run, compared } = evaluation;

  const triaging = { engine, signal: job.signal, replyTimeout, solver };
  const { problems, ...triaged } = await triage(tally.findings, triaging);
  tally.counts.problems.push(...problems);
  const evidence = { ...tally.total(OPS), ...triaged };
  const unchecked = unseenBetweenStates(evidence);
  const report = reportOf("run", {
    engine: info,
    options: { file: source.file, goal, first, keepGoing, maxSteps, oracle },
    claims: claimsOn(evaluation, evidence, first).map((claim) => ({ ...claim, engine: info.name })),
    ...evidence,
    ...(unchecked.length > 0 && { unchecked }),
    values: [...(run?.values ?? [])],
    referenceValues: compared && [...compared.reference],
  });
  const loss = isTooLow(report.precision, minImmediate) ? await triageLoss(tally.precisionLoss, triaging) : undefined;
  return withPrecisionClaim(report, minImmediate, loss);
}

/** Whatever cuts the run short becomes a problem in `tally`. A bad program is thrown, unless a fault was found first. */
async function evaluate(
  { file, text }: ProgramFile,
  options: ProgramOptions,
  tally: Tally,
  { signal, progress }: Job,
  solver: Solver,
): Promise<Evaluation> {
  const { engine, goal, oracle, replyTimeout } = options;
  const program = lowerProgram(text, file, goal);
  const trace = traceWriterFor(file, options.trace);
  const evaluation: Evaluation = { info: infoOf(engine) };
  const yieldTimer = new YieldTimer(signal, () => progress("evaluating", plural(evaluation.run?.steps ?? 0, "step")));
  const checker = new Checker(oracleNamed(oracle, solver));
  const harness = { signal, tally, yieldTimer, checker, inFull: needsFullChecks(options) };
  const source = { file, text, goal, found: (place: string) => foundBy("program", [0], place) };
  try {
    await withDriver(engine, { signal, replyTimeout }, async (driver) => {
      evaluation.info = infoOf(engine, driver);
      for (const remark of driver.declared.remarks) tally.note(remark);
      const run = new ProgramRun({ ...harness, driver: trace?.follow(driver) ?? driver }, program, options, source);
      evaluation.run = run;
      await run.run();
      tally.counts.clauses = clausesOf(driver, OPS);
      if (!run.finished) return;
      const reference = await run.reference();
      evaluation.compared = { reference, difference: run.difference(reference) };
    });
  } catch (error) {
    if (error instanceof InputError && tally.findings.length === 0) throw new InputError(`${file}: ${error.message}`);
    tally.counts.problems.push(reasonOf(error));
  } finally {
    trace?.close();
  }
  if (!evaluation.compared) tally.counts.problems.push(...new Set(evaluation.run?.problems));
  return evaluation;
}

function traceWriterFor(programFile: string, traceFile?: string): TraceWriter | undefined {
  if (traceFile === undefined) return undefined;
  if (resolve(traceFile) === resolve(programFile))
    throw new InputError(`${programFile}: --trace would overwrite the program`);
  return new TraceWriter(traceFile);
}

/** A claim on the steps, and one on the values if they could be compared. */
function claimsOn({ run, compared }: Evaluation, evidence: Evidence, first: boolean): Claim[] {
  const steps = evidence.checked.rewrite + evidence.checked.bubble;
  const isAsReported = unseenBetweenStates(evidence).length > 0;
  const onSteps: Claim = {
    id: "steps",
    title: isAsReported ? "Every step is correct as the engine reported it" : "Every step is correct",
    ...judgement(evidence, steps),
    bounds: `this run: ${stepsText(evidence, OPS)}`,
  };
  if (!compared) return [onSteps];
  const { reference, difference } = compared;
  const onValues: Claim = {
    id: "values",
    title: "The values are those of backtracking",
    verdict: difference ? "refuted" : "holds",
    bounds: first && run?.values.size ? "the first value" : `the whole set, of ${plural(reference.size, "value")}`,
    detail: difference,
  };
  // A goal that is a value already takes no step, and then the values are all there is to check.
  return steps === 0 && !run?.failed ? [onValues] : [onSteps, onValues];
}
