/**
 * A checked run of very many steps, which repeat a few moves on one heap. It records no states, only what it takes to
 * make the steps again.
 */
import { toData } from "../../model/formats/graphs.js";
import { toStepData } from "../../model/formats/steps.js";
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import type { SavedLoop } from "../../reports/report.js";
import { CheckedRun } from "./checked-run.js";
import type { Found, StepsFinding } from "./finding.js";
import type { Harness } from "./harness.js";

export class LoopRun extends CheckedRun {
  private readonly taken: FlatStep[] = [];
  private readonly destinations: number[] = [];
  private readonly isSteady: boolean;

  /**
   * A steady loop keeps the size of its heap. Its earlier replies then show how long one should take, and so what a
   * hang is.
   */
  constructor(harness: Harness, start: FlatGraph, { isSteady }: { isSteady: boolean }) {
    super(harness, start);
    this.isSteady = isSteady;
  }

  /** Loads the heap, and takes the steps up to a fault. The result is whether the time budget cut it short. */
  async follow(steps: Iterable<FlatStep>): Promise<boolean> {
    const { yieldTimer, budget } = this.harness;
    await this.load();
    if (this.isSteady) this.seconds.usual = 0;
    let isCut = false;
    for (const step of this.faults.length === 0 ? steps : []) {
      isCut = budget?.isSpent ?? false;
      if (isCut) break;
      if (yieldTimer.due) await yieldTimer.pause();
      this.taken.push(step);
      if (step.op === "bubble") this.destinations.push(this.destinationOf(step));
      const pending = this.step(step, nodeAt(this.view, step.at));
      if (pending) await pending;
      if (this.faults.length > 0) break;
    }
    await this.checkWholeState();
    return isCut;
  }

  /**
   * Where a bubbling step goes, as the length of a prefix of its position. A dominator lies on every path to its node,
   * so there is such a prefix: if the choice at [0,1,1] stores the node at [0], this is 1.
   */
  destinationOf({ at }: FlatStep): number {
    const { view } = this;
    const destination = view.dominatorOf(nodeAt(view, at));
    let depth = 0;
    for (let n = view.root; n !== destination && depth < at.length; depth++) n = view.arg(n, at[depth]);
    return depth;
  }

  /** Only a finding needs the whole loop, which takes time to save. */
  override findings(found: Found): StepsFinding[] {
    return super.findings(found, { is: "loop", loop: this.savedLoop() });
  }

  private savedLoop(): SavedLoop {
    const moves = [...new Set(this.taken)];
    const numbers = new Map(moves.map((step, i) => [step, i]));
    return {
      graph: toData(this.start),
      moves: moves.map(toStepData),
      order: this.taken.map((step) => numbers.get(step) as number),
      destinations: this.destinations,
    };
  }
}
