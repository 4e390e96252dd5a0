/**
 * A driver hides where an engine runs: built in (`HeapDriver`), as an object in this thread (`ObjectDriver`), or in a
 * process of its own (`ProcessDriver`). What it gives back for a request is a `Reply`: a whole graph, the changes that
 * a step made, or a `Breakdown`. An `Answer` is a reply that is not changes.
 */
import type { HeapEngine } from "../../model/engines/engine.js";
import { unreportedChange } from "../../model/formats/changes.js";
import type { Changes } from "../../model/formats/data.js";
import { FlatGraph, type Id } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import type { BreakdownCause } from "../../properties/kinds.js";
import type { Declaration } from "./declaration.js";

/** The version of the protocol that outside engines speak. */
export const PROTOCOL = 1;

/** The engine broke the protocol: it crashed, hung, gave an error or a malformed reply, or left a change unreported. */
export class Breakdown {
  constructor(
    readonly cause: BreakdownCause,
    readonly message: string,
    readonly stderr = "",
    /** Whether the reply was past our limit on length, and so may have been correct. */
    readonly isTooLong = false,
  ) {}
}

export type Answer = FlatGraph | Breakdown;

export type Reply = Changes | Answer;

/** Since the engine last started, it has had no request, or has answered each, or has broken down. */
export type Condition = "fresh" | "used" | "broken";

/** A `load`, and the steps that followed it. */
export interface SentCase {
  graph: FlatGraph;
  steps: FlatStep[];
}

export function isChanges(reply: Reply): reply is Changes {
  return !(reply instanceof FlatGraph || reply instanceof Breakdown);
}

/** The engine's `actual` whole state if it is the one that its replies `reported`, and otherwise a breakdown. */
export function reconciled(reported: Answer, actual: Answer): Answer {
  if (reported instanceof Breakdown) return reported;
  if (actual instanceof Breakdown) return actual;
  const difference = unreportedChange(reported, actual);
  return difference === undefined ? actual : new Breakdown("unreported-change", difference);
}

/** The seconds to wait for a reply. A request about a large state gets several times the usual. */
export function secondsToWait(replyTimeout: number, isLarge: boolean): number {
  return isLarge ? Math.max(4 * replyTimeout, Math.min(10 * replyTimeout, 10)) : replyTimeout;
}

/** Where the answers of a run come from: an engine, or a trace. The graphs carry the ids that they came with. */
export interface ReplySource {
  readonly declared: Pick<Declaration, "changes" | "limits"> & { name?: string };
  /** Whether requests may be sent before earlier answers have been read. */
  readonly pipelined?: boolean;
  /** The engine itself, if it can be called from this thread without a promise. */
  readonly direct?: HeapEngine;
  /** What the engine has been sent since it started. A restart begins a new list, and leaves this one as it is. */
  readonly history: readonly SentCase[];
  /** With `isLarge`, here and below, the engine gets longer to reply. See `secondsToWait`. */
  load(graph: FlatGraph, isLarge?: boolean): Promise<Answer>;
  /** An engine that declares `changes` is sent `node`, the id of the site. Any other is sent `step.at`. */
  step(step: FlatStep, node: Id, isLarge?: boolean): Reply | Promise<Reply>;
  /** Asks for the whole state. Only an engine that declares `changes` has this. */
  readonly state?: (isLarge?: boolean) => Promise<Answer>;
}

export interface Driver extends ReplySource {
  readonly declared: Declaration;
  /** Whether the engine has a process of its own, which takes time to start. */
  readonly isProcess: boolean;
  readonly condition: Condition;
  /** Seconds to wait for an answer. */
  replyTimeout: number;
  /** Makes the engine as good as new. It must be called after a breakdown. */
  restart(): Promise<void>;
  close(): Promise<void>;
}
