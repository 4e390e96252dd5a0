/** The exhaustive search: every step on every small graph, from every start attribute. */
import { graphs, setAttribute, startBatches } from "../../generators/exhaustive/cases.js";
import { countGraphs, passesOf } from "../../generators/exhaustive/passes.js";
import type { Attribute } from "../../generators/starts.js";
import { fits, staysWithin } from "../../model/formats/capabilities.js";
import { keepFaults } from "../run/count.js";
import { foundBy } from "../run/finding.js";
import { BatchChecker } from "./batch-checker.js";
import type { Search } from "./search.js";
import { runTrial, runTrials, type Trial } from "./trials.js";

/**
 * A unit of work is one graph. But the first so many graphs differ too much in cost to be shared out evenly, so every
 * worker visits each of those, and there a unit is one step.
 */
const SPLIT_BY_STEP = 1000;

/** How many trials are gathered before they are run, so that their requests can be sent ahead of the replies. */
const WINDOW = 256;

export async function searchExhaustively(search: Search): Promise<void> {
  const { plan } = search;
  const { driver, tally, yieldTimer } = search.harness;
  const { limits, features } = search.space;
  const { counts } = tally;
  const rows = Array.from({ length: plan.nodes }, (_, i) => ({ nodes: i + 1, graphs: 0, states: 0, steps: 0 }));
  counts.exhaustive = rows;
  const batches = driver.direct && plan.oracle === "fast" ? new BatchChecker(driver.direct, tally) : undefined;
  const queue: Trial[] = [];
  const passes = passesOf(plan, search.ops, features);
  const total = countGraphs(passes);
  let [graphNumber, stepNumber] = [-1, -1];

  for (const { feature, shapes, families } of passes) {
    for (const shape of graphs(shapes, () => ++graphNumber < SPLIT_BY_STEP || search.owns(graphNumber))) {
      if (search.ops.length === 0) return;
      search.stage = { phase: "small cases", left: total && total - graphNumber };
      if (!fits(shape, limits)) continue;
      const row = rows[shape.size - 1];
      const isSplit = graphNumber < SPLIT_BY_STEP;
      // A graph is counted once: by its owner, and not again in the pass for a feature.
      const isCounted = !feature && search.owns(graphNumber);
      const count = (steps: number): void => {
        if (!feature) row.steps += steps;
        else counts.featureSteps = { ...counts.featureSteps, [feature]: (counts.featureSteps?.[feature] ?? 0) + steps };
      };
      if (isCounted) row.graphs++;
      for (const starts of startBatches(shape, plan.start)) {
        if (isCounted) row.states += starts.length;
        if (yieldTimer.due) await yieldTimer.pause();
        for (const family of families(shape, starts)) {
          if (yieldTimer.due) await yieldTimer.pause();
          if ((isSplit && !search.owns(++stepNumber)) || !search.ops.includes(family.step.op)) continue;
          const trialOf = (start: Attribute): Trial => {
            const found = foundBy("exhaustive", [graphNumber, isSplit ? stepNumber : 0]);
            return { graph: setAttribute(family.graph.copy(), start), step: family.step, found, count };
          };
          if (batches) {
            count(family.starts.length);
            // A batch keeps no evidence, so a start that fails in a new way is run again as a trial.
            for (const trial of batches.check(family).map(trialOf))
              keepFaults(await runTrial(search.harness, trial), trial.found);
          } else {
            queue.push(...family.starts.map(trialOf).filter(({ graph, step }) => staysWithin(graph, step, limits)));
            while (queue.length >= WINDOW) await runTrials(search, queue.splice(0, WINDOW));
          }
        }
      }
    }
  }
  await runTrials(search, queue);
}
