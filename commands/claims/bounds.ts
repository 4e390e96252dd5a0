/** What a search did, in words. They come from its counts, and not from what it was asked to do. */

import { describeLimits } from "../../model/formats/capabilities.js";
import type { Op } from "../../model/step.js";
import { reachText, stepsText } from "../../reports/coverage.js";
import type { Counts, Reach, Report } from "../../reports/report.js";
import type { EngineInfo } from "../../runner/drivers/open.js";
import type { Bounds } from "../../runner/search/plan.js";
import { plural } from "../../support/text.js";

/** A search as it was asked for. */
export interface Searched {
  engine: EngineInfo;
  bounds: Bounds;
  shard?: Report["shard"];
}

/** The bounds of the claim on one kind of step. `short` are the profiles that fell short of their own bounds. */
export function describeBounds(op: Op, searched: Searched, counts: Counts, short: readonly Reach[]): string {
  // Cases and runs are counted over both kinds of step, so those that were done may all be of the other kind.
  if (counts.checked[op] === 0 && counts.problems.length > 0) return "0 steps; not finished";
  return `${plural(counts.checked[op], "step")}: ${describeCases(op, searched, counts, short)}`;
}

/** The bounds of the claims on all of `ops`, in one sentence. */
export function describeSearch(ops: readonly Op[], searched: Searched, counts: Counts): string {
  // The cases of a rewrite are those of a bubbling step with rules added, so their description covers both.
  const widest = ops.includes("rewrite") ? "rewrite" : "bubble";
  return `${stepsText(counts, ops)}: ${describeCases(widest, searched, counts, [])}`;
}

function describeCases(op: Op, { engine, bounds, shard }: Searched, counts: Counts, short: readonly Reach[]): string {
  const { featureSteps = {}, replayed, programs, problems } = counts;
  const features = Object.keys(featureSteps).filter((feature) => op === "rewrite" || feature === "cycles");
  const limits = describeLimits(engine.limits ?? {});
  const parts = [
    describeExhaustive(op, bounds, counts),
    features.length > 0 && `small cases of ${features.join(" and ")}`,
    describeRandom(bounds, counts),
    replayed.cases > 0 && plural(replayed.cases, "saved case"),
    programs.runs > 0 && plural(programs.runs, "program"),
    `${bounds.start} starts`,
    limits && `within the engine's limits of ${limits}`,
    short.length > 0 && `the reach fell short: ${short.map(reachText).join(", ")}`,
    problems.length > 0 && "not finished",
  ];
  const share = shard ? `shard ${shard.index}/${shard.count} of ` : "";
  return share + parts.filter(Boolean).join("; ");
}

function describeExhaustive(op: Op, bounds: Bounds, { exhaustive, problems }: Counts): string | false {
  const { nodes, arity, cyclic, pattern, rhs } = bounds;
  const graph = cyclic ? "graph" : "acyclic graph";
  const rules = op === "rewrite" ? `, patterns of up to ${plural(pattern, "symbol")}, right sides of up to ${rhs}` : "";
  const sizes = `of up to ${plural(nodes, "node")} and arity ${arity}${rules}`;
  if (problems.length === 0) return nodes > 0 && `every ${graph} ${sizes}`;
  return exhaustive.some(({ steps }) => steps > 0) && `some cases on ${graph}s ${sizes}`;
}

function describeRandom({ seed }: Bounds, { random, reach }: Counts): string | false {
  const profiles = reach?.filter(({ steps }) => steps > 0).length ?? 0;
  const sources = [random.runs > 0 && plural(random.runs, "random run"), profiles > 0 && plural(profiles, "profile")];
  return sources.some(Boolean) && `${sources.filter(Boolean).join(" and ")} from seed ${seed}`;
}
