/** What the sources of cases have in common within one worker: the engine, the checker, the tally and the bounds. */
import type { Style } from "../../generators/random/names.js";
import type { Run, Scope } from "../../generators/random/scenarios.js";
import { RandomSource } from "../../generators/random/source.js";
import { Vocabulary } from "../../generators/random/vocabulary.js";
import { OPS, type Op } from "../../model/step.js";
import type { Checker } from "../../properties/checker.js";
import { isHang, momentOf } from "../../properties/kinds.js";
import { needsFullChecks } from "../../properties/local/local-checker.js";
import type { Counterexample } from "../../reports/report.js";
import type { CheckedRun, Harness } from "../checked-run.js";
import type { Driver } from "../drivers/driver.js";
import type { YieldTimer } from "../jobs/yield-timer.js";
import { LARGE } from "../reply-times.js";
import type { Tally } from "../tally.js";
import type { Plan } from "./plan.js";

/** An engine is restarted this often for one kind of step, and then gets no more of them. One hang uses all that up. */
const RESTARTS = 20;

/** The phases of a search, in order, each with what it counts. */
export const PHASES = {
  "saved cases": "case",
  "small cases": "graph",
  "random runs": "run",
  "long and large runs": "profile",
  "loops and generated programs": "workload",
  programs: "program",
};

export interface Stage {
  phase: keyof typeof PHASES;
  /** Undefined if there are too many to count. */
  left: number | undefined;
}

export class Search implements Harness {
  /** The kinds of step that are still being sent. */
  ops: readonly Op[];
  /** How far the search has come. */
  stage: Stage = { phase: "saved cases", left: 0 };
  private readonly restarts = { rewrite: 0, bubble: 0 };

  constructor(
    readonly plan: Plan,
    readonly driver: Driver,
    readonly checker: Checker,
    readonly tally: Tally,
    readonly signal: AbortSignal,
    readonly yieldTimer: YieldTimer,
    /** Whether a unit of work falls to this worker. */
    readonly owns: (unit: number) => boolean,
  ) {
    this.ops = opsOf(plan, driver.declared.steps);
  }

  get inFull(): boolean {
    return needsFullChecks(this.plan);
  }

  /** What the generators may make. */
  get scope(): Scope {
    const { plan, ops } = this;
    const { features, limits } = this.driver.declared;
    return { ops, start: plan.start, cyclic: plan.cyclic, features: plan.features ? features : [], limits };
  }

  randomFor(...path: number[]): RandomSource {
    return RandomSource.at(this.plan.seed, ...path);
  }

  /** Half of all runs get real labels. These have randomness of their own, so the shapes of a run do not depend on them. */
  worded(run: Run, path: readonly number[], style?: Style | "any"): Run {
    const random = this.randomFor(-2, ...path);
    if (style === undefined && random.chance(0.5)) return run;
    return new Vocabulary(random, style === "any" ? undefined : style).run(run);
  }

  /** Records a case, and gets the engine back on its feet if the case broke it. */
  record(run: CheckedRun, found: Counterexample["found"]): Promise<void> | undefined {
    this.tally.countRun(run, found);
    return run.faults.length > 0 || this.driver.condition === "broken" ? this.recover(run) : undefined;
  }

  async recover(run?: CheckedRun): Promise<void> {
    const breakdown = run?.breakdown;
    if (!run || !breakdown) return this.driver.condition === "broken" ? this.driver.restart() : undefined;
    const hung = isHang(breakdown.kind);
    const moment = momentOf(breakdown.kind);
    // The wait on a large state is long, so it is not risked again for the other kind of step.
    const blamesAll = moment === "load" || (hung && run.view.size > LARGE);
    // Restarting an engine in this thread costs nothing, unless it hung.
    for (const op of hung || this.driver.isProcess ? this.ops : []) {
      if (moment === op || blamesAll) this.restarts[op] += hung ? RESTARTS : 1;
      if (this.restarts[op] < RESTARTS) continue;
      this.ops = this.ops.filter((other) => other !== op);
      this.tally.counts.problems.push(`the engine broke down so often that the search gave up on ${op} steps`);
    }
    await this.driver.restart();
  }
}

export function opsOf({ only }: Pick<Plan, "only">, supported: readonly Op[]): Op[] {
  return OPS.filter((op) => supported.includes(op) && (only ?? op) === op);
}
