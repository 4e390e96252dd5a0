/** The random search. A unit of work is one scenario, which depends on the seed and its own number alone. */
import { sample } from "fast-check";
import { scenarioArbitrary } from "../../generators/random/arbitraries.js";
import { DEFAULT_GRAPH_OPTIONS } from "../../generators/random/graphs.js";
import { Dice, scramble } from "../../generators/random/source.js";
import { randomStep } from "../../generators/random/steps.js";
import { toFlat } from "../../model/convert.js";
import type { Op } from "../../model/data.js";
import { foundBy, type Play, play, type Table } from "../case-run.js";
import type { Bounds } from "./plan.js";
import type { Search } from "./search.js";

export async function searchRandomly(search: Search): Promise<void> {
  const { plan, tally, pacer } = search;
  for (let run = 0; run < plan.runs && search.ops.length > 0; run++) {
    if (!search.owns(run)) continue;
    if (pacer.due) await pacer.pause();
    const played = await playRandomRun(search, plan, search.ops, run);
    tally.counts.random.runs++;
    tally.counts.random.steps += played.outcomes.length;
    await search.record(played, foundBy("random", [played.start.size, run]));
  }
}

export function playRandomRun(
  table: Table,
  { seed, start, cyclic }: Pick<Bounds, "seed" | "start" | "cyclic">,
  ops: readonly Op[],
  run: number,
): Promise<Play> {
  const scenarios = scenarioArbitrary({ start, cyclic, only: ops.length === 1 ? ops[0] : undefined });
  const runSeed = scramble(scramble(seed ^ scramble(seed / 2 ** 32)) + run);
  const [{ graph, seeds }] = sample(scenarios, { seed: runSeed, numRuns: 1 });
  const options = { ops, cyclic, maxArity: DEFAULT_GRAPH_OPTIONS.maxArity };
  return play(table, toFlat(graph), (state, last) => {
    const stepSeed = seeds.shift();
    return stepSeed === undefined ? undefined : randomStep(Dice.seeded(stepSeed), state, options, last);
  });
}
