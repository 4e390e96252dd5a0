/** The random search. A unit of work is one short run, which depends on the seed and its own number alone. */
import { shortRun } from "../../generators/random/runs.js";
import { fits } from "../../model/formats/capabilities.js";
import { isImmediate } from "../../properties/precision.js";
import { runCase } from "../run/case-run.js";
import { foundBy } from "../run/finding.js";
import { sizesFor } from "./plan.js";
import type { Phase } from "./rounds.js";
import type { Search } from "./search.js";

export function randomPhase(search: Search): Phase {
  const { engine, runs } = search.plan;
  const { small } = sizesFor(engine);
  return ({ above, upTo }) => searchRuns(search, above * small.runs, Math.min(runs, upTo * small.runs));
}

async function searchRuns(search: Search, first: number, end: number): Promise<void> {
  const { tally, yieldTimer } = search.harness;
  for (let unit = first; unit < end && search.ops.length > 0; unit++) {
    if (!search.owns(unit)) continue;
    search.stage = { phase: "random runs", left: end - unit };
    if (yieldTimer.due) await yieldTimer.pause();
    const { graph, choose } = search.withRealLabels(shortRun(search.randomFor(unit), search.space), [unit]);
    if (!fits(graph, search.space.limits)) continue;
    // Precision is measured only from immediate dominators, so that any loss is the engine's doing.
    const run = await runCase(search.harness, graph, choose, isImmediate(graph) ? { precision: "measured" } : {});
    tally.counts.random.runs++;
    tally.counts.random.steps += run.steps;
    await search.record(run, foundBy("random", [graph.size, unit]));
  }
}
