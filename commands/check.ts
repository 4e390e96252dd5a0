import { OPS, type Op } from "../model/data.js";
import { digest } from "../model/digest.js";
import { plural } from "../model/errors.js";
import { describeLimits } from "../model/scope.js";
import type { Solver } from "../properties/smt/solver.js";
import { noCounts, onePerKind, sumCounts } from "../reports/counts.js";
import { uncheckedBy } from "../reports/coverage.js";
import { isTooLow, withPrecisionClaim } from "../reports/precision.js";
import type { Claim, Report } from "../reports/report.js";
import { type Evidence, judgementOn, NOTHING_CHECKED, PROPOSITIONS, reportOf } from "../reports/verdict.js";
import type { EngineInfo } from "../runner/drivers/open.js";
import { readPrograms } from "../runner/files/programs.js";
import { readCorpus } from "../runner/files/saved-cases.js";
import type { Job } from "../runner/jobs/job.js";
import { type Bounds, boundsSchema, type Plan } from "../runner/search/plan.js";
import { opsOf } from "../runner/search/search.js";
import { searchPartitions } from "../runner/search/workers.js";
import { triage, triageLoss } from "../runner/triage/triage.js";

export const LEFT_TO_MERGE = "--min-immediate is judged by merge, of all the shards together";

export async function runCheck(plan: Plan, job: Job, solver: Solver): Promise<Report> {
  const { cases: corpus, notes: corpusNotes } =
    plan.corpus === undefined ? { cases: [], notes: [] } : readCorpus(plan.corpus, plan.only);
  const programs = plan.programs === undefined ? [] : readPrograms(plan.programs);
  job.progress("searching");
  const partitions = await searchPartitions({ plan, corpus, programs }, "searching", job);
  const findings = onePerKind(partitions.flatMap((partition) => partition.findings));
  if (findings.length > 0) job.progress("shrinking and confirming");
  const { engine, start, replyTimeout } = plan;
  const triaging = { engine, start, solver, replyTimeout, signal: job.signal };
  const triaged = await triage(findings, triaging);

  // Files stand in the options as digests, by which `merge` can tell that all shards read the same ones.
  const options: Report["options"] = { ...boundsSchema.parse(plan) };
  if (plan.corpus !== undefined) options.corpus = digest(corpus.map(({ graph, steps }) => [graph, steps]));
  if (plan.programs !== undefined) options.programs = digest(programs.map(({ text }) => text));
  const { counterexamples, flaky, problems } = triaged;
  const own = { ...noCounts(), problems, notes: corpusNotes };
  const evidence = { ...sumCounts([...partitions.map((partition) => partition.counts), own]), counterexamples, flaky };
  const report = checkReport(partitions[0].engine, options, evidence, plan.shard);

  // One shard's share says nothing of the whole, so it keeps its step for `merge` to judge.
  const { minImmediate, shard } = plan;
  const isWanted = shard ? minImmediate !== undefined : isTooLow(report.precision, minImmediate);
  const [loss] = isWanted ? onePerKind(partitions.flatMap((partition) => partition.precisionLoss ?? [])) : [];
  const precisionLoss = await triageLoss(loss, triaging);
  if (!shard) return withPrecisionClaim(report, minImmediate, precisionLoss);
  return isWanted ? { ...report, precisionLoss, notes: [...report.notes, LEFT_TO_MERGE] } : report;
}

/** The verdicts of a search, or of several shards of one. */
export function checkReport(
  engine: EngineInfo,
  options: Report["options"],
  found: Evidence,
  shard?: Report["shard"],
): Report {
  const bounds = boundsSchema.parse(options);
  const shown = new Set([...found.counterexamples, ...found.flaky].map(({ kind }) => kind));
  const lost = Object.keys(found.failures).filter((kind) => !shown.has(kind));
  const problems = [
    ...new Set([
      ...found.problems,
      ...lost.map((kind) => `internal error: a ${kind} fault was counted, but no case of it was kept`),
    ]),
  ];
  const evidence = { ...found, problems };
  const asked = opsOf(bounds, OPS);
  const supported = opsOf(bounds, engine.steps);
  const unsupported = asked.filter((op) => !supported.includes(op) && evidence.problems.length === 0);
  const notes = [
    ...new Set([...evidence.notes, ...unsupported.map((op) => `the engine does not take ${op} steps`)]),
  ].sort();

  const covered = Math.min(bounds.nodes, engine.limits?.nodes ?? bounds.nodes);
  const within = describeLimits(engine.limits ?? {});
  const claims = (supported.length > 0 ? supported : asked).map((op): Claim => {
    const judged = judgementOn(op, evidence);
    const isComplete = evidence.problems.length === 0;
    return {
      ...PROPOSITIONS[op],
      ...judged,
      bounds: `${describeBounds(op, bounds, evidence, shard)}${within && `; within the engine's limits of ${within}`}${isComplete ? "" : "; not finished"}`,
      ...(isComplete && !shard && covered > 0 ? { nodes: covered } : {}),
      engine: engine.name,
      start: bounds.start,
      method: "search",
    };
  });
  // One shard of many may get no step of one kind, and `merge` holds the whole to account. Nor need given cases have both.
  const isPartial = shard !== undefined || (bounds.nodes === 0 && bounds.runs === 0);
  const met = claims.filter((claim) => claim.detail !== NOTHING_CHECKED);
  const reported = isPartial && met.length > 0 ? met : claims;
  const unchecked = uncheckedBy(engine, options);
  const fields = { engine, options, seed: bounds.seed, shard, claims: reported, ...evidence, notes };
  return reportOf("check", unchecked.length > 0 ? { ...fields, unchecked } : fields);
}

function describeBounds(op: Op, bounds: Bounds, evidence: Evidence, shard?: Report["shard"]): string {
  const { nodes, arity, cyclic, pattern, rhs, start, runs, seed } = bounds;
  const graphs = `every ${cyclic ? "" : "acyclic "}graph of up to ${plural(nodes, "node")} and arity ${arity}`;
  const rules = `, patterns of up to ${plural(pattern, "symbol")}, right sides of up to ${rhs}`;
  const features = Object.keys(evidence.featureSteps ?? {}).filter(
    (feature) => op === "rewrite" || feature === "cycles",
  );
  const sources = [
    nodes > 0 && `${graphs}${op === "rewrite" ? rules : ""}`,
    features.length > 0 && `small cases of ${features.join(" and ")}`,
    runs > 0 && `${plural(runs, "random run")}${evidence.reach ? " and the profiles," : ""} from seed ${seed}`,
    evidence.replayed.cases > 0 && plural(evidence.replayed.cases, "saved case"),
    evidence.programs.runs > 0 && plural(evidence.programs.runs, "program"),
    `${start} starts`,
  ];
  const part = shard ? `shard ${shard.index}/${shard.count} of ` : "";
  return `${plural(evidence.checked[op], "step")}: ${part}${sources.filter(Boolean).join("; ")}`;
}
