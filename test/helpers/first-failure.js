// The gate's own search, stopped at the first failure, for when it only matters whether there is one.
import { Stopped } from "../../runner/jobs/signals.js";
import { counterexampleOf } from "../../runner/run/finding.js";
import { searchPartition } from "../../runner/search/partition.js";
import { planOf } from "../../runner/search/plan.js";

export async function firstFinding(object, options) {
  const stop = new AbortController();
  const task = { plan: planOf({ object }, options), corpus: [], programs: [] };
  const onProgress = ({ failures }) => failures.length > 0 && stop.abort(new Stopped({ is: "interrupt" }));
  return (await searchPartition(task, 0, stop.signal, onProgress)).findings[0];
}

/** The same, in the form of a counterexample. */
export async function firstFailure(object, options) {
  const finding = await firstFinding(object, options);
  return finding && counterexampleOf(finding);
}
