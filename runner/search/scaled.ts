/**
 * A scaled run pushes one dimension far, such as the edges into a node or the steps of a loop. Its sizes are tried from
 * the smallest up. A correct engine may be quadratic or cubic, so each size has a time budget, and the run's `Reach`
 * says how far it got. But if the user gave its bound, or `--strict`, it waits for the engine.
 */
import type { Dimension } from "../../generators/stress/dimensions.js";
import { describeLimits } from "../../model/formats/capabilities.js";
import type { Reach } from "../../reports/report.js";
import { Outgrown } from "../../support/errors.js";
import { DEFAULT_REPLY_TIMEOUT } from "../../support/limits.js";
import type { Driver } from "../drivers/driver.js";
import type { CheckedRun } from "../run/checked-run.js";
import type { Harness } from "../run/harness.js";
import { type Rate, TimeBudget } from "../run/time-budget.js";
import { isGiven, isKeptSmall } from "./plan.js";
import { isIn, type Phase, type Round } from "./rounds.js";
import type { Search, Stage } from "./search.js";

export interface ScaledRun {
  name: string;
  dimension: Dimension;
  /** Its number in its phase. */
  unit: number;
  /** How many come after it in its phase, itself included. */
  left: number;
  bound: number;
  sizes: number[];
  /** The largest size of the first round. */
  small: number;
  /** Whether the engine's declared limits may have made it smaller. */
  isLimited?: boolean;
  /** Whether each size gets a fresh engine, and leaves one. Its failures then need no history, and it is in no other's. */
  isIsolated?: boolean;
  rate(size: number): Rate;
  runs(stage: SizeStage): Runs;
}

/** Each run is taken only if there is time left for it. */
export type Runs = Iterable<() => Promise<Taken>>;

/** One size of a scaled run. Its runs raise `reach.reached`. */
export interface SizeStage {
  size: number;
  harness: Harness<Driver> & { budget: TimeBudget };
  reach: Reach;
  /** The seconds of the slowest reply at the size before. */
  usualReply: number;
}

/** The last checked run, if it failed or may have, and whether the time budget cut it short. */
export interface Taken {
  run: CheckedRun | undefined;
  isCut: boolean;
}

/** The seconds that one reply at the next size may be predicted to take: if times grow about as sizes do, and if faster. */
const SLOWEST_REPLY = { linear: 7.5, steep: 2 };

/** How far a scaled run has come. */
interface Climb {
  reach: Reach;
  /** The seconds of the slowest reply at each size that is done. */
  slowestReplies: number[];
}

/** `listOf` is asked again in each round, since the search may have given up on a kind of step. */
export function scaledPhase(search: Search, phase: Stage["phase"], listOf: (of: Search) => Iterable<ScaledRun>): Phase {
  const { counts } = search.tally;
  const climbs = new Map<number, Climb>();
  const begin = ({ unit, name, bound }: ScaledRun): Climb => {
    const climb = { reach: { dimension: name, bound, reached: 0, steps: 0 }, slowestReplies: [] };
    climbs.set(unit, climb);
    counts.reach = [...(counts.reach ?? []), climb.reach];
    return climb;
  };
  return async (round) => {
    for (const whole of listOf(search)) {
      const scaled = isKeptSmall(search.plan, whole.dimension) ? firstRoundOf(whole) : whole;
      search.stage = { phase, left: scaled.left };
      const climb = climbs.get(scaled.unit) ?? begin(scaled);
      climb.reach.stopped ??= await runSizes(search, scaled, climb, round);
    }
  };
}

function firstRoundOf(scaled: ScaledRun): ScaledRun {
  const { bound, sizes, small } = scaled;
  return { ...scaled, bound: Math.min(bound, small), sizes: sizes.filter((size) => size <= small) };
}

/** Gives the reason for stopping short, if there is one. */
async function runSizes(search: Search, scaled: ScaledRun, climb: Climb, round: Round): Promise<Reach["stopped"]> {
  const { plan, driver } = search;
  const { reach, slowestReplies } = climb;
  const mustBeReached = plan.strict || isGiven(plan, scaled.dimension);
  const slack = mustBeReached ? Number.POSITIVE_INFINITY : Math.max(1, plan.replyTimeout / DEFAULT_REPLY_TIMEOUT);
  const isolate = async (): Promise<unknown> => scaled.isIsolated && driver.condition !== "fresh" && driver.restart();
  for (const size of scaled.sizes.filter((each) => isIn(round, each, scaled.small))) {
    if (wouldBeSlow(slowestReplies, slack)) return "slow";
    const budget = new TimeBudget(scaled.rate(size), slack);
    const stage = { size, reach, harness: { ...search.harness, budget }, usualReply: slowestReplies.at(-1) ?? 0 };
    await isolate();
    const stopped = await runSize(search, scaled, stage);
    await isolate();
    if (stopped) return stopped;
    slowestReplies.push(budget.slowestReply);
  }
  const isDone = slowestReplies.length === scaled.sizes.length;
  return isDone && scaled.isLimited ? "limits" : undefined;
}

async function runSize(search: Search, scaled: ScaledRun, stage: SizeStage): Promise<Reach["stopped"]> {
  const { budget } = stage.harness;
  try {
    for (const take of scaled.runs(stage)) {
      if (budget.isSpent) return "slow";
      const { run, isCut } = await take();
      await search.recover(run);
      if (run && run.faults.length > 0) return "failure";
      if (isCut) return "slow";
    }
    return undefined;
  } catch (error) {
    if (!(error instanceof Outgrown)) throw error;
    const isPastLimits = search.driver.condition !== "broken" && describeLimits(search.space.limits) !== "";
    await search.recover();
    return isPastLimits ? "limits" : "slow";
  } finally {
    stage.reach.steps += budget.steps;
  }
}

/**
 * Predicts the slowest reply at the next size, from how it grew over the last three sizes. Each size is twice the one
 * before, so a `growth` of 2 is linear and one of 8 is cubic.
 */
function wouldBeSlow(slowestReplies: readonly number[], slack: number): boolean {
  const [early, , last] = slowestReplies.slice(-3);
  if (last === undefined) return false;
  const growth = Math.min(8, Math.max(2, Math.sqrt(last / early) || 0));
  return last * growth > slack * (growth > 3 ? SLOWEST_REPLY.steep : SLOWEST_REPLY.linear);
}
