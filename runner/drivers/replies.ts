/** Reads what an engine answers. A reply that breaks the protocol becomes a `Breakdown`, and is never thrown. */
import type * as z from "zod";
import { withChanges } from "../../model/formats/changes.js";
import type { Changes } from "../../model/formats/data.js";
import { toFlat } from "../../model/formats/graphs.js";
import { isPlainGraph } from "../../model/formats/plain-graph.js";
import { conform } from "../../model/formats/schema.js";
import type { FlatGraph } from "../../model/graph.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { type Answer, Breakdown, type Reply, reconciled } from "./driver.js";
import { changesReplySchema, graphReplySchema, greetingSchema } from "./protocol.js";

/** The characters of an engine's error message that are kept. */
const LONGEST_ERROR = 2000;

export function strayOutput(line: string): Breakdown {
  const advice = "stdout is for replies alone, one JSON object a line, so write logs to stderr";
  return new Breakdown("malformed-reply", `it printed ${quote(line.trim())} on stdout; ${advice}`);
}

export function readGreeting(line: string): z.infer<typeof greetingSchema> | Breakdown {
  return readReply(line, ["protocol"], (reply) => conform(greetingSchema, reply));
}

export function readAnswer(line: string): Answer {
  return readReply(line, ["graph"], answerOf);
}

export function readChangesOrAnswer(line: string): Reply {
  return readReply(line, ["graph", "changed"], changesOrAnswerOf);
}

/** Reads a line that should be a reply with one of `fields`. */
function readReply<T>(line: string, fields: readonly string[], read: (reply: unknown) => T): T | Breakdown {
  let reply: Record<string, unknown>;
  try {
    reply = Object(JSON.parse(line.trim()));
  } catch {
    return strayOutput(line);
  }
  const { error } = reply;
  const isAnswer = fields.some((field) => field in reply);
  // Some JSON writers give every field of a struct, and so put a null or an empty `error` beside a good answer.
  if (error !== undefined && error !== null && !(error === "" && isAnswer)) {
    return new Breakdown("error", (typeof error === "string" ? error : JSON.stringify(error)).slice(0, LONGEST_ERROR));
  }
  return isAnswer ? wellFormed(() => read(reply)) : strayOutput(line);
}

export function answerOf(reply: unknown): Answer {
  const { graph } = Object(reply);
  return wellFormed(() => toFlat(isPlainGraph(graph) ? graph : conform(graphReplySchema, reply).graph));
}

export function changesOrAnswerOf(reply: unknown): Changes | Answer {
  const { graph, changed } = Object(reply);
  // A whole graph comes first. A reply with neither field is refused for its lack of one.
  if (graph ?? !changed) return answerOf(reply);
  return isPlainGraph(changed) ? changed : wellFormed(() => conform(changesReplySchema, reply).changed);
}

/** The state that `changes` make of `before`; or a breakdown, if they are malformed or `actual` differs. */
export function answerByChanges(before: FlatGraph, changes: Changes, actual?: Answer): Answer {
  const reported = wellFormed(() => withChanges(before, [changes]));
  return actual ? reconciled(reported, actual) : reported;
}

function wellFormed<T>(read: () => T): T | Breakdown {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return new Breakdown("malformed-reply", error.message);
    throw error;
  }
}
