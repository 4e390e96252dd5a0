// The gate's own search, stopped at the first failure, for when it only matters whether there is one.

import { runCheck } from "../../commands/check.js";
import { QUIET, withJob } from "../../runner/jobs/job.js";
import { Stopped, stopSignal } from "../../runner/jobs/signals.js";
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

/** The kinds of failure that the gate of a compiler meets first. It is stopped there, before it shrinks them. */
export async function firstFailures(compiler, options = {}) {
  const stop = new AbortController();
  const { failures, problems } = await withJob(
    { ...QUIET, signal: stopSignal(undefined, stop.signal), announce: () => stop.abort() },
    (job) => runCheck({ compiler }, options, job),
  );
  if (!stop.signal.aborted && problems.length > 0) throw new Error(problems[0]);
  return Object.keys(failures);
}
