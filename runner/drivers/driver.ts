/** The one interface through which every engine is driven, built in or not. */
import type { Op } from "../../model/data.js";
import type { HeapEngine } from "../../model/engines/engine.js";
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import type { BreakdownCause } from "../../properties/kinds.js";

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
  ) {}
}

export type Answer = FlatGraph | Breakdown;

/** Since the engine last started, it has had no request, or has answered each, or has broken down. */
export type Condition = "fresh" | "used" | "broken";

export interface Driver {
  readonly name: string;
  readonly version?: string;
  readonly steps: readonly Op[];
  /** Whether requests may be sent before earlier answers have been read. */
  readonly pipelined: boolean;
  /** The engine itself, if it can be called from this thread without a promise. */
  readonly direct?: HeapEngine;
  readonly condition: Condition;
  /** Seconds to wait for an answer. */
  replyTimeout: number;
  load(graph: FlatGraph): Promise<Answer>;
  step(step: FlatStep): Promise<Answer>;
  /** Makes the engine as good as new. It must be called after a breakdown. */
  restart(): Promise<void>;
  close(): Promise<void>;
}

/** What an engine gave as its version. Engines that use that field for something else have none. */
export function versionOf(given: unknown): string | undefined {
  return typeof given === "string" || typeof given === "number" ? String(given) : undefined;
}
