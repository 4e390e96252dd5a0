/**
 * The workloads, as scaled runs: loops and generated programs that do what a running program does. Each has a small
 * size for the first round, a short form, and a full size. Only the local check can afford the full size, so otherwise
 * the user must ask for it.
 */
import type { Goal } from "../../generators/programs/goal.js";
import type { Loop } from "../../generators/stress/loop.js";
import { WORKLOADS } from "../../generators/stress/workloads.js";
import { countRun } from "../run/count.js";
import { type Found, foundBy } from "../run/finding.js";
import { goalNumbered } from "../run/goal-values.js";
import { LoopRun } from "../run/loop-run.js";
import { ProgramRun } from "../run/program-run.js";
import { isGiven } from "./plan.js";
import type { Runs, ScaledRun, SizeStage } from "./scaled.js";
import { type Search, STREAM } from "./search.js";

/** The small size, as a fraction of the short form. */
const SMALL_SHARE = 1 / 5;

/** The seconds that a step may take, up to the short form and at the full size. */
const STEP_SECONDS = { short: 2e-3, full: 400e-6 };

const SHORT_FORM = "under full checks a workload has only its short form, unless its own flag is given";

export function* workloadsOf(search: Search): Generator<ScaledRun> {
  const { plan, driver, harness } = search;
  for (const [unit, workload] of WORKLOADS.entries()) {
    const { dimension, name, ops, feature, share, shortShare, weight = 1 } = workload;
    const { space } = search;
    const full = Math.round(share * (plan[dimension] ?? 0));
    const isTaken = ops.every((op) => space.ops.includes(op)) && (!feature || space.features.includes(feature));
    // The first workload costs as much as the others together, so it is one unit of work and they are another.
    if (full === 0 || !isTaken || !search.owns(Math.min(unit, 1))) continue;
    const short = Math.ceil(shortShare * full);
    const small = Math.ceil(SMALL_SHARE * short);
    const isLocal = driver.declared.changes && !harness.inFull;
    const bound = isLocal || isGiven(plan, dimension) ? full : short;
    if (bound < full && driver.declared.changes) harness.tally.note(SHORT_FORM);
    yield {
      name,
      dimension,
      unit,
      left: WORKLOADS.length - unit,
      bound,
      sizes: [...new Set([small, short, bound])],
      small,
      isIsolated: true,
      rate: (size) => ({ step: weight * (size <= short ? STEP_SECONDS.short : STEP_SECONDS.full), node: 0 }),
      runs(stage) {
        // A failure in a workload ranks after those of every profile.
        const found = foundBy("random", [1e9 + stage.size, unit], `the workload of ${name}`);
        const { size } = stage;
        const goal = (number: number, cyclic: boolean): Goal =>
          goalNumbered(number, plan.seed, cyclic ? ["cycles"] : []);
        if ("programs" in workload) return programRuns(workload.programs(search.space, size, goal), stage, found);
        const random = search.randomFor(STREAM.workloads, unit, size);
        return loopRuns(workload.loops(random, search.space, size), stage, found);
      },
    };
  }
}

function* loopRuns(loops: Iterable<Loop>, { harness, reach }: SizeStage, found: Found): Runs {
  for (const loop of loops) {
    yield async () => {
      const run = new LoopRun(harness, loop.graph, { isSteady: loop.isSteady });
      const isCut = await run.follow(loop.steps(() => run.view)).finally(() => countRun(run, found));
      if (!isCut && run.faults.length === 0) reach.reached = Math.max(reach.reached, loop.size);
      return { run, isCut };
    };
  }
}

function* programRuns(texts: Iterable<string>, { size, harness, reach }: SizeStage, found: Found): Runs {
  const { budget } = harness;
  for (const text of texts) {
    yield async () => {
      const options = { maxSteps: size - budget.steps, isGenerated: true };
      const run = new ProgramRun(harness, { file: "Generated.curry", text }, options, () => found);
      await run.run().finally(() => {
        reach.reached = Math.max(reach.reached, budget.steps);
      });
      return { run: run.failed, isCut: run.ending === "cut" && budget.steps < size };
    };
    if (budget.steps >= size) return;
  }
}
