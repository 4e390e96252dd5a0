/** `check`: search an engine or a compiler for counterexamples. This is the gate. */
import type { SourceFile } from "../model/notation/syntax.js";
import { isTooLow } from "../reports/precision.js";
import type { Counterexample, Report } from "../reports/report.js";
import type { EngineSpec } from "../runner/drivers/open.js";
import { readPrograms } from "../runner/files/programs.js";
import { readCorpus, type SavedCase } from "../runner/files/saved-cases.js";
import type { Job } from "../runner/jobs/job.js";
import { Stopped } from "../runner/jobs/signals.js";
import type { Finding } from "../runner/run/finding.js";
import {
  COMPILER_FLAG,
  type CompilerOptions,
  type CompilerPlan,
  type CompilerSpec,
  compilerInfo,
  compilerPlanOf,
} from "../runner/search/compiler-plan.js";
import { findFaults, type Searched } from "../runner/search/gate.js";
import { searchCompiler } from "../runner/search/modules.js";
import { boundsSchema, type Plan, planOf } from "../runner/search/plan.js";
import { searchEngine } from "../runner/search/workers.js";
import { triageLoss } from "../runner/triage/triage.js";
import { digest } from "../support/digest.js";
import { InputError } from "../support/errors.js";
import { compilerReport } from "./claims/compiler.js";
import { checkReport } from "./claims/search.js";

export const LEFT_TO_MERGE = "--min-immediate is judged by merge, of all the shards together";

export async function runCheck(spec: EngineSpec | CompilerSpec, given: CompilerOptions, job: Job): Promise<Report> {
  if ("compiler" in spec) return checkCompiler(compilerPlanOf(spec.compiler, given), job);
  const { language, ...options } = given;
  if (language !== undefined) throw new InputError(`--language applies only to ${COMPILER_FLAG}`);
  return checkEngine(planOf(spec, options), job);
}

async function checkEngine(plan: Plan, job: Job): Promise<Report> {
  const { corpus, programs, notes } = await filesOf(plan, job);
  const { searched, evidence } = await findFaults(
    (watcher) => searchEngine({ plan, corpus, programs }, watcher),
    plan,
    job,
  );

  // Files stand in the options as digests, by which `merge` can tell that all shards read the same ones.
  const options: Report["options"] = { ...boundsSchema.parse(plan) };
  if (plan.corpus !== undefined) options.corpus = digest(corpus.map(({ graph, steps }) => [graph, steps]));
  if (plan.programs !== undefined) options.programs = digest(programs.map(({ text }) => text));
  const head = { engine: searched.engine, options, shard: plan.shard };
  return withPrecision(plan, searched, job, (loss) =>
    checkReport(head, { ...evidence, notes: [...notes, ...evidence.notes] }, loss),
  );
}

async function checkCompiler(plan: CompilerPlan, job: Job): Promise<Report> {
  const { command, runs, seed, cyclic, language, oracle, programSteps, minImmediate, shard } = plan;
  const { corpus, programs, notes } = await filesOf(plan, job);
  const { searched, evidence } = await findFaults(
    (watcher) => searchCompiler({ plan, corpus, programs }, watcher),
    plan,
    job,
  );

  const options: Report["options"] = { runs, seed, cyclic, language: language.join(), oracle, programSteps };
  if (plan.quick) options.quick = true;
  if (minImmediate !== undefined) options.minImmediate = minImmediate;
  if (plan.corpus !== undefined) options.corpus = digest(corpus.map(({ program }) => program));
  if (plan.programs !== undefined) options.programs = digest(programs.map(({ text }) => text));
  const head = { engine: compilerInfo(command), options, shard };
  return withPrecision(plan, searched, job, (loss) =>
    compilerReport(head, { ...evidence, notes: [...notes, ...evidence.notes] }, loss),
  );
}

/**
 * `--min-immediate` is about the whole search. So a shard gives no verdict on it, and keeps a step that loses precision,
 * which `merge` shows if the whole share is too low.
 */
async function withPrecision<F extends Finding>(
  { minImmediate, shard }: Pick<Plan, "minImmediate" | "shard">,
  { counts, precisionLoss, subject }: Searched<F>,
  job: Job,
  reportWith: (loss: Counterexample | undefined) => Report,
): Promise<Report> {
  const isLeftToMerge = shard !== undefined && minImmediate !== undefined;
  const needsLoss = isLeftToMerge || isTooLow(counts.precision, minImmediate);
  const loss = needsLoss ? await triageLoss(precisionLoss, subject, job) : undefined;
  const report = reportWith(loss);
  return isLeftToMerge ? { ...report, precisionLoss: loss, notes: [...report.notes, LEFT_TO_MERGE] } : report;
}

async function filesOf(
  { corpus, programs, only }: Pick<Plan, "corpus" | "programs" | "only">,
  { signal }: Job,
): Promise<{ corpus: SavedCase[]; programs: SourceFile[]; notes: string[] }> {
  const none = { cases: [], notes: [] };
  const { cases, notes } = corpus === undefined ? none : await unlessStopped(readCorpus(corpus, only, signal), none);
  return {
    // One step that loses precision is no fault here: `--min-immediate` judges the share over the whole search.
    corpus: cases.map((saved) => (saved.kind === "lost-precision" ? { ...saved, kind: undefined } : saved)),
    programs: programs === undefined ? [] : await unlessStopped(readPrograms(programs, signal), []),
    notes,
  };
}

/** If reading is stopped, so is the search at once. It then gives the report, which a shard needs for `merge`. */
function unlessStopped<T>(reading: Promise<T>, nothing: T): Promise<T> {
  return reading.catch((error) => (error instanceof Stopped ? nothing : Promise.reject(error)));
}
