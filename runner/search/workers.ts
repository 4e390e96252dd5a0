/** Runs the partitions of a search side by side. Each has a fixed part of the work, so there is nothing to schedule. */
import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { messageOf, plural, reasonOf } from "../../model/errors.js";
import { scriptPath } from "../../model/package.js";
import { noCounts } from "../../reports/counts.js";
import { infoOf } from "../drivers/open.js";
import type { Job } from "../jobs/job.js";
import { whenAborted } from "../jobs/signals.js";
import { type PartitionResult, type Progress, searchPartition, type Task } from "./partition.js";
import type { News, Order } from "./worker.js";

export function searchPartitions(task: Task, stage: string, { signal, progress }: Job): Promise<PartitionResult[]> {
  const done = Array.from({ length: task.plan.workers }, (): Progress => ({ steps: 0, failures: 0 }));
  const partitions = done.map((_, worker) => {
    const onProgress = (own: Progress): void => {
      done[worker] = own;
      const steps = done.reduce((total, each) => total + each.steps, 0);
      progress(stage, `${plural(steps, "step")}${done.some(({ failures }) => failures > 0) ? ", some failing" : ""}`);
    };
    // This thread has nothing else to do, so it takes the first partition.
    return (worker === 0 ? searchPartition : searchInThread)(task, worker, signal, onProgress);
  });
  return Promise.all(partitions);
}

/** Threads between searches. An audit makes many searches, and a new thread would compile the hot loop again for each. */
const idle: Worker[] = [];

async function searchInThread(
  task: Task,
  worker: number,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<PartitionResult> {
  const thread = idle.pop() ?? new Worker(scriptPath("runner/search/worker"), { execArgv: [] });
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
