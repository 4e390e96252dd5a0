/** The messages of the engine protocol, which docs/protocol.md describes. */
import { z } from "zod";
import { addsUpTo, withChanges } from "../../model/changes.js";
import { toFlat } from "../../model/convert.js";
import type { Changes } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { isPlainGraph } from "../../model/plain-graph.js";
import { conform, graphSchema, nodeStepSchema, stepSchema } from "../../model/schema.js";
import { DECLARABLE } from "../../model/scope.js";
import { type Answer, Breakdown, PROTOCOL, type Reply, reconciled } from "./driver.js";
import { scanReply } from "./reply-scanner.js";

export const requestSchema = z.union([
  z.object({ op: z.literal("hello"), protocol: z.int() }),
  z.object({ op: z.literal("load"), graph: graphSchema }),
  stepSchema,
  nodeStepSchema,
  z.object({ op: z.literal("state") }),
]);

export const greetingSchema = z.object({
  protocol: z.literal(PROTOCOL, { error: `this version of bubblecheck speaks protocol ${PROTOCOL}` }),
  name: z.string(),
  version: z.unknown().optional().describe("A string or a number. Anything else counts as left out."),
  features: z
    .unknown()
    .optional()
    .describe(`A list of any of: ${DECLARABLE.join(", ")}.`),
  limits: z.unknown().optional().describe('Either or both of "nodes" and "arity", as whole numbers.'),
  steps: z.array(z.enum(["rewrite", "bubble"])),
});

const graphReplySchema = z.object({ graph: graphSchema });

const changesReplySchema = z.object({ changed: graphSchema });

export const replySchema = z.union([
  greetingSchema,
  graphReplySchema,
  changesReplySchema,
  z.object({ error: z.string() }),
]);

export type Request = z.infer<typeof requestSchema>;

/** A request that is answered with the engine's state, or with the changes to it. */
export type StateRequest = Exclude<Request, { op: "hello" }>;

export function strayOutput(line: string): Breakdown {
  const advice = "stdout is for replies alone, one JSON object a line, so write logs to stderr";
  return new Breakdown("malformed-reply", `it printed ${quote(line.trim())} on stdout; ${advice}`);
}

export function readGreeting(line: Buffer): z.infer<typeof greetingSchema> | Breakdown {
  return readReply(line.toString(), ["protocol"], (reply) => conform(greetingSchema, reply));
}

export function readAnswer(line: Buffer): Answer {
  const plain = scanReply(line);
  if (plain?.field === "graph") return wellFormed(() => toFlat(plain.graph));
  return readReply(line.toString(), ["graph"], answerOf);
}

export function readChangesOrAnswer(line: Buffer): Reply {
  const plain = scanReply(line);
  if (plain) return plain.field === "changed" ? plain.graph : wellFormed(() => toFlat(plain.graph));
  return readReply(line.toString(), ["graph", "changed"], changesOrAnswerOf);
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
  if (error !== undefined && error !== null && !(error === "" && isAnswer)) {
    return new Breakdown("error", (typeof error === "string" ? error : JSON.stringify(error)).slice(0, 2000));
  }
  return isAnswer ? wellFormed(() => read(reply)) : strayOutput(line);
}

export function answerOf(reply: unknown): Answer {
  const { graph } = Object(reply);
  return wellFormed(() => toFlat(isPlainGraph(graph) ? graph : conform(graphReplySchema, reply).graph));
}

export function changesOrAnswerOf(reply: unknown): Changes | Answer {
  const { graph, changed } = Object(reply);
  if (graph ?? !changed) return answerOf(reply);
  return isPlainGraph(changed) ? changed : wellFormed(() => conform(changesReplySchema, reply).changed);
}

/** The state that `changes` make of `before`, unless they are malformed or the engine's whole state is another. */
export function answerByChanges(before: FlatGraph, changes: Changes, actual?: Answer): Answer {
  if (actual && !(actual instanceof Breakdown) && addsUpTo(before, changes, actual)) return actual;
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
