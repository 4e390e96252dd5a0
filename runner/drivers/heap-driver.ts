import { OPS } from "../../model/data.js";
import type { HeapEngine } from "../../model/engines/engine.js";
import { messageOf } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { type Answer, Breakdown, type Driver } from "./driver.js";

/** A built-in engine. */
export class HeapDriver implements Driver {
  readonly steps = OPS;
  readonly pipelined = false;
  readonly condition = "fresh";
  replyTimeout = Number.POSITIVE_INFINITY;

  constructor(
    readonly name: string,
    readonly direct: HeapEngine,
  ) {}

  async load(graph: FlatGraph): Promise<Answer> {
    return this.direct.load(graph).state();
  }

  async step(step: FlatStep): Promise<Answer> {
    try {
      return this.direct.step(step).state();
    } catch (error) {
      return new Breakdown("error", messageOf(error));
    }
  }

  /** There is nothing to undo: `load` resets the whole heap. */
  async restart(): Promise<void> {}

  async close(): Promise<void> {}
}
