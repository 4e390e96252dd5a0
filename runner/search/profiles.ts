/** The profiles, as scaled runs: random cases that are long or large in one dimension. A unit of work is one profile. */
import type { Chooser, Run } from "../../generators/random/runs.js";
import { DIMENSIONS } from "../../generators/stress/dimensions.js";
import { PROFILES, type Profile } from "../../generators/stress/profiles.js";
import { describeLimits, fits } from "../../model/formats/capabilities.js";
import { CaseRun } from "../run/case-run.js";
import { countRun } from "../run/count.js";
import { foundBy } from "../run/finding.js";
import type { Runs, ScaledRun, SizeStage, Taken } from "./scaled.js";
import { type Search, STREAM } from "./search.js";

/** The profiles are run once for every so many of `--runs`, and at least once. */
const RUNS_PER_SET = 3000;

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

/** A linear engine needs a fraction of this. */
const RATE = { step: 500e-6, node: 30e-6 };

/** A run of no more steps is always finished, since its last may be the one that matters. */
const FEW_STEPS = 4;

export function* profilesOf(search: Search): Generator<ScaledRun> {
  const { plan } = search;
  const units = Math.max(1, Math.ceil(plan.runs / RUNS_PER_SET)) * PROFILES.length;
  for (let unit = 0; unit < units; unit++) {
    const profile = PROFILES[unit % PROFILES.length];
    const { name, dimension, needs } = profile;
    const asked = plan[dimension] ?? 0;
    const bound = asked > 0 ? profile.sizes(asked).at(-1) : undefined;
    const hasSteps = needs ? search.ops.includes(needs) : search.ops.length > 0;
    if (bound === undefined || !hasSteps || !search.owns(unit)) continue;

    const { limits } = search.space;
    const { nodes = Number.POSITIVE_INFINITY, arity = Number.POSITIVE_INFINITY } = limits;
    const largest = Math.min(asked, profile.largestSizeFor(nodes), dimension === "maxArity" ? arity : asked);
    // A bound below the default has fewer runs, in proportion.
    const runs = Math.ceil(profile.runs * Math.min(1, asked / DIMENSIONS[dimension].bound));
    yield {
      name,
      dimension,
      unit,
      left: units - unit,
      bound,
      sizes: largest > 0 ? profile.sizes(largest) : [],
      small: profile.sizes(asked).findLast((size) => size <= profile.small) ?? profile.small,
      isLimited: describeLimits(limits) !== "",
      rate: () => RATE,
      runs: (stage) => runsOf({ search, profile, unit }, stage, runs),
    };
  }
}

interface Unit {
  search: Search;
  profile: Profile;
  unit: number;
}

function* runsOf(of: Unit, stage: SizeStage, usualRuns: number): Runs {
  const { size, reach } = stage;
  const runs = Math.ceil(usualRuns * Math.min(1, FEWER_RUNS_ABOVE / size));
  const isBoundMissed = (): boolean => size === reach.bound && reach.reached < size;
  for (let number = 0; number < runs + (isBoundMissed() ? FURTHER_RUNS : 0); number++) {
    const run = runNumbered(of, number, size);
    if (fits(run.graph, of.search.space.limits)) yield () => take(of, stage, run);
  }
}

function runNumbered({ search, profile, unit }: Unit, number: number, size: number): Run {
  const run = profile.run(search.randomFor(STREAM.profiles, unit, size, number), search.space, size);
  const { labels = run.graph.size > MOST_WITH_REAL_LABELS ? "own" : undefined } = profile;
  // "counting" makes a new label at every use, and an engine with a fixed capacity for nodes may have one for labels.
  const isTooMany = labels === "counting" && search.space.limits.nodes !== undefined;
  return labels === "own" || isTooMany ? run : search.withRealLabels(run, [unit, size, number], labels);
}

async function take({ profile, unit }: Unit, stage: SizeStage, { graph, choose }: Run): Promise<Taken> {
  const { size, harness, reach, usualReply } = stage;
  const run = new CaseRun(harness, graph, { usualReply });
  let isCut = false;
  const measured: Chooser = (state, last) => {
    if (last) reach.reached = Math.max(reach.reached, Math.min(reach.bound, profile.measure(last, run.steps, size)));
    const step = choose(state, last);
    isCut = step !== undefined && run.steps >= FEW_STEPS && harness.budget.isSpent;
    return isCut ? undefined : step;
  };
  try {
    await run.follow(measured);
    return { run, isCut };
  } finally {
    // A short run ranks by its nodes, which are fewer than 1,000. So a failure here ranks after all of those, and
    // then by the work that it takes to show it.
    const rank = [1000 + graph.size + run.nodesSummed, unit];
    countRun(run, foundBy("random", rank, `the profile of ${profile.name}`));
  }
}
