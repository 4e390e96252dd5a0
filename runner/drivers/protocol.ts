/** The messages of the engine protocol, which docs/protocol.md describes. */
import * as z from "zod";
import { DECLARABLE } from "../../model/formats/capabilities.js";
import { graphSchema, nodeStepSchema, stepSchema } from "../../model/formats/schema.js";
import { PROTOCOL } from "./driver.js";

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

export const graphReplySchema = z.object({ graph: graphSchema });

export const changesReplySchema = z.object({ changed: graphSchema });

export const replySchema = z.union([
  greetingSchema,
  graphReplySchema,
  changesReplySchema,
  z.object({ error: z.string() }),
]);

export type Request = z.infer<typeof requestSchema>;

/** A request that is answered with the engine's state, or with the changes to it. */
export type StateRequest = Exclude<Request, { op: "hello" }>;
