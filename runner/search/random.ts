/** The random search. A unit of work is one scenario, which depends on the seed and its own number alone. */
import { sample } from "fast-check";
import { scenarioArbitrary } from "../../generators/random/arbitraries.js";
import { DEFAULT_GRAPH_OPTIONS } from "../../generators/random/graphs.js";
import { RandomSource, scramble } from "../../generators/random/source.js";
import { randomStep } from "../../generators/random/steps.js";
import { toFlat } from "../../model/convert.js";
import type { Op } from "../../model/data.js";
import { type CaseRun, foundBy, type Harness, runCase } from "../case-run.js";
import type { Bounds } from "./plan.js";
import type { Search } from "./search.js";

export async function searchRandomly(search: Search): Promise<void> {
  const { plan, tally, yieldTimer } = search;
  for (let unit = 0; unit < plan.runs && search.ops.length > 0; unit++) {
    if (!search.owns(unit)) continue;
    if (yieldTimer.due) await yieldTimer.pause();
    const run = await runScenario(search, plan, search.ops, unit);
    tally.counts.random.runs++;
    tally.counts.random.steps += run.outcomes.length;
    await search.record(run, foundBy("random", [run.start.size, unit]));
  }
}

export function runScenario(
  harness: Harness,
  { seed, start, cyclic }: Pick<Bounds, "seed" | "start" | "cyclic">,
  ops: readonly Op[],
  unit: number,
): Promise<CaseRun> {
  const scenarios = scenarioArbitrary({ start, cyclic, only: ops.length === 1 ? ops[0] : undefined });
  const runSeed = scramble(scramble(seed ^ scramble(seed / 2 ** 32)) + unit);
  const [{ graph, seeds }] = sample(scenarios, { seed: runSeed, numRuns: 1 });
  const options = { ops, cyclic, maxArity: DEFAULT_GRAPH_OPTIONS.maxArity };
  return runCase(harness, toFlat(graph), (state, last) => {
    const stepSeed = seeds.shift();
    return stepSeed === undefined ? undefined : randomStep(RandomSource.seeded(stepSeed), state, options, last);
  });
}
