/** `check`: search an engine or a compiler for counterexamples. This is the gate. */
import type { Op } from "../model/step.js";
import { isTooLow } from "../reports/precision.js";
import type { Report } from "../reports/report.js";
import type { EngineSpec } from "../runner/drivers/open.js";
import { readPrograms } from "../runner/files/programs.js";
import { readCorpus, type SavedCases } from "../runner/files/saved-cases.js";
import type { Job } from "../runner/jobs/job.js";
import { Stopped } from "../runner/jobs/signals.js";
import {
  COMPILER_FLAG,
  type CompilerOptions,
  type CompilerPlan,
  type CompilerSpec,
  compilerInfo,
  compilerPlanOf,
} from "../runner/search/compiler-plan.js";
import { findFaults } from "../runner/search/gate.js";
import { searchCompiler } from "../runner/search/modules.js";
import { boundsSchema, type Plan, planOf } from "../runner/search/plan.js";
import { searchEngine } from "../runner/search/workers.js";
import { triageLoss } from "../runner/triage/engine-subject.js";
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
  const { cases: corpus, notes } = await corpusOf(plan, job);
  const programs = plan.programs === undefined ? [] : await unlessStopped(readPrograms(plan.programs, job.signal), []);
  const task = { plan, corpus, programs };
  const { searched, evidence } = await findFaults((watcher) => searchEngine(task, watcher), plan, job);

  // Files stand in the options as digests, by which `merge` can tell that all shards read the same ones.
  const options: Report["options"] = { ...boundsSchema.parse(plan) };
  if (plan.corpus !== undefined) options.corpus = digest(corpus.map(({ graph, steps }) => [graph, steps]));
  if (plan.programs !== undefined) options.programs = digest(programs.map(({ text }) => text));

  // `--min-immediate` is about the whole search. So a shard gives no verdict on it, and keeps a step that loses
  // precision, which `merge` shows if the whole share is too low.
  const { minImmediate, shard } = plan;
  const isLeftToMerge = shard !== undefined && minImmediate !== undefined;
  const needsLoss = isLeftToMerge || isTooLow(evidence.precision, minImmediate);
  const loss = needsLoss ? await triageLoss(searched.precisionLoss, { ...plan, failFast: false }, job) : undefined;
  const head = { engine: searched.engine, options, shard };
  const report = checkReport(head, { ...evidence, notes: [...notes, ...evidence.notes] }, loss);
  return isLeftToMerge ? { ...report, precisionLoss: loss, notes: [...report.notes, LEFT_TO_MERGE] } : report;
}

async function checkCompiler(plan: CompilerPlan, job: Job): Promise<Report> {
  const { command, runs, seed, cyclic, language, oracle, shard } = plan;
  const { cases, notes } = await corpusOf(plan, job);
  const { evidence } = await findFaults((watcher) => searchCompiler(plan, cases, watcher), plan, job);
  const options: Report["options"] = { runs, seed, cyclic, language: language.join(), oracle };
  if (plan.corpus !== undefined) options.corpus = digest(cases.map(({ program }) => program));
  const head = { engine: compilerInfo(command), options, shard };
  return compilerReport(head, { ...evidence, notes: [...notes, ...evidence.notes] });
}

async function corpusOf({ corpus, only }: { corpus?: string; only?: Op }, { signal }: Job): Promise<SavedCases> {
  const none = { cases: [], notes: [] };
  return corpus === undefined ? none : unlessStopped(readCorpus(corpus, only, signal), none);
}

/** If reading is stopped, so is the search at once. It then gives the report, which a shard needs for `merge`. */
function unlessStopped<T>(reading: Promise<T>, nothing: T): Promise<T> {
  return reading.catch((error) => (error instanceof Stopped ? nothing : Promise.reject(error)));
}
