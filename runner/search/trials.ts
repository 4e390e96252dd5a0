/** Cases of one step, run in bulk. An engine that allows it is sent them all before any answer is read. */
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import type { Counterexample } from "../../reports/report.js";
import { type CaseRun, type Harness, inOrder, runCase } from "../case-run.js";
import { Breakdown } from "../drivers/driver.js";
import type { Search } from "./search.js";

export interface Trial {
  graph: FlatGraph;
  step: FlatStep;
  found: Counterexample["found"];
  /** Counts the steps that were taken. */
  count(steps: number): void;
}

export function runTrial(harness: Harness, { graph, step }: Trial): Promise<CaseRun> {
  return runCase(harness, graph, inOrder([step]));
}

export async function runTrials(search: Search, trials: readonly Trial[]): Promise<void> {
  const { driver, checker, signal, tally, yieldTimer } = search;
  const isWanted = (trial: Trial): boolean => search.ops.includes(trial.step.op);
  const record = (trial: Trial, run: CaseRun): Promise<void> => {
    trial.count(run.record.steps.length);
    return search.record(run, trial.found);
  };

  const waiting = trials.filter(isWanted);
  const sent = driver.pipelined ? waiting.map(({ graph, step }) => [driver.load(graph), driver.step(step)]) : [];
  let unexplained: { run: CaseRun; trial: Trial } | undefined;
  for (const [loaded, stepped] of sent) {
    const trial = waiting[0];
    const answered = { declared: driver.declared, history: driver.history, load: () => loaded, step: () => stepped };
    const run = await runTrial({ driver: answered, checker, signal }, trial);
    // After a fault on load the step's answer is not judged, but it may still have been the end of the engine.
    if ((await stepped) instanceof Breakdown || run.breakdown) {
      unexplained = run.breakdown && { run, trial };
      await driver.restart();
      break;
    }
    waiting.shift();
    await record(trial, run);
  }

  // An engine that dies or hangs may take unsent replies with it, so the blame is laid one trial at a time.
  for (const trial of waiting) {
    if (yieldTimer.due) await yieldTimer.pause();
    if (!isWanted(trial)) continue;
    const run = await runTrial(search, trial);
    if (run.breakdown) unexplained = undefined;
    await record(trial, run);
  }
  if (!unexplained) return;
  // It did not happen again, but it did happen.
  tally.countFaults(unexplained.run, unexplained.trial.found);
  await search.recover(unexplained.run);
}
