// The gate's own search, stopped at the first failure, for when it only matters whether there is one.

import { searchPartition } from "../../runner/search/partition.js";
import { planOf } from "../../runner/search/plan.js";

export async function firstFailure(object, options) {
  const stop = new AbortController();
  const task = { plan: planOf({ object }, options), corpus: [], programs: [] };
  const { findings } = await searchPartition(
    task,
    0,
    stop.signal,
    ({ failures }) => failures.length > 0 && stop.abort(),
  );
  return findings[0];
}
