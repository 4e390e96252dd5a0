import type { HeapEngine } from "../../model/engines/engine.js";
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import type { BreakdownCause } from "../../properties/kinds.js";
import type { Declaration } from "./declaration.js";

/** The version of the protocol that outside engines speak. */
export const PROTOCOL = 1;

/** The file descriptor on which the host of a module speaks it. */
export const CHANNEL = 3;

/** The engine gave no graph. */
export class Breakdown {
  constructor(
    readonly cause: BreakdownCause,
    readonly message: string,
    readonly stderr = "",
    /** Whether the reply was only too long to be read. */
    readonly isTooLong = false,
  ) {}
}

export type Answer = FlatGraph | Breakdown;

/** Since the engine last started, it has had no request, or has answered each, or has broken down. */
export type Condition = "fresh" | "used" | "broken";

/** A `load`, and the steps that followed it. */
export interface SentCase {
  graph: FlatGraph;
  steps: FlatStep[];
}

export interface Driver {
  readonly declared: Declaration;
  /** Whether requests may be sent before earlier answers have been read. */
  readonly pipelined: boolean;
  /** The engine itself, if it can be called from this thread without a promise. */
  readonly direct?: HeapEngine;
  readonly condition: Condition;
  /** What the engine has been sent since it started. Each start has a list of its own. */
  readonly history: readonly SentCase[];
  /** Seconds to wait for an answer. A request about a large state gets several times that. */
  replyTimeout: number;
  load(graph: FlatGraph, isLarge?: boolean): Promise<Answer>;
  step(step: FlatStep, isLarge?: boolean): Promise<Answer>;
  /** Makes the engine as good as new. It must be called after a breakdown. */
  restart(): Promise<void>;
  close(): Promise<void>;
}
