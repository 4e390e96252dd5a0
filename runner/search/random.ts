/**
 * The short random runs, which fast-check's runner draws. A unit of work is one run, which depends on the seed and its own
 * number alone. A failure is recorded and the runner goes on, since every kind of fault is wanted. Triage shrinks them.
 */
import { gen } from "fast-check";
import { runProperty } from "../../generators/fast-check.js";
import type { Run } from "../../generators/random/runs.js";
import { shortRuns } from "../../generators/random/short-runs.js";
import { seedAt } from "../../generators/random/source.js";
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
  if (first >= end) return;
  let next = first;
  // `gen` draws only when it is asked to, so a run of another worker's costs next to nothing.
  await runProperty(
    gen(),
    async (draw) => {
      const unit = next++;
      if (search.ops.length === 0) return "stop";
      search.stage = { phase: "random runs", left: end - unit };
      await search.harness.yieldTimer.pauseIfDue();
      if (search.owns(unit)) await take(search, draw(shortRuns, search.space), unit);
      return "passes";
    },
    { seed: seedAt(search.plan.seed), path: String(first), numRuns: end - first },
  );
}

async function take(search: Search, drawn: Run, unit: number): Promise<void> {
  const { harness, tally } = search;
  const { graph, choose } = search.withRealLabels(drawn, [unit]);
  if (!fits(graph, search.space.limits)) return;
  // Precision is measured only from immediate dominators, so that any loss is the engine's doing.
  const run = await runCase(harness, graph, choose, isImmediate(graph) ? { precision: "measured" } : {});
  tally.counts.random.runs++;
  tally.counts.random.steps += run.steps;
  await search.record(run, foundBy("random", [graph.size, unit]));
}
