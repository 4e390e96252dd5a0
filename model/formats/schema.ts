/** The shapes of data.ts, checked at run time. What the ids mean is checked in graphs.ts and steps.ts. */
import * as z from "zod";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import type { Graph, NodeStep, Rule, Step } from "./data.js";
import { misspellingIn } from "./misspelling.js";

export const idSchema = z.union([z.int(), z.string()], { error: "expected a string, or an integer below 2^53" });

/** Some languages write an empty list as null. */
const argsSchema = z
  .array(idSchema)
  .nullable()
  .transform((args) => args ?? [])
  .optional();

export const nodeSchema = z.object({ id: idSchema, label: z.string(), args: argsSchema, dom: idSchema.nullish() });

export const graphSchema: z.ZodType<Graph> = z
  .object({ root: idSchema, nodes: z.array(nodeSchema) })
  .meta({ id: "graph" });

const symbolSchema = z.object({ id: idSchema, label: z.string(), args: argsSchema });
const variableSchema = z.object({ id: idSchema, var: z.string(), args: z.array(idSchema).max(0).nullish() });
const NO_RULE_NODE = { error: 'expected a symbol {"id", "label", "args"} or a variable {"id", "var"}' };

const ruleSchema: z.ZodType<Rule> = z
  .object({
    lhs: z.object({
      root: idSchema,
      nodes: z.array(z.union([symbolSchema.extend({ var: z.string().nullish() }), variableSchema], NO_RULE_NODE)),
    }),
    rhs: z
      .object({ root: idSchema, nodes: z.array(z.xor([symbolSchema, variableSchema], NO_RULE_NODE)) })
      .meta({ id: "ruleSide" }),
  })
  .meta({ id: "rule" });

const positionSchema = z.array(z.int().nonnegative());

const NO_STEP = { error: 'expected a step whose "op" is "rewrite" or "bubble"' };

export const stepSchema: z.ZodType<Step> = z
  .discriminatedUnion(
    "op",
    [
      z.object({ op: z.literal("bubble"), at: positionSchema }),
      z.object({ op: z.literal("rewrite"), at: positionSchema, rule: ruleSchema }),
    ],
    NO_STEP,
  )
  .meta({ id: "step" });

export const nodeStepSchema: z.ZodType<NodeStep> = z
  .discriminatedUnion(
    "op",
    [
      z.object({ op: z.literal("bubble"), node: idSchema }),
      z.object({ op: z.literal("rewrite"), node: idSchema, rule: ruleSchema }),
    ],
    NO_STEP,
  )
  .meta({ id: "nodeStep" });

/** Gives `value` its type, or names the first field that does not fit. */
export function conform<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  const cause = message.replace(/^Invalid input: /, "").replace("received undefined", "but it is missing");
  throw complaint(path, cause);
}

/** As `conform`, but it also refuses a misspelt key, such as `Args`, whose content would otherwise go unchecked. */
export function conformWhole<T>(schema: z.ZodType<T>, value: unknown): T {
  const slip = misspellingIn(schema, value);
  if (!slip) return conform(schema, value);
  throw complaint(slip.path, `the key ${quote(slip.key)} is not read; write ${quote(slip.meant)}`);
}

function complaint(path: readonly PropertyKey[], cause: string): InputError {
  return new InputError(path.length > 0 ? `${z.core.toDotPath(path)}: ${cause}` : cause);
}
