/** `run`: evaluate a Curry program on an engine, checking after each step. */
import { lowerProgram } from "../curry/lowering/program.js";
import type { SourceFile } from "../model/notation/syntax.js";
import { OPS } from "../model/step.js";
import type { OracleName } from "../properties/oracles/oracle.js";
import { type Claimed, conclude } from "../reports/conclusion.js";
import { stepsText, unseenBetweenStates } from "../reports/coverage.js";
import { isTooLow } from "../reports/precision.js";
import type { Claim, Report } from "../reports/report.js";
import { type Evidence, judgement } from "../reports/verdict.js";
import { type EngineSpec, infoOf } from "../runner/drivers/open.js";
import type { Job } from "../runner/jobs/job.js";
import { clausesOf } from "../runner/run/clauses.js";
import { type Found, foundBy } from "../runner/run/finding.js";
import type { Checks } from "../runner/run/harness.js";
import { type EvaluationOptions, ProgramRun } from "../runner/run/program-run.js";
import { Tally } from "../runner/run/tally.js";
import { TraceWriter } from "../runner/run/trace-writer.js";
import { withEngine } from "../runner/run/with-engine.js";
import { engineSubject } from "../runner/triage/engine-subject.js";
import { triage, triageLoss } from "../runner/triage/triage.js";
import { InputError } from "../support/errors.js";
import { plural } from "../support/text.js";

export interface ProgramOptions extends EvaluationOptions, Checks {
  engine: EngineSpec;
  goal: string;
  oracle: OracleName;
  /** A file to write the run to. */
  trace?: string;
}

/** What came of evaluating the goal. The steps and their faults are in the tally. */
interface Evaluation {
  /** It is absent if the engine did not start. */
  run?: ProgramRun;
  /** The values that backtracking finds, and how those of the run differ. It is absent if the run did not finish. */
  compared?: { reference: Set<string>; difference: string | undefined };
}

export async function runProgram(source: SourceFile, options: ProgramOptions, job: Job): Promise<Report> {
  const { engine, goal, oracle, first = false, keepGoing = false, maxSteps, minImmediate } = options;
  const tally = new Tally();
  const evaluation = await evaluate(source, options, tally, job);
  const { run, compared } = evaluation;

  const { problems, ...triaged } = await triage(tally.findings, engineSubject(options), job);
  tally.counts.problems.push(...problems);
  const needsLoss = isTooLow(tally.counts.precision, minImmediate);
  const loss = needsLoss ? await triageLoss(tally.precisionLoss, engineSubject(options), job) : undefined;
  const info = tally.engine ?? infoOf(engine);
  const found = {
    engine: info,
    options: { file: source.file, goal, first, keepGoing, maxSteps, oracle },
    ...tally.total(OPS),
    ...triaged,
    values: [...(run?.values ?? [])],
    referenceValues: compared && [...compared.reference],
  };
  const claimed = (evidence: Evidence): Claimed => ({
    claims: claimsOn(evaluation, evidence, first).map((claim) => ({ ...claim, engine: info.name })),
  });
  return conclude("run", found, claimed, { minImmediate, loss });
}

/** Whatever cuts the run short becomes a problem in `tally`. A bad program is thrown, unless a fault was found first. */
async function evaluate(
  { file, text }: SourceFile,
  options: ProgramOptions,
  tally: Tally,
  { signal, progress, solver }: Job,
): Promise<Evaluation> {
  const { engine, goal } = options;
  // A bad program is refused before the engine is started or the trace is opened.
  const origin = { file, text, goal, lowered: lowerProgram(text, file, goal) };
  const inputs = { program: [file], engine: filesOf(engine) };
  const trace = options.trace === undefined ? undefined : await TraceWriter.open(options.trace, inputs, signal);
  const evaluation: Evaluation = {};
  const onPause = (): void => progress("evaluating", plural(evaluation.run?.steps ?? 0, "step"));
  const found = (place: string): Found => foundBy("program", [0], place);
  try {
    await withEngine(engine, { ...options, signal, solver, tally, onPause }, async (harness) => {
      const { driver } = harness;
      const run = new ProgramRun({ ...harness, driver: trace?.follow(driver) ?? driver }, origin, options, found);
      evaluation.run = run;
      await run.run();
      tally.counts.clauses = clausesOf(driver, OPS);
      if (run.ending !== "finished") return;
      const reference = await run.reference();
      evaluation.compared = { reference, difference: run.difference(reference) };
    });
  } catch (error) {
    if (error instanceof InputError && tally.findings.length === 0) throw new InputError(`${file}: ${error.message}`);
    tally.cutShort(error);
  } finally {
    trace?.close();
  }
  if (trace?.failure && tally.findings.length === 0) throw trace.failure;
  if (trace?.failure) tally.cutShort(trace.failure);
  if (!evaluation.compared) tally.counts.problems.push(...new Set(evaluation.run?.problems));
  return evaluation;
}

/** The files that the engine is made from. Any word of a command may be one. */
function filesOf(engine: EngineSpec): string[] {
  const [, value = ""] = infoOf(engine).flags;
  if ("command" in engine) return value.split(/[\s"']+/);
  return "builtin" in engine ? [] : [value];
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
