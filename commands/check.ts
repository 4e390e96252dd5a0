/** `check`: search an engine for counterexamples. This is the gate. */
import type { Solver } from "../properties/smt/solver.js";
import { noCounts, onePerKind, sumCounts } from "../reports/counts.js";
import { isTooLow, withPrecisionClaim } from "../reports/precision.js";
import type { Report } from "../reports/report.js";
import { type CompilerSpec, compilerPlanOf } from "../runner/compiler/plan.js";
import type { EngineSpec } from "../runner/drivers/open.js";
import { readPrograms } from "../runner/files/programs.js";
import { readCorpus } from "../runner/files/saved-cases.js";
import type { Job } from "../runner/jobs/job.js";
import { boundsSchema, type Plan, planOf, type SearchOptions } from "../runner/search/plan.js";
import { findFaults } from "../runner/search/search-and-triage.js";
import { triageLoss } from "../runner/triage/triage.js";
import { digest } from "../support/digest.js";
import { runCompilerCheck } from "./check-compiler.js";
import { checkReport } from "./claims/search.js";

export const LEFT_TO_MERGE = "--min-immediate is judged by merge, of all the shards together";

/** The search of an engine or of a compiler, ready to run. Bad options are refused now. */
export function checkOf(
  spec: EngineSpec | CompilerSpec,
  options: SearchOptions,
): (job: Job, solver: Solver) => Promise<Report> {
  if ("compiler" in spec) return runCompilerCheck.bind(undefined, compilerPlanOf(spec.compiler, options));
  return runCheck.bind(undefined, planOf(spec, options));
}

export async function runCheck(plan: Plan, job: Job, solver: Solver): Promise<Report> {
  const { cases: corpus, notes: corpusNotes } =
    plan.corpus === undefined ? { cases: [], notes: [] } : await readCorpus(plan.corpus, plan.only, job.signal);
  const programs = plan.programs === undefined ? [] : readPrograms(plan.programs);
  const { engine, start, replyTimeout } = plan;
  const triaging = { engine, start, solver, replyTimeout, signal: job.signal };
  const { partitions, ...triaged } = await findFaults({ plan, corpus, programs }, job, triaging);

  // Files stand in the options as digests, by which `merge` can tell that all shards read the same ones.
  const options: Report["options"] = { ...boundsSchema.parse(plan) };
  if (plan.corpus !== undefined) options.corpus = digest(corpus.map(({ graph, steps }) => [graph, steps]));
  if (plan.programs !== undefined) options.programs = digest(programs.map(({ text }) => text));
  const { counterexamples, flaky, problems } = triaged;
  const own = { ...noCounts(), problems, notes: corpusNotes };
  const evidence = { ...sumCounts([...partitions.map((partition) => partition.counts), own]), counterexamples, flaky };
  const report = checkReport({ engine: partitions[0].engine, options, shard: plan.shard }, evidence);

  // `--min-immediate` is about the whole search. So a shard gives no verdict on it, and keeps a step that loses
  // precision, which `merge` shows if the whole share is too low.
  const { minImmediate, shard } = plan;
  const isWanted = shard ? minImmediate !== undefined : isTooLow(report.precision, minImmediate);
  const [loss] = isWanted ? onePerKind(partitions.flatMap((partition) => partition.precisionLoss ?? [])) : [];
  const precisionLoss = await triageLoss(loss, triaging);
  if (!shard) return withPrecisionClaim(report, minImmediate, precisionLoss);
  return isWanted ? { ...report, precisionLoss, notes: [...report.notes, LEFT_TO_MERGE] } : report;
}
