/**
 * Workloads, which are loops and generated programs that do what a running program does. Only an engine that reports
 * its changes can afford their full size. Any other gets a short form, unless the user gave the bound. As with a
 * profile, a workload ends early if the engine is slow, unless the user gave its bound or `--strict`.
 */
import { lowerProgram } from "../../curry/lowering/program.js";
import {
  type LoopWorkload,
  type ProgramWorkload,
  WORKLOADS,
  type Workload,
} from "../../generators/stress/workloads.js";
import { describeLimits } from "../../model/formats/capabilities.js";
import { Checker } from "../../properties/checker.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import type { Counterexample, Reach } from "../../reports/report.js";
import { Outgrown } from "../../support/errors.js";
import type { Driver } from "../drivers/driver.js";
import { foundBy } from "../run/case-run.js";
import { LoopRun } from "../run/loop-run.js";
import { goalNumbered } from "../run/numbered-goals.js";
import { OutOfSteps, ProgramRun } from "../run/program-run.js";
import { isGiven, patienceFor } from "./plan.js";
import { type Search, STREAM } from "./search.js";

/** The seconds that a workload may take: this much, and more for each step of its short form, or of its long one. */
const BUDGET = { start: 3, shortStep: 2e-3, longStep: 400e-6 };

type Stop = Reach["stopped"];

export async function searchWorkloads(search: Search): Promise<void> {
  const { plan, tally, driver } = search;
  for (const [unit, workload] of WORKLOADS.entries()) {
    const { dimension, name, ops, feature, share, shortShare } = workload;
    const { space } = search;
    const full = Math.round(share * (plan[dimension] ?? 0));
    const isTaken = ops.every((op) => space.ops.includes(op)) && (!feature || space.features.includes(feature));
    // The first workload costs as much as the others together, so it is one unit of work and they are another.
    if (full === 0 || !isTaken || !search.owns(Math.min(unit, 1))) continue;
    search.stage = { phase: "loops and generated programs", left: WORKLOADS.length - unit };
    const short = Math.ceil(shortShare * full);
    const bound = (driver.declared.changes && !plan.everyState) || isGiven(plan, dimension) ? full : short;
    const reach: Reach = { dimension: name, bound, reached: 0, steps: 0 };
    tally.counts.reach = [...(tally.counts.reach ?? []), reach];
    const attempt = async (size: number): Promise<Stop> => {
      await freshen(driver);
      return new WorkloadRun(search, workload, unit, reach, size === short ? BUDGET.shortStep : BUDGET.longStep).upTo(
        size,
      );
    };
    reach.stopped = await attempt(bound);
    // If the full size was cut short, a slow engine may still manage the short form, and a fault shows in a smaller case.
    if (reach.stopped && bound > short && search.ops.includes("rewrite")) await attempt(short);
    await freshen(driver);
  }
}

/**
 * Each workload has a fresh engine, and leaves one. So its failures need no history, and it is in the history of no
 * other.
 */
async function freshen(driver: Driver): Promise<void> {
  if (driver.condition !== "fresh") await driver.restart();
}

/** One workload at one size. */
class WorkloadRun {
  private readonly harness: Pick<Search, "driver" | "signal" | "yieldTimer" | "tally" | "checker" | "inFull">;
  private readonly began = performance.now();
  private readonly patience: number;
  private steps = 0;

  constructor(
    private readonly search: Search,
    private readonly workload: Workload,
    private readonly unit: number,
    private readonly reach: Reach,
    private readonly secondsPerStep: number,
  ) {
    const { driver, signal, yieldTimer, tally, plan } = search;
    this.patience = patienceFor(plan, workload.dimension);
    const checker = new Checker(fastDominance);
    this.harness = { driver, signal, yieldTimer, tally, checker, inFull: plan.everyState === true };
  }

  /** Gives the reason for stopping short, if there is one. */
  async upTo(size: number): Promise<Stop> {
    const { workload, search } = this;
    try {
      return await ("loops" in workload ? this.loops(workload, size) : this.programs(workload, size));
    } catch (error) {
      if (!(error instanceof Outgrown)) throw error;
      const isPastLimits = search.driver.condition !== "broken" && describeLimits(search.space.limits) !== "";
      await search.recover();
      return isPastLimits ? "limits" : "slow";
    } finally {
      this.reach.steps += this.steps;
    }
  }

  private async loops({ loops }: LoopWorkload, size: number): Promise<Stop> {
    const { search, reach } = this;
    for (const loop of loops(search.randomFor(STREAM.workloads, this.unit, size), search.space, size)) {
      const run = new LoopRun(this.harness, loop.graph, { isSteady: loop.isSteady });
      const isDone = await run
        .follow(
          loop.steps(() => run.view),
          () => this.isInTime(run.steps),
        )
        .finally(() => {
          this.steps += run.steps;
          search.tally.countRun(run, this.found(size), run.faults.length > 0 ? { loop: run.savedLoop() } : {});
        });
      await search.recover(run);
      if (!isDone) return run.faults.length > 0 ? "failure" : "slow";
      reach.reached = Math.max(reach.reached, loop.size);
    }
    return undefined;
  }

  private async programs({ programs }: ProgramWorkload, size: number): Promise<Stop> {
    const { search, reach } = this;
    const file = "Generated.curry";
    const { seed } = search.plan;
    for (const text of programs(search.space, size, (number, cyclic) => goalNumbered(number, { seed, cyclic }))) {
      const options = { maxSteps: size - this.steps, isGenerated: true, goesOn: () => this.isInTime(run.steps) };
      const origin = { file, text, goal: "main", found: () => this.found(size) };
      const run: ProgramRun = new ProgramRun(this.harness, lowerProgram(text, file), options, origin);
      const isCut = await run
        .run()
        .then(
          () => false,
          (error) => (error instanceof OutOfSteps ? true : Promise.reject(error)),
        )
        .finally(() => {
          this.steps += run.steps;
          reach.reached = Math.max(reach.reached, this.steps);
        });
      await search.recover(run.failed);
      if (run.failed) return "failure";
      if (this.steps >= size) break;
      if (isCut) return "slow";
    }
    return undefined;
  }

  private isInTime(stepsOfRun: number): boolean {
    const allowed = BUDGET.start + this.secondsPerStep * (this.workload.weight ?? 1) * (this.steps + stepsOfRun);
    return performance.now() - this.began < 1000 * allowed * this.patience;
  }

  /** A failure in a workload ranks after those of every profile. */
  private found(size: number): Counterexample["found"] {
    return foundBy("random", [1e9 + size, this.unit], `the workload of ${this.workload.name}`);
  }
}
