/** Runs the partitions of a search side by side. Each has a fixed part of the work, so there is nothing to schedule. */
import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { bestOfEachKind, noCounts, sumCounts } from "../../reports/counts.js";
import { reasonOf } from "../../support/errors.js";
import { compareLists } from "../../support/order.js";
import { scriptPath } from "../../support/package.js";
import { plural } from "../../support/text.js";
import { infoOf } from "../drivers/open.js";
import { type Stopped, whenAborted } from "../jobs/signals.js";
import type { StepsFinding } from "../run/finding.js";
import { engineSubject, secondsOfSilence } from "../triage/engine-subject.js";
import type { Searched, Watcher } from "./gate.js";
import { type PartitionResult, type SearchProgress, searchPartition, type Task } from "./partition.js";
import type { Plan } from "./plan.js";
import { PHASES } from "./search.js";
import type { News, Order } from "./worker.js";

/**
 * A gate that fails must end within twice the time of one that passes, and 30 s. So triage gets half as long as the
 * search worked, and `more`. The rest is slack: a search that fails is slower, and the last attempt at shrinking may
 * overrun. Under `--fail-fast` it gets no more than `failingFast`, and the time to see each hang twice.
 */
const TRIAGE_SECONDS = { more: 24, failingFast: 12 };

export async function searchEngine(
  task: Task,
  { signal, failFast, progress, onFailure }: Watcher,
): Promise<Searched<StepsFinding> & Pick<PartitionResult, "engine" | "precisionLoss">> {
  const plan = { ...task.plan, failFast };
  const began = performance.now();
  const latest: SearchProgress[] = [];
  const searches = Array.from({ length: plan.workers }, (_, worker) => {
    const onProgress = (own: SearchProgress): void => {
      latest[worker] = own;
      own.failures.forEach(onFailure);
      progress(progressText(latest.filter(Boolean)));
    };
    // A thread takes a while to start, so a search with one worker does without.
    return (plan.workers === 1 ? searchPartition : searchInThread)(task, worker, signal, onProgress);
  });
  const partitions = await Promise.all(searches);
  const seconds = secondsForTriage(partitions, (performance.now() - began) / 1000, plan);
  return {
    engine: partitions[0].engine,
    counts: sumCounts(partitions.map(({ counts }) => counts)),
    findings: partitions.flatMap(({ findings }) => findings),
    precisionLoss: bestOfEachKind(partitions.flatMap(({ precisionLoss }) => precisionLoss ?? []))[0],
    subject: engineSubject({ ...plan, seconds }),
  };
}

/** The time that the search spent waiting for an engine that hung is not work, and is taken off what triage gets. */
function secondsForTriage(partitions: PartitionResult[], searched: number, { replyTimeout, failFast }: Plan): number {
  const waitOf = ({ findings }: PartitionResult): number =>
    bestOfEachKind(findings).reduce((sum, each) => sum + secondsOfSilence(each, replyTimeout), 0);
  const waited = Math.max(...partitions.map(waitOf));
  const worked = Math.max(0, searched - waited);
  const most = worked / 2 + TRIAGE_SECONDS.more - waited;
  return failFast ? Math.min(most, TRIAGE_SECONDS.failingFast + 2 * waited) : most;
}

/** The search is as far as the worker that is furthest behind. */
function progressText(workers: readonly SearchProgress[]): string {
  const order = Object.keys(PHASES);
  const placeOf = ({ round, phase, left = 0 }: SearchProgress): number[] => [round, order.indexOf(phase), -left];
  const [{ round, phase, left }] = workers.toSorted((a, b) => compareLists(placeOf(a), placeOf(b)));
  const rest = left === undefined ? "" : `, ${plural(left, PHASES[phase])} left`;
  const steps = workers.reduce((total, each) => total + each.steps, 0);
  return `round ${round + 1}, ${phase}${rest} · ${plural(steps, "step")} checked`;
}

/** With Node's default young generation, the garbage collector copies each large graph twice before it is promoted. */
function newThread(): Worker {
  return new Worker(scriptPath("runner/search/worker"), {
    execArgv: [],
    // The thread hands the descriptors of its pipes to sockets, which close them.
    trackUnmanagedFds: false,
    resourceLimits: { maxYoungGenerationSizeMb: 192 },
  });
}

/**
 * Threads that are kept for the next search. An audit makes many, and a new thread would compile the hot loop again for
 * each.
 */
const idle: Worker[] = [];

async function searchInThread(
  task: Task,
  worker: number,
  signal: AbortSignal,
  onProgress: (progress: SearchProgress) => void,
): Promise<PartitionResult> {
  const thread = idle.pop() ?? newThread();
  const order = (message: Order): void => thread.postMessage(message);
  order({ task, worker });
  const forget = whenAborted(signal, () => order({ stop: (signal.reason as Stopped).stop }));
  try {
    thread.ref();
    for await (const [news] of on(thread, "message") as AsyncIterable<[News]>) {
      if ("steps" in news) onProgress(news);
      else {
        idle.push(thread);
        return news;
      }
    }
    throw new Error("a worker ended without a result");
  } catch (error) {
    return { engine: infoOf(task.plan.engine), counts: { ...noCounts(), problems: [reasonOf(error)] }, findings: [] };
  } finally {
    forget();
    thread.unref();
  }
}
