/** Cases of one step, played in bulk. An engine that allows it is sent them all before any answer is read. */
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import type { Counterexample, Counts } from "../../reports/report.js";
import { inOrder, type Play, play, type Table } from "../case-run.js";
import { Breakdown } from "../drivers/driver.js";
import type { Search } from "./search.js";

export interface Trial {
  graph: FlatGraph;
  step: FlatStep;
  found: Counterexample["found"];
  row: Counts["exhaustive"][number];
}

export function playTrial(table: Table, { graph, step }: Trial): Promise<Play> {
  return play(table, graph, inOrder([step]));
}

export async function playTrials(search: Search, trials: readonly Trial[]): Promise<void> {
  const { driver, referee, signal, tally, pacer } = search;
  const isWanted = (trial: Trial): boolean => search.ops.includes(trial.step.op);
  const record = (trial: Trial, played: Play): Promise<void> => {
    trial.row.steps += played.outcomes.length;
    return search.record(played, trial.found);
  };

  const waiting = trials.filter(isWanted);
  const sent = driver.pipelined ? waiting.map(({ graph, step }) => [driver.load(graph), driver.step(step)]) : [];
  let unexplained: { played: Play; trial: Trial } | undefined;
  for (const [loaded, stepped] of sent) {
    const trial = waiting[0];
    const answered = { name: driver.name, load: () => loaded, step: () => stepped };
    const played = await playTrial({ driver: answered, referee, signal }, trial);
    // After a fault on load the step's answer is not judged, but it may still have been the end of the engine.
    if ((await stepped) instanceof Breakdown || played.breakdown) {
      unexplained = played.breakdown && { played, trial };
      await driver.restart();
      break;
    }
    waiting.shift();
    await record(trial, played);
  }

  // An engine that dies or hangs may take unsent replies with it, so the blame is settled one trial at a time.
  for (const trial of waiting) {
    if (pacer.due) await pacer.pause();
    if (!isWanted(trial)) continue;
    const played = await playTrial(search, trial);
    if (played.breakdown) unexplained = undefined;
    await record(trial, played);
  }
  if (!unexplained) return;
  // It did not happen again, but it did happen.
  tally.countFaults(unexplained.played, unexplained.trial.found);
  await search.recover(unexplained.played);
}
