/** A checked run of very many steps. It never copies the state, and keeps only what it takes to make the steps again. */
import { toData } from "../model/formats/graphs.js";
import { toStepData } from "../model/formats/steps.js";
import type { FlatGraph } from "../model/graph.js";
import type { FlatStep } from "../model/step.js";
import { nodeAt } from "../model/walk.js";
import type { SavedLoop } from "../reports/report.js";
import { CheckedRun, type Harness } from "./checked-run.js";

export class LoopRun extends CheckedRun {
  private readonly taken: FlatStep[] = [];
  private readonly destinations: number[] = [];
  private readonly isSteady: boolean;

  /** Only on a heap that keeps its size do the earlier replies show that a silence is a hang. */
  constructor(harness: Harness, start: FlatGraph, { isSteady }: { isSteady: boolean }) {
    super(harness, start);
    this.isSteady = isSteady;
  }

  /** Loads the heap, and takes the steps for as long as `goesOn`. It gives whether they came to their end. */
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

  /** A dominator lies on every way to its node, so it is known by how much of the step's position leads to it. */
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
