/** A search, and then the triage of what it found. The longer the search took, the longer triage may take. */
import { onePerKind } from "../../reports/counts.js";
import type { Counterexample } from "../../reports/report.js";
import type { Job } from "../jobs/job.js";
import { secondsOfSilence, type Triaged, type TriageOptions, triage } from "../triage/triage.js";
import type { PartitionResult, Task } from "./partition.js";
import type { Plan } from "./plan.js";
import { searchPartitions } from "./workers.js";

/**
 * A gate that fails must end within twice the time of one that passes, and 30 s. So triage gets half as long as the
 * search worked, and `more`. The rest is slack: a search that fails is slower, and the last attempt at shrinking may
 * overrun. Under `--fail-fast` it gets no more than `failingFast`, and the time to see each hang twice.
 */
const SECONDS = { more: 24, failingFast: 4 };

/** Under `--fail-fast`, a failure that does not repeat starts the search again. After this many it runs to its end. */
const FALSE_STARTS = 3;

export async function findFaults(
  task: Task,
  job: Job,
  options: TriageOptions,
): Promise<Triaged & { partitions: PartitionResult[] }> {
  const earlierFlaky: Counterexample[] = [];
  for (let starts = 0; ; starts++) {
    const failFast = task.plan.failFast && starts < FALSE_STARTS;
    const plan = { ...task.plan, failFast };
    const began = performance.now();
    job.progress("searching");
    const partitions = await searchPartitions({ ...task, plan }, job);
    const findings = onePerKind(partitions.flatMap((partition) => partition.findings));
    if (findings.length > 0) job.progress("shrinking and confirming");

    const seconds = secondsForTriage(partitions, (performance.now() - began) / 1000, plan);
    const triaged = await triage(findings, { ...options, failFast, seconds });
    // Triage may change the kind of a finding, as when it traces one to an unreported change, so two may now be alike.
    const [counterexamples, flaky] = [triaged.counterexamples, [...earlierFlaky, ...triaged.flaky]].map(onePerKind);
    if (!failFast || findings.length === 0 || counterexamples.length > 0 || job.signal.aborted)
      return { ...triaged, counterexamples, flaky, partitions };
    earlierFlaky.push(...triaged.flaky);
  }
}

/** The time that the search spent waiting for an engine that hung is not work, and is taken off what triage gets. */
function secondsForTriage(partitions: readonly PartitionResult[], searched: number, plan: Plan): number {
  const waitOf = ({ findings }: PartitionResult): number =>
    findings.reduce((sum, each) => sum + secondsOfSilence(each, plan.replyTimeout), 0);
  const waited = Math.max(...partitions.map(waitOf));
  const worked = Math.max(0, searched - waited);
  const most = worked / 2 + SECONDS.more - waited;
  return plan.failFast ? Math.min(most, SECONDS.failingFast + 2 * waited) : most;
}
