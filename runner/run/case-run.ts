/** A run whose steps come from a generator or a file. It records them, so that its counterexample has them all. */
import { type Chooser, SHORT_RUN_STEPS } from "../../generators/random/runs.js";
import type { RecordedCase } from "../../model/formats/recorded-case.js";
import type { FlatGraph } from "../../model/graph.js";
import { applyStep, type FlatStep, type Outcome } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import { CheckedRun, type RunOptions } from "./checked-run.js";
import type { Harness } from "./harness.js";
import { StepRecord } from "./step-record.js";

export class CaseRun extends CheckedRun {
  private readonly record: StepRecord;

  /**
   * The first `SHORT_RUN_STEPS` steps, which are all of a short case, get the full check. To measure precision, every step
   * does.
   */
  constructor(harness: Harness, start: FlatGraph, options: RunOptions = {}) {
    super(harness, start, { ...options, stepsInFull: options.precision ? Number.POSITIVE_INFINITY : SHORT_RUN_STEPS });
    this.record = new StepRecord(start);
  }

  protected override get savesEveryStep(): boolean {
    return true;
  }

  /** Loads the case, and takes the steps that `choose` gives. */
  async follow(choose: Chooser): Promise<this> {
    const { yieldTimer } = this.harness;
    await this.load();
    for (let last: Outcome | undefined; this.faults.length === 0; ) {
      const { state } = this;
      const step = choose(state, last);
      if (!step) break;
      if (yieldTimer.due) await yieldTimer.pause();
      last = applyStep(state, step);
      this.record.add(last);
      await this.step(step, nodeAt(this.view, step.at), last);
    }
    await this.checkWholeState();
    return this;
  }

  override saved(_outcome?: Outcome, steps?: number): RecordedCase {
    return this.record.saved(steps);
  }
}

export function runCase(harness: Harness, start: FlatGraph, choose: Chooser, options?: RunOptions): Promise<CaseRun> {
  return new CaseRun(harness, start, options).follow(choose);
}

export function inOrder(steps: readonly FlatStep[]): Chooser {
  let next = 0;
  return () => steps[next++];
}
