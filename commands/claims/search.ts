/** From the evidence of a search, or of all its shards, to a claim on each kind of step. */
import { OPS, type Op } from "../../model/step.js";
import { uncheckedBy, unseenBetweenStates } from "../../reports/coverage.js";
import type { Claim, Report } from "../../reports/report.js";
import {
  type Evidence,
  judgementOn,
  lostFailures,
  NOTHING_CHECKED,
  PROPOSITIONS,
  reportOf,
  shortProfiles,
} from "../../reports/verdict.js";
import type { EngineInfo } from "../../runner/drivers/open.js";
import { boundsSchema } from "../../runner/search/plan.js";
import { opsOf } from "../../runner/search/search.js";
import { describeBounds, describeSearch, type Searched } from "./bounds.js";
import { unreachedBounds } from "./reach.js";

export function checkReport(head: Pick<Report, "options" | "shard"> & { engine: EngineInfo }, found: Evidence): Report {
  const { engine, options, shard } = head;
  const searched = { engine, shard, bounds: boundsSchema.parse(options) };
  const isFinished = found.problems.length === 0;
  // A search that was cut short has reached no bound, and says why already.
  const problems = [...found.problems, ...lostFailures(found), ...(isFinished ? unreachedBounds(searched, found) : [])];
  const evidence = { ...found, problems: [...new Set(problems)] };

  const asked = opsOf(searched.bounds, OPS);
  const taken = opsOf(searched.bounds, engine.steps);
  const untaken = asked.filter((op) => isFinished && !taken.includes(op));
  const notes = [...new Set([...found.notes, ...untaken.map((op) => `the engine does not take ${op} steps`)])].sort();
  const ops = taken.length > 0 ? taken : asked;
  const claims = ops.map((op) => claimOn(op, searched, evidence));
  const unchecked = [...uncheckedBy(engine, options), ...unseenBetweenStates(evidence)];
  return reportOf("check", {
    ...head,
    seed: searched.bounds.seed,
    claims: withoutIdleClaims(claims, searched),
    summary: describeSearch(ops, searched, evidence),
    ...evidence,
    notes,
    ...(unchecked.length > 0 && { unchecked }),
  });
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
