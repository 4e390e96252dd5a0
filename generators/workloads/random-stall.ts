import type { GraphView } from "../../model/graph.js";
import { applyStep, type FlatStep, type Outcome } from "../../model/step.js";
import { longRun } from "../random/long-runs.js";
import type { Chooser, Scope } from "../random/scenarios.js";
import type { RandomSource } from "../random/source.js";
import type { Vocabulary } from "../random/vocabulary.js";
import { Stall } from "./loop.js";

/** It never holds more nodes than this. */
export const RANDOM_STALL_NODES = 20;

/** A stall with a small random graph, which takes a random step whenever it is asked to. */
export class RandomStall {
  readonly stall: Stall;
  private readonly choose: Chooser;
  private last: Outcome | undefined;

  /** `bubbling` is how often it prefers a bubbling step. */
  constructor(
    random: RandomSource,
    scope: Scope,
    private readonly words: Vocabulary,
    bubbling: number,
  ) {
    const { graph, choose } = longRun(
      random,
      { ...scope, limits: { ...scope.limits, nodes: RANDOM_STALL_NODES } },
      { least: 5, most: 9, bubbling, rhsSymbols: 5, spared: 0 },
      Number.POSITIVE_INFINITY,
    );
    this.stall = new Stall(graph);
    this.choose = choose;
  }

  /** Undefined if its graph has come to allow none. */
  step(heap: GraphView): FlatStep | undefined {
    const state = this.stall.stateIn(heap);
    const step = this.choose(state, this.last);
    this.last = step && applyStep(state, step);
    return step && this.words.step(this.stall.placed(step));
  }
}
