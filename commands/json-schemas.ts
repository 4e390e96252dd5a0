/** The JSON Schemas that ship in schemas/. They come from the definitions that check the files, so they cannot drift. */
import * as z from "zod";
import { graphSchema, stepSchema } from "../model/formats/schema.js";
import { FORMAT } from "../reports/format.js";
import { counterexampleSchema, reportSchema } from "../reports/report.js";
import { replySchema, requestSchema } from "../runner/drivers/protocol.js";
import { traceLineSchema } from "../runner/files/traces.js";
import { storesSchema } from "../runner/files/typed-cases.js";

const SCHEMAS: Record<string, z.ZodType> = {
  graph: graphSchema,
  step: stepSchema,
  counterexample: counterexampleSchema.partial().extend({
    format: z.literal(FORMAT).optional(),
    graph: z.union([graphSchema, z.string()]),
    stores: storesSchema.optional(),
    steps: z.array(z.union([stepSchema, z.string()])),
  }),
  report: reportSchema,
  "trace-line": traceLineSchema,
  request: requestSchema,
  reply: replySchema,
};

/** By file name. */
export function jsonSchemas(): Map<string, object> {
  return new Map(
    Object.entries(SCHEMAS).map(([name, schema]) => [
      `${name}.schema.json`,
      { title: `bubblecheck ${name}`, ...z.toJSONSchema(schema, { io: "input" }) },
    ]),
  );
}
