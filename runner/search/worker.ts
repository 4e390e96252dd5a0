/** The thread that does one share of a search. workers.ts is the other end. */
import { parentPort, workerData } from "node:worker_threads";
import { Inconclusive } from "../../model/errors.js";
import { searchShare, type Task } from "./share.js";

const { task, worker } = workerData as { task: Task; worker: number };
const controller = new AbortController();
parentPort?.on("message", (reason: string) => controller.abort(new Inconclusive(reason)));
parentPort?.postMessage(await searchShare(task, worker, controller.signal, (steps) => parentPort?.postMessage(steps)));
