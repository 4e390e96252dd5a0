/** From the evidence of a search, or of all its shards, to a claim on each kind of step. */
import { OPS, type Op } from "../../model/step.js";
import { type Claimed, conclude } from "../../reports/conclusion.js";
import { laterRounds, uncheckedBy } from "../../reports/coverage.js";
import type { Claim, Counterexample, Report } from "../../reports/report.js";
import { type Evidence, judgementOn, NOTHING_CHECKED, PROPOSITIONS, shortProfiles } from "../../reports/verdict.js";
import type { EngineInfo } from "../../runner/drivers/open.js";
import { boundsSchema } from "../../runner/search/plan.js";
import { opsOf } from "../../runner/search/search.js";
import { describeBounds, describeSearch, type Searched } from "./bounds.js";
import { unreachedBounds } from "./reach.js";

export type Head = Pick<Report, "options" | "shard"> & { engine: EngineInfo };

/** `loss` is the step to show if `--min-immediate` is not met. */
export function checkReport(head: Head, found: Evidence, loss?: Counterexample): Report {
  const { engine, options, shard } = head;
  const bounds = boundsSchema.parse(options);
  const searched = { engine, shard, bounds };
  const isFinished = found.problems.length === 0;
  // A search that was cut short has reached no bound, and says why already.
  const problems = isFinished ? unreachedBounds(searched, found) : found.problems;

  const asked = opsOf(bounds, OPS);
  const taken = opsOf(bounds, engine.steps);
  const untaken = asked.filter((op) => isFinished && !taken.includes(op));
  const notes = [...new Set([...found.notes, ...untaken.map((op) => `the engine does not take ${op} steps`)])].sort();
  const ops = taken.length > 0 ? taken : asked;
  const claimsOn = (evidence: Evidence): Claimed => ({
    claims: withoutIdleClaims(
      ops.map((op) => claimOn(op, searched, evidence)),
      searched,
    ),
    summary: describeSearch(ops, searched, evidence),
    unchecked: [...laterRounds(options), ...uncheckedBy(engine, options)],
  });
  const demand = shard ? {} : { minImmediate: bounds.minImmediate, loss };
  return conclude("check", { ...head, seed: bounds.seed, ...found, problems, notes }, claimsOn, demand);
}

function claimOn(op: Op, searched: Searched, evidence: Evidence): Claim {
  const { engine, bounds, shard } = searched;
  const judged = judgementOn(op, evidence);
  const nodes = Math.min(bounds.nodes, engine.limits?.nodes ?? bounds.nodes);
  const short = judged.verdict === "holds" ? shortProfiles(evidence) : [];
  return {
    ...PROPOSITIONS[op],
    ...judged,
    bounds: describeBounds(op, searched, evidence, short),
    ...(evidence.problems.length === 0 && !shard && nodes > 0 && { nodes }),
    ...(short.length > 0 && { shortfall: "reach" }),
    ...(bounds.quick && { quick: true }),
    engine: engine.name,
    start: bounds.start,
    method: "search",
  };
}

/**
 * A shard may get no step of one kind, and so may a search of saved cases alone. Neither then makes a claim on that
 * kind. `merge` makes the claim of all the shards together.
 */
function withoutIdleClaims(claims: Claim[], { shard, bounds }: Searched): Claim[] {
  const mayBeIdle = shard !== undefined || (bounds.nodes === 0 && bounds.runs === 0);
  const met = claims.filter((claim) => claim.detail !== NOTHING_CHECKED);
  return mayBeIdle && met.length > 0 ? met : claims;
}
