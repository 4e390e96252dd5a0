/** The exhaustive search: every step on every small graph, from every start attribute. */
import { type Family, graphsOfSize, setAttribute, startBatches } from "../../generators/exhaustive/cases.js";
import { type Pass, passesOf } from "../../generators/exhaustive/passes.js";
import { countShapes } from "../../generators/exhaustive/shapes.js";
import type { Attribute } from "../../generators/starts.js";
import { fits, staysWithin } from "../../model/formats/capabilities.js";
import type { FlatGraph } from "../../model/graph.js";
import { keepFaults } from "../run/count.js";
import { foundBy } from "../run/finding.js";
import { BatchChecker } from "./batch-checker.js";
import { isKeptSmall, sizesFor } from "./plan.js";
import { isIn, type Phase, type Round } from "./rounds.js";
import type { Search } from "./search.js";
import { runTrial, runTrials, type Trial } from "./trials.js";

/**
 * A unit of work is one graph. But the first so many graphs of a pass differ too much in cost to be shared out evenly, so
 * every worker visits each of those, and there a unit is one step.
 */
const SPLIT_BY_STEP = 1000;

/** How many trials are gathered before they are run, so that their requests can be sent ahead of the replies. */
const WINDOW = 256;

/** Each further node makes about this many times as many cases. */
const CASES_PER_NODE = 50;

export function exhaustivePhase(search: Search): Phase {
  const { plan, ops, space, tally } = search;
  const rows = Array.from({ length: plan.nodes }, (_, i) => ({ nodes: i + 1, graphs: 0, states: 0, steps: 0 }));
  tally.counts.exhaustive = rows;
  const passes = passesOf(plan, ops, space.features).map((pass, index) => new PassSearch(search, pass, index));
  return async (round) => {
    for (const pass of passes) await pass.run(round);
  };
}

class PassSearch {
  private readonly batches: BatchChecker | undefined;
  private readonly queue: Trial[] = [];
  private graphNumber = -1;
  private stepNumber = -1;

  /** The failures of a pass rank before those of every pass with a higher `index`. */
  constructor(
    private readonly search: Search,
    private readonly pass: Pass,
    private readonly index: number,
  ) {
    const { driver, plan, tally } = search;
    this.batches = driver.direct && plan.oracle === "fast" ? new BatchChecker(driver.direct, tally) : undefined;
  }

  async run(round: Round): Promise<void> {
    const { search, pass } = this;
    const { limits } = search.space;
    const sizes = this.sizesIn(round);
    const count = countShapes(sizes, pass.shapes);
    const last = count && this.graphNumber + count;
    const wants = (): boolean => ++this.graphNumber < SPLIT_BY_STEP || search.owns(this.graphNumber);
    for (const size of sizes) {
      for (const shape of graphsOfSize(size, pass.shapes, wants)) {
        if (search.ops.length === 0) return;
        search.stage = { phase: "small cases", left: last && last + 1 - this.graphNumber };
        if (fits(shape, limits)) await this.searchGraph(shape);
      }
    }
    await runTrials(search, this.queue.splice(0));
  }

  /** The numbers of nodes that fall to a round. Cycles add about as many cases as a further node does. */
  private sizesIn(round: Round): number[] {
    const { feature, shapes } = this.pass;
    const { plan } = this.search;
    const small = sizesFor(plan.engine).small.nodes - (feature === "cycles" ? 1 : 0);
    const most = isKeptSmall(plan, "nodes") ? Math.min(small, shapes.nodes) : shapes.nodes;
    const all = Array.from({ length: most }, (_, i) => i + 1);
    return all.filter((nodes) => isIn(round, CASES_PER_NODE ** nodes, CASES_PER_NODE ** small));
  }

  private async searchGraph(shape: FlatGraph): Promise<void> {
    const { search, pass, batches, queue, graphNumber } = this;
    const { harness, plan } = search;
    const { tally, yieldTimer } = harness;
    const { limits } = search.space;
    const { feature } = pass;
    const { counts } = tally;
    const row = counts.exhaustive[shape.size - 1];
    const isSplit = graphNumber < SPLIT_BY_STEP;
    // A graph is counted once: by its owner, and not again in the pass for a feature.
    const isCounted = !feature && search.owns(graphNumber);
    const count = (steps: number): void => {
      if (!feature) row.steps += steps;
      else counts.featureSteps = { ...counts.featureSteps, [feature]: (counts.featureSteps?.[feature] ?? 0) + steps };
    };
    const trialOf = ({ graph, step }: Family, start: Attribute): Trial => {
      const found = foundBy("exhaustive", [this.index, graphNumber, isSplit ? this.stepNumber : 0]);
      return { graph: setAttribute(graph.copy(), start), step, found, count };
    };
    if (isCounted) row.graphs++;
    for (const starts of startBatches(shape, plan.start)) {
      if (isCounted) row.states += starts.length;
      if (yieldTimer.due) await yieldTimer.pause();
      for (const family of pass.families(shape, starts)) {
        if (yieldTimer.due) await yieldTimer.pause();
        if ((isSplit && !search.owns(++this.stepNumber)) || !search.ops.includes(family.step.op)) continue;
        if (batches) {
          count(family.starts.length);
          // A batch keeps no evidence, so a start that fails in a new way is run again as a trial.
          for (const trial of batches.check(family).map((start) => trialOf(family, start)))
            keepFaults(await runTrial(harness, trial), trial.found);
        } else {
          const trials = family.starts.map((start) => trialOf(family, start));
          queue.push(...trials.filter(({ graph, step }) => staysWithin(graph, step, limits)));
          while (queue.length >= WINDOW) await runTrials(search, queue.splice(0, WINDOW));
        }
      }
    }
  }
}
