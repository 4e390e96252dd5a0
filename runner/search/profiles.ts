/**
 * Long and large runs. A profile pushes one dimension far, such as the edges into a node or the depth of a list. A unit
 * of work is one profile, whose sizes are tried from the smallest up. A correct engine may be quadratic or cubic, so a
 * profile stops growing when the next size would take too long, and its `Reach` says how far it got. But if the user
 * gave its bound, or `--strict`, it waits for the engine.
 */

import type { Chooser, Run } from "../../generators/random/runs.js";
import { DIMENSIONS } from "../../generators/stress/dimensions.js";
import { PROFILES, type Profile } from "../../generators/stress/profiles.js";
import { describeLimits, fits } from "../../model/formats/capabilities.js";
import { Checker } from "../../properties/checker.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import type { Reach } from "../../reports/report.js";
import { Outgrown } from "../../support/errors.js";
import { CaseRun, foundBy } from "../run/case-run.js";
import type { Harness } from "../run/checked-run.js";
import { patienceFor } from "./plan.js";
import { type Search, STREAM } from "./search.js";

/** The profiles are run once for every so many of `--runs`, and at least once. */
const RUNS_PER_ROUND = 3000;

/**
 * A random run may fall short of the size that it was asked for. The last size gets up to this many more runs to reach
 * it.
 */
const FURTHER_RUNS = 50;

/** A size above this gets fewer runs, in proportion. */
const FEWER_RUNS_ABOVE = 1200;

/**
 * A graph of more nodes keeps its short labels by default. Long ones would make it slow to send, and show nothing more.
 */
const MOST_WITH_REAL_LABELS = 300;

/** The seconds that an engine may spend. They grow in proportion if `--reply-timeout` is raised. */
const BUDGET = {
  /** On the runs of one size: this much, and more for each step and each node. A linear engine needs a fraction of it. */
  size: 3,
  step: 500e-6,
  node: 30e-6,
  /** The most that one reply at the next size may be predicted to take, if reply times grow about as the size does. */
  linearReply: 7.5,
  /** The same, if they grow faster. */
  steepReply: 2,
};

export async function searchProfiles(search: Search): Promise<void> {
  const { plan, tally } = search;
  const units = Math.max(1, Math.ceil(plan.runs / RUNS_PER_ROUND)) * PROFILES.length;
  for (let unit = 0; unit < units; unit++) {
    const profile = PROFILES[unit % PROFILES.length];
    const bound = plan[profile.dimension] ?? 0;
    const hasSteps = profile.needs ? search.ops.includes(profile.needs) : search.ops.length > 0;
    if (bound === 0 || !hasSteps || !search.owns(unit) || profile.sizes(bound).length === 0) continue;
    search.stage = { phase: "long and large runs", left: units - unit };
    if (plan.oracle !== "fast") tally.note("long and large runs were checked with the fast oracle");
    const reach: Reach = { dimension: profile.name, bound: profile.sizes(bound).at(-1) ?? 0, reached: 0, steps: 0 };
    tally.counts.reach = [...(tally.counts.reach ?? []), reach];
    reach.stopped = await new ProfileSearch(search, profile, unit, reach).upTo(bound);
  }
}

class ProfileSearch {
  private readonly harness: Harness;
  /** The factor on `BUDGET`. */
  private readonly patience: number;
  /** For each size so far, the engine's slowest reply. */
  private readonly slowest: number[] = [];

  constructor(
    private readonly search: Search,
    private readonly profile: Profile,
    private readonly unit: number,
    private readonly reach: Reach,
  ) {
    const { driver, signal, yieldTimer, plan } = search;
    this.harness = { driver, signal, yieldTimer, checker: new Checker(fastDominance), inFull: plan.everyState };
    this.patience = patienceFor(plan, profile.dimension);
  }

