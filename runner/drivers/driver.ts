import { unreportedChange } from "../../model/changes.js";
import type { Changes, Id } from "../../model/data.js";
import type { HeapEngine } from "../../model/engines/engine.js";
import { FlatGraph } from "../../model/graph.js";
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

/** The requests of an engine that declares `changes`. The graphs that they give carry the engine's ids. */
export interface ChangeRequests {
  load(graph: FlatGraph, isLarge: boolean): Promise<Answer>;
  /** `step.at` is only for the record, and is read only if that is needed. */
  step(node: Id, step: FlatStep, isLarge: boolean): Changes | Answer | Promise<Changes | Answer>;
  state(isLarge: boolean): Promise<Answer>;
}

export function isChanges(reply: Changes | Answer): reply is Changes {
  return !(reply instanceof FlatGraph || reply instanceof Breakdown);
}

/** The answer that reported changes add up to, unless the engine's whole state is another. */
export function reconciled(reported: Answer, actual: Answer): Answer {
  if (reported instanceof Breakdown) return reported;
  if (actual instanceof Breakdown) return actual;
  const difference = unreportedChange(reported, actual);
  return difference === undefined ? actual : new Breakdown("unreported-change", difference);
}

export interface Driver {
  readonly declared: Declaration;
  /** Whether requests may be sent before earlier answers have been read. */
  readonly pipelined: boolean;
  /** Whether the engine has a process of its own, which takes time to start. */
  readonly isProcess: boolean;
  /** If the engine declares `changes`. A case is run either through these, or through `load` and `step`. */
  readonly changes?: ChangeRequests;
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
