/** A search, and then the triage of what it found, in a time that the search's own time bounds. */
import { onePerKind } from "../../reports/counts.js";
import type { Counterexample } from "../../reports/report.js";
import type { Job } from "../jobs/job.js";
import { secondsOfSilence, type Triaged, type TriageOptions, triage } from "../triage/triage.js";
import type { PartitionResult, Task } from "./partition.js";
import { searchPartitions } from "./workers.js";

/**
 * Triage gets half as long as the search worked, and this much more. A red search is slower than a green one, and the last
 * attempt may overrun, so this is what keeps a red gate within twice a green one and 30 s.
 */
const SECONDS = { more: 24, failingFast: 4 };

/** Under `--fail-fast`, a failure that does not repeat starts the search again. After this many it runs to its end. */
const FALSE_STARTS = 3;

export async function findFaults(
  task: Task,
  job: Job,
  options: TriageOptions,
): Promise<Triaged & { partitions: PartitionResult[] }> {
  const earlier: Counterexample[] = [];
  for (let starts = 0; ; starts++) {
    const failFast = task.plan.failFast && starts < FALSE_STARTS;
    const began = performance.now();
    job.progress("searching");
    const partitions = await searchPartitions({ ...task, plan: { ...task.plan, failFast } }, job);
    const findings = onePerKind(partitions.flatMap((partition) => partition.findings));
    if (findings.length > 0) job.progress("shrinking and confirming");

    const waited = Math.max(
      ...partitions.map(({ findings }) =>
        findings.reduce((sum, each) => sum + secondsOfSilence(each, task.plan.replyTimeout), 0),
      ),
    );
    const worked = Math.max(0, (performance.now() - began) / 1000 - waited);
    const most = worked / 2 + SECONDS.more - waited;
    const seconds = failFast ? Math.min(most, SECONDS.failingFast + 2 * waited) : most;
    const triaged = await triage(findings, { ...options, failFast, seconds });
    // Two failures may turn out to be of one kind.
    const [counterexamples, flaky] = [triaged.counterexamples, [...earlier, ...triaged.flaky]].map(onePerKind);
    if (!failFast || findings.length === 0 || counterexamples.length > 0 || job.signal.aborted)
      return { ...triaged, counterexamples, flaky, partitions };
    earlier.push(...triaged.flaky);
  }
}
