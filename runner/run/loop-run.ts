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
import { CheckedRun, type Harness } from "./checked-run.js";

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

  /**
   * Loads the heap, and takes the steps while `goesOn` allows. The result is whether all were taken without a fault.
   */
  async follow(steps: Iterable<FlatStep>, goesOn = (): boolean => true): Promise<boolean> {
    const { yieldTimer } = this.harness;
    await this.load();
    if (this.isSteady) this.seconds.usual = 0;
    let isCut = false;
    for (const step of this.faults.length === 0 ? steps : []) {
      isCut = !goesOn();
      if (isCut) break;
      if (yieldTimer?.due) await yieldTimer.pause();
      this.taken.push(step);
      if (step.op === "bubble") this.destinations.push(this.destinationOf(step));
      const pending = this.step(step, nodeAt(this.view, step.at));
      if (pending) await pending;
      if (this.faults.length > 0) break;
    }
    await this.checkWholeState();
    return !isCut && this.faults.length === 0;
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

  savedLoop(): SavedLoop {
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
