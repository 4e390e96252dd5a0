/** Runs the partitions of a search side by side. Each has a fixed part of the work, so there is nothing to schedule. */
import { on } from "node:events";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { titleOf } from "../../properties/kinds.js";
import { noCounts } from "../../reports/counts.js";
import { STOPPED_EARLY } from "../../reports/verdict.js";
import { Inconclusive, messageOf, reasonOf } from "../../support/errors.js";
import { scriptPath } from "../../support/package.js";
import { plural } from "../../support/text.js";
import { infoOf } from "../drivers/open.js";
import type { Job } from "../jobs/job.js";
import { whenAborted } from "../jobs/signals.js";
import { type PartitionResult, type SearchProgress, searchPartition, type Task } from "./partition.js";
import { PHASES } from "./search.js";
import type { News, Order } from "./worker.js";

export function searchPartitions(task: Task, job: Job): Promise<PartitionResult[]> {
  const { workers, failFast } = task.plan;
  const stop = new AbortController();
  const forget = whenAborted(job.signal, () => stop.abort(job.signal.reason));
  const latest: SearchProgress[] = [];
  const announced = new Set<string>();
  const partitions = Array.from({ length: workers }, (_, worker) => {
    const onProgress = (own: SearchProgress): void => {
      latest[worker] = own;
      for (const kind of own.failures) {
        if (!announced.has(kind)) job.announce(titleOf(kind));
        announced.add(kind);
      }
      if (failFast && announced.size > 0) stop.abort(new Inconclusive(STOPPED_EARLY));
      job.progress("searching", progressText(latest.filter(Boolean)));
    };
    // A thread takes a while to start, so a search with one worker does without.
    return (workers === 1 ? searchPartition : searchInThread)(task, worker, stop.signal, onProgress);
  });
  return Promise.all(partitions).finally(forget);
}

/** The search is as far as the worker that is furthest behind. */
function progressText(workers: readonly SearchProgress[]): string {
  const order = Object.keys(PHASES);
  const [{ phase, left }] = workers.toSorted(
    (a, b) => order.indexOf(a.phase) - order.indexOf(b.phase) || (b.left ?? 0) - (a.left ?? 0),
  );
  const steps = workers.reduce((total, each) => total + each.steps, 0);
  return `${phase}${left === undefined ? "" : `, ${plural(left, PHASES[phase])} left`} · ${plural(steps, "step")} checked`;
}

/**
 * A thread with a larger JavaScript heap than Node's default. With the default, the garbage collector copies each large
 * graph twice before it is promoted, and marks the record of all that an engine was sent whenever that grows a little.
 */
function newThread(): Worker {
  setFlagsFromString("--min-semi-space-size=64 --initial-old-space-size=400");
  return new Worker(scriptPath("runner/search/worker"), {
    execArgv: [],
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
  const forget = whenAborted(signal, () => order({ stop: messageOf(signal.reason) }));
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
