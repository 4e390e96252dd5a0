/** Whether a search that came to its end went as far as it was asked to. */

import { DIMENSIONS } from "../../generators/stress/dimensions.js";
import { PROFILES } from "../../generators/stress/profiles.js";
import { WORKLOADS } from "../../generators/stress/workloads.js";
import { describeLimits } from "../../model/formats/capabilities.js";
import { reachText } from "../../reports/coverage.js";
import type { Counts, Reach } from "../../reports/report.js";
import { shortProfiles } from "../../reports/verdict.js";
import { isGiven } from "../../runner/search/plan.js";
import { flagOf } from "../../support/text.js";
import type { Searched } from "./bounds.js";

/** Each bound that had to be reached and was not: one that the user gave, or under `--strict` any within the limits. */
export function unreachedBounds({ engine, bounds, shard }: Searched, counts: Counts): string[] {
  const { limits = {} } = engine;
  const missed = (bound: string, why: string): string =>
    `${flagOf(bound)} ${bounds[bound as "nodes"]} was not reached: ${why}`;
  const pastLimits = (["nodes", "arity"] as const)
    .filter((bound) => isGiven(bounds, bound) && bounds.nodes > 0 && bounds[bound] > (limits[bound] ?? bounds[bound]))
    .map((bound) => missed(bound, `the engine declares limits of ${describeLimits(limits)}`));

  const short = shortProfiles(counts);
  const ofProfiles = Object.keys(DIMENSIONS).flatMap((dimension) => {
    const names = [...PROFILES, ...WORKLOADS].filter((each) => each.dimension === dimension).map(({ name }) => name);
    const rows = counts.reach?.filter((row) => names.includes(row.dimension)) ?? [];
    const given = isGiven(bounds, dimension);
    // Another shard may have had these profiles.
    if (given && rows.length === 0 && !shard) return [missed(dimension, "it needs a kind of step that was not sent")];
    const isOwed = (row: Reach): boolean => {
      // A run that ends at a failure is explained by its counterexample.
      if (row.stopped === "failure") return false;
      if (row.stopped === "limits") return given;
      return short.includes(row) && (given || bounds.strict === true);
    };
    return rows
      .filter(isOwed)
      .map((row) => missed(dimension, reachText(row) + (row.stopped === "slow" ? "; raise --reply-timeout" : "")));
  });
  return [...pastLimits, ...ofProfiles];
}
