/** The steps of a run, kept so that it can be saved. Of a long run, only the last few states are kept. */
import { toData } from "../../model/formats/graphs.js";
import type { RecordedCase } from "../../model/formats/recorded-case.js";
import { toStepData } from "../../model/formats/steps.js";
import type { FlatGraph, NodeId } from "../../model/graph.js";
import type { FlatStep, Outcome } from "../../model/step.js";
import { livePart } from "../../model/walk.js";

/** Every state is kept until their nodes add up to more than this. From then on, only the `RECENT` last ones are. */
const KEPT_NODES = 20_000;
const RECENT = 3;

export class StepRecord {
  readonly steps: FlatStep[] = [];
  /** The nodes of all the states before the steps. */
  private nodes = 0;
  /** For each bubbling step, the node that the choice bubbled to. */
  private readonly destinations: NodeId[] = [];
  private states: FlatGraph[] = [];

  constructor(private readonly start: FlatGraph) {}

  add(outcome: Outcome): void {
    const { step, before, replaced } = outcome;
    this.steps.push(step);
    if (step.op === "bubble") this.destinations.push(replaced);
    this.states.push(before);
    this.nodes += before.size;
    if (this.nodes > KEPT_NODES && this.states.length > RECENT) this.states = this.states.slice(-RECENT);
  }

  /**
   * The case up to its `length`th step. The graph has the ids that the engine was sent, which a fault may depend on.
   */
  saved(length: number = this.steps.length): RecordedCase {
    const taken = this.steps.slice(0, length);
    const saved = { graph: toData(this.start), steps: taken.map(toStepData) };
    const forgotten = this.steps.length - this.states.length;
    const states = this.states.slice(0, Math.max(0, length - forgotten)).map(toData);
    if (forgotten > 0) {
      const destinations = this.destinations.slice(0, taken.filter(({ op }) => op === "bubble").length);
      return { ...saved, destinations, recent: states };
    }
    // One step needs no recorded state, unless the engine chose other dominators on `load`.
    const isAsLoaded = JSON.stringify(states[0]) === JSON.stringify(toData(livePart(this.start).graph));
    return length === 0 || (length === 1 && isAsLoaded) ? saved : { ...saved, states };
  }
}
