/** The thread that does partitions of searches, one at a time. workers.ts is the other end. */
import { parentPort } from "node:worker_threads";
import type { Stop } from "../../reports/stop.js";
import { Stopped } from "../jobs/signals.js";
import { type PartitionResult, type SearchProgress, searchPartition, type Task } from "./partition.js";

export type Order = { task: Task; worker: number } | { stop: Stop };

export type News = SearchProgress | PartitionResult;

let controller = new AbortController();
const tell = (news: News): void => parentPort?.postMessage(news);

parentPort?.on("message", async (order: Order) => {
  if ("stop" in order) return controller.abort(new Stopped(order.stop));
  controller = new AbortController();
  tell(await searchPartition(order.task, order.worker, controller.signal, tell));
});