  /** Gives the reason for stopping short, if there is one. */
  async upTo(bound: number): Promise<Reach["stopped"]> {
    const { profile } = this;
    const { nodes = Number.POSITIVE_INFINITY, arity = Number.POSITIVE_INFINITY } = this.search.space.limits;
    const largest = Math.min(bound, profile.largestSizeFor(nodes), profile.dimension === "maxArity" ? arity : bound);
    // A bound below the default has fewer runs, in proportion.
    const runs = Math.ceil(profile.runs * Math.min(1, bound / DIMENSIONS[profile.dimension]));
    for (const size of largest > 0 ? profile.sizes(largest) : []) {
      const stopped = this.wouldBeSlow()
        ? "slow"
        : await this.runSize(size, Math.ceil(runs * Math.min(1, FEWER_RUNS_ABOVE / size)));
      if (stopped) return stopped;
    }
    return describeLimits(this.search.space.limits) ? "limits" : undefined;
  }

  /**
   * Predicts the slowest reply at the next size, from how it grew over the last three sizes. Each size is twice the one
   * before, so a `growth` of 2 is linear and one of 8 is cubic.
   */
  private wouldBeSlow(): boolean {
    const [early, , last] = this.slowest.slice(-3);
    if (last === undefined) return false;
    const growth = Math.min(8, Math.max(2, Math.sqrt(last / early) || 0));
    return last * growth > this.patience * (growth > 3 ? BUDGET.steepReply : BUDGET.linearReply);
  }

  /** The seconds that the engine took over a run, less what `BUDGET` allows for its steps and nodes. */
  private excessOf({ seconds, steps, nodesSummed }: CaseRun): number {
    return seconds.total / this.patience - BUDGET.step * steps - BUDGET.node * nodesSummed;
  }

  private runNumbered(number: number, size: number): Run {
    const { search, profile, unit } = this;
    const run = profile.run(search.randomFor(STREAM.profiles, unit, size, number), search.space, size);
    const { labels = run.graph.size > MOST_WITH_REAL_LABELS ? "own" : undefined } = profile;
    // "counting" makes a new label at every use, and an engine with a fixed capacity for nodes may have one for labels.
    const isTooMany = labels === "counting" && search.space.limits.nodes !== undefined;
    return labels === "own" || isTooMany ? run : search.withRealLabels(run, [unit, size, number], labels);
  }

  /** Makes the runs of one size. It gives the reason for going no further, if there is one. */
  private async runSize(size: number, runs: number): Promise<Reach["stopped"]> {
    const { search, profile, reach, unit } = this;
    const usualReply = this.slowest.at(-1) ?? 0;
    let secondsLeft = BUDGET.size;
    let slowest = 0;
    const isBoundMissed = (): boolean => size === reach.bound && reach.reached < size;
    for (let number = 0; number < runs + (isBoundMissed() ? FURTHER_RUNS : 0); number++) {
      if (secondsLeft < 0) return "slow";
      const { graph, choose } = this.runNumbered(number, size);
      if (!fits(graph, search.space.limits)) continue;
      const run = new CaseRun(this.harness, graph, { usualReply });
      let isCut = false;
      const measured: Chooser = (state, last) => {
        const count = run.steps;
        if (last) reach.reached = Math.max(reach.reached, Math.min(reach.bound, profile.measure(last, count, size)));
        const step = choose(state, last);
        // A run of a few steps is always finished: its last may be the one that matters.
        isCut = step !== undefined && count >= 4 && this.excessOf(run) > secondsLeft;
        return isCut ? undefined : step;
      };
      try {
        await run.follow(measured);
      } catch (error) {
        if (!(error instanceof Outgrown)) throw error;
        isCut = true;
      } finally {
        reach.steps += run.steps;
        // A short run ranks by its nodes, which are fewer than 1,000. So a failure here ranks after all of those, and
        // then by the work that it takes to show it.
        search.tally.countRun(
          run,
          foundBy("random", [1000 + graph.size + run.nodesSummed, unit], `the profile of ${profile.name}`),
        );
      }
      await search.recover(run);
      if (run.faults.length > 0) return "failure";
      if (isCut) return "slow";
      secondsLeft -= this.excessOf(run);
      slowest = Math.max(slowest, run.seconds.slowest);
    }
    this.slowest.push(slowest);
    return undefined;
  }
}
