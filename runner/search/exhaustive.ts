/** The exhaustive search. */
import { families, graphs, setAttribute, startBatches } from "../../generators/exhaustive.js";
import type { Attribute } from "../../generators/starts.js";
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { Breakdown } from "../drivers/driver.js";
import { foundBy, inOrder, type Play, play } from "../play.js";
import type { Counterexample, Counts } from "../result.js";
import type { Search } from "./search.js";
import { Sweeper } from "./sweeper.js";

interface Trial {
  graph: FlatGraph;
  step: FlatStep;
  found: Counterexample["found"];
  row: Counts["exhaustive"][number];
}

/** A unit of work is one graph. The first few differ too much to share out evenly, so there it is one step. */
const SPLIT_BY_STEP = 1000;

/** Trials sent ahead to an engine that takes them. */
const WINDOW = 64;

export async function searchExhaustively(search: Search): Promise<void> {
  const { plan, driver, tally, pacer, ops } = search;
  const rows = Array.from({ length: plan.nodes }, (_, i) => ({ nodes: i + 1, graphs: 0, states: 0, steps: 0 }));
  tally.counts.exhaustive = rows;
  const sweeper = driver.direct && plan.oracle === "fast" ? new Sweeper(driver.direct, tally) : undefined;
  const queue: Trial[] = [];
  let [graphNumber, stepNumber] = [-1, -1];

  for (const shape of graphs(plan, () => ++graphNumber < SPLIT_BY_STEP || search.owns(graphNumber))) {
    if (search.ops.length === 0) return;
    const row = rows[shape.size - 1];
    const counted = Number(search.owns(graphNumber));
    row.graphs += counted;
    for (const starts of startBatches(shape, plan.start)) {
      row.states += counted * starts.length;
      if (pacer.due) await pacer.pause();
      for (const family of families(shape, starts, ops, plan)) {
        if (pacer.due) await pacer.pause();
        const isSplit = graphNumber < SPLIT_BY_STEP;
        if ((isSplit && !search.owns(++stepNumber)) || !search.ops.includes(family.step.op)) continue;
        const trialOf = (start: Attribute): Trial => {
          const found = foundBy("exhaustive", [graphNumber, isSplit ? stepNumber : 0]);
          return { graph: setAttribute(family.graph.copy(), start), step: family.step, found, row };
        };
        if (sweeper) {
          row.steps += starts.length;
          // The sweep only counts. A failure of a new kind is played again, for its evidence.
          for (const trial of sweeper.sweep(family).map(trialOf))
            tally.keep(await playAlone(search, trial), trial.found);
        } else {
          queue.push(...starts.map(trialOf));
          while (queue.length >= WINDOW) await playAll(search, queue.splice(0, WINDOW));
        }
      }
    }
  }
  await playAll(search, queue);
}

function playAlone(search: Search, { graph, step }: Trial): Promise<Play> {
  return play(search, graph, inOrder([step]));
}

async function playAll(search: Search, trials: readonly Trial[]): Promise<void> {
  const isWanted = (trial: Trial): boolean => search.ops.includes(trial.step.op);
  const record = (trial: Trial, played: Play): Promise<void> => {
    trial.row.steps += played.outcomes.length;
    return search.record(played, trial.found);
  };

  const { driver, referee, signal } = search;
  const wanted = trials.filter(isWanted);
  const sent = driver.pipelined ? wanted.map(({ graph, step }) => [driver.load(graph), driver.step(step)]) : [];
  let done = 0;
  let broken: Play | undefined;
  for (const [loaded, stepped] of sent) {
    const answered = { name: driver.name, load: () => loaded, step: () => stepped };
    const played = await play({ driver: answered, referee, signal }, wanted[done].graph, inOrder([wanted[done].step]));
    // After a fault on load the step's answer was not looked at, though it may have been the end of the engine.
    const lost = played.outcomes.length === 0 && !played.breakdown && (await stepped) instanceof Breakdown;
    if (played.breakdown && !played.breakdown.kind.endsWith("-hang")) {
      broken = played;
      await driver.restart();
      break;
    }
    await record(wanted[done++], played);
    if (lost) await driver.restart();
    if (lost || played.breakdown) break;
  }

  // A dying engine may take unsent replies with it, so the blame for a breakdown is settled one trial at a time.
  const suspect = wanted[done];
  for (const trial of wanted.slice(done)) {
    if (search.pacer.due) await search.pacer.pause();
    if (!isWanted(trial)) continue;
    const played = await playAlone(search, trial);
    if (played.breakdown) broken = undefined;
    await record(trial, played);
  }
  if (!broken) return;
  for (const { kind } of broken.faults) search.tally.countFailure(kind);
  search.tally.keep(broken, suspect.found);
  await search.recover(broken);
}
