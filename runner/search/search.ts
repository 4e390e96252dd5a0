/** What the phases of a search share within one worker: the plan and the harness. */

import type { CaseSpace, Run } from "../../generators/random/runs.js";
import { RandomSource } from "../../generators/random/source.js";
import type { Style } from "../../generators/stress/label-styles.js";
import { Vocabulary } from "../../generators/stress/vocabulary.js";
import { OPS, type Op } from "../../model/step.js";
import { isHang, momentOf } from "../../properties/kinds.js";
import type { Driver } from "../drivers/driver.js";
import type { CheckedRun } from "../run/checked-run.js";
import { countRun } from "../run/count.js";
import type { Found } from "../run/finding.js";
import type { Harness } from "../run/harness.js";
import { LARGE_CASE } from "../run/reply-times.js";
import type { Tally } from "../run/tally.js";
import type { Plan } from "./plan.js";

/**
 * After so many restarts for one kind of step, the engine is sent no more steps of that kind. One hang counts for all
 * of them.
 */
const RESTARTS = 20;

/**
 * The phases of a search, in order, each with the noun for its unit of work. The first and the last are done once, and
 * the others in each round.
 */
export const PHASES = {
  "saved cases": "case",
  "small cases": "graph",
  "random runs": "run",
  "long and large runs": "profile",
  "loops and generated programs": "workload",
  programs: "program",
};

/** These keep the random streams apart. */
export const STREAM = { profiles: -1, labels: -2, workloads: -3 };

export interface Stage {
  phase: keyof typeof PHASES;
  /** The units of work that are left in the phase. Undefined if there are too many to count. */
  left: number | undefined;
}

export class Search {
  /** The kinds of step that are still being sent. */
  ops: readonly Op[];
  /** How far the search has come: the index of its round, and its stage in that. */
  round = 0;
  stage: Stage = { phase: "saved cases", left: 0 };
  private readonly restarts = { rewrite: 0, bubble: 0 };

  constructor(
    readonly plan: Plan,
    readonly harness: Harness<Driver>,
    /** Whether a unit of work falls to this worker. */
    readonly owns: (unit: number) => boolean,
  ) {
    this.ops = opsOf(plan, harness.driver.declared.steps);
  }

  get driver(): Driver {
    return this.harness.driver;
  }

  get tally(): Tally {
    return this.harness.tally;
  }

  /** What the generators may make. */
  get space(): CaseSpace {
    const { plan, ops } = this;
    const { features, limits } = this.driver.declared;
    return { ops, start: plan.start, cyclic: plan.cyclic, features: plan.features ? features : [], limits };
  }

  /** The random stream that the seed and `path` determine. A path starts with a `STREAM`. */
  randomFor(...path: number[]): RandomSource {
    return RandomSource.at(this.plan.seed, ...path);
  }

  /**
   * The run with labels like a real program's, such as long qualified names. Without a `style`, half of all runs are
   * left as they are. Labels have a random stream of their own, so the graphs and steps do not depend on them.
   */
  withRealLabels(run: Run, path: readonly number[], style?: Style | "any"): Run {
    const random = this.randomFor(STREAM.labels, ...path);
    if (style === undefined && random.chance(0.5)) return run;
    return new Vocabulary(random, style === "any" ? undefined : style).run(run);
  }

  /**
   * Counts a run in the tally, and restarts the engine if it broke down. There is a promise only if there may be work
   * to wait for.
   */
  record(run: CheckedRun, found: Found): Promise<void> | undefined {
    countRun(run, found);
    return run.faults.length > 0 || this.driver.condition === "broken" ? this.recover(run) : undefined;
  }

  /** Restarts the engine if it broke down, in `run` or otherwise. */
  async recover(run?: CheckedRun): Promise<void> {
    if (run?.breakdown) this.countBreakdown(run.breakdown.kind, run.view.size);
    if (run?.breakdown || this.driver.condition === "broken") await this.driver.restart();
  }

  /** Gives up on a kind of step that has cost too many restarts. `nodes` is the size of the state at the breakdown. */
  private countBreakdown(kind: string, nodes: number): void {
    const hung = isHang(kind);
    // Restarting an engine in this thread costs nothing, unless it hung.
    if (!hung && !this.driver.isProcess) return;
    const moment = momentOf(kind);
    // The wait on a large state is long, so it is not risked again for the other kind of step.
    const blamesAll = moment === "load" || (hung && nodes > LARGE_CASE);
    for (const op of this.ops) {
      if (moment === op || blamesAll) this.restarts[op] += hung ? RESTARTS : 1;
      if (this.restarts[op] < RESTARTS) continue;
      this.ops = this.ops.filter((other) => other !== op);
      this.tally.counts.problems.push(`the engine broke down so often that the search gave up on ${op} steps`);
    }
  }
}

/** The kinds of step that the engine takes and `--only` allows. */
export function opsOf({ only }: Pick<Plan, "only">, supported: readonly Op[]): Op[] {
  return OPS.filter((op) => supported.includes(op) && (only ?? op) === op);
}
