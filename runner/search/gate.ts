/** A search, and then the triage of what it found. This is all the same for an engine and for a compiler. */
import { titleOf } from "../../properties/kinds.js";
import { bestOfEachKind, sumCounts } from "../../reports/counts.js";
import type { Counterexample, Counts } from "../../reports/report.js";
import { stopText } from "../../reports/stop.js";
import type { Evidence } from "../../reports/verdict.js";
import type { Job } from "../jobs/job.js";
import { Stopped, whenAborted } from "../jobs/signals.js";
import type { Finding } from "../run/finding.js";
import { triage, type WithSubject } from "../triage/triage.js";

/** How a search hears that it must stop, and tells how far it is and of each failure that it counts. */
export interface Watcher extends Pick<Job, "signal" | "solver"> {
  /** Whether it will be stopped at its first failure. */
  failFast: boolean;
  progress(detail: string): void;
  onFailure(kind: string): void;
}

/** What came of a search, and what to try its findings on. */
export interface Searched<F extends Finding> {
  counts: Counts;
  findings: F[];
  /** A step after which a dominator is correct but not immediate. */
  precisionLoss?: F;
  subject: WithSubject<F>;
  /** Whether it ran a compiler several times at once. */
  hasOverlapped?: boolean;
}

/** Under `--fail-fast`, a failure that does not repeat starts the search again. After this many it runs to its end. */
const FALSE_STARTS = 3;

const OVERLAP =
  "the search ran the command several times at once, and a failure was not seen again when it ran alone. " +
  "If its runs share a file or a folder, add --workers 1";

/** `search` must not throw. */
export async function findFaults<F extends Finding, Result extends Searched<F>>(
  search: (watcher: Watcher) => Promise<Result & Searched<F>>,
  options: { failFast?: boolean },
  job: Job,
): Promise<{ searched: Result; evidence: Evidence }> {
  const earlierFlaky: Counterexample[] = [];
  for (let starts = 0; ; starts++) {
    const failFast = options.failFast === true && starts < FALSE_STARTS;
    const searched = await watch(search, failFast, job);
    const { counts, findings, subject, hasOverlapped } = searched;
    if (findings.length > 0) job.progress("shrinking and confirming");
    const triaged = await triage(findings, subject, { ...job, failFast, hasOverlapped });
    const { counterexamples, problems } = triaged;
    earlierFlaky.push(...triaged.flaky);
    const hasStoppedEarly = failFast && findings.length > 0;
    if (hasStoppedEarly && counterexamples.length === 0 && !job.signal.aborted) continue;

    const flaky = bestOfEachKind(earlierFlaky);
    const notes = hasOverlapped && flaky.length > 0 ? [OVERLAP] : [];
    // A search may come to its end before it hears of the stop, and triage has still left its other failures aside.
    const stop = { stopped: "fail-fast" as const, problems: [stopText({ is: "fail-fast" })] };
    const total = sumCounts([counts, { problems, notes }, hasStoppedEarly ? stop : {}]);
    return { searched, evidence: { ...total, counterexamples, flaky } };
  }
}

async function watch<T>(search: (watcher: Watcher) => Promise<T>, failFast: boolean, job: Job): Promise<T> {
  const stop = new AbortController();
  const forget = whenAborted(job.signal, () => stop.abort(job.signal.reason));
  const announced = new Set<string>();
  const onFailure = (kind: string): void => {
    if (!announced.has(kind)) job.announce(titleOf(kind));
    announced.add(kind);
    if (failFast) stop.abort(new Stopped({ is: "fail-fast" }));
  };
  job.progress("searching");
  const progress = (detail: string): void => job.progress("searching", detail);
  return search({ signal: stop.signal, solver: job.solver, failFast, progress, onFailure }).finally(forget);
}
