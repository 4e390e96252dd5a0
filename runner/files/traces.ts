/**
 * Reads traces. A trace is an engine's log, with one JSON value a line, each in one of three forms:
 * - whole: `{ step, graph }`, where `graph` is the state after the step, and the step may be left out;
 * - changes: `{ step, changed }`, with only the nodes that the step changed;
 * - bare: `{ root, nodes }`, where the line itself is the graph, and may have a `step` too.
 */
import * as z from "zod";
import type { Graph, GraphNode, NodeStep, Step } from "../../model/formats/data.js";
import { isPlainGraph } from "../../model/formats/plain-graph.js";
import { conformWhole, idSchema, nodeSchema, nodeStepSchema, stepSchema } from "../../model/formats/schema.js";
import { OPS, type Op } from "../../model/step.js";
import { InputError, within } from "../../support/errors.js";
import { parseJson } from "../../support/json.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { quote } from "../../support/text.js";
import { type NumberedLine, refuseNewer } from "./text.js";

/** A step of the runtime's own, such as a pull-tab. Nothing is known of what it must do to the structure. */
const otherStepSchema = z.object({ op: z.literal("other"), name: z.string() });

/** A garbage collection. It leaves the live graph as it was, up to its ids and its stored dominators. */
const collectionSchema = z.object({ op: z.literal("collect") });

type LoggedStep = Step | NodeStep | z.infer<typeof otherStepSchema | typeof collectionSchema>;

const loggedStepSchema = z.union([stepSchema, nodeStepSchema, otherStepSchema, collectionSchema]);

/** A `constant` is one static node that serves everybody. A trace may use that key for something of its own. */
const loggedNodeSchema = nodeSchema.extend({ constant: z.boolean().optional().catch(undefined) });

const loggedGraphSchema = z.object({ root: idSchema, nodes: z.array(loggedNodeSchema) }).meta({ id: "graph" });

interface LoggedGraph extends Graph {
  nodes: (GraphNode & { constant?: boolean })[];
}

export const traceLineSchema = z.union([
  z.object({ step: loggedStepSchema.nullish(), graph: loggedGraphSchema }),
  z.object({ step: loggedStepSchema, changed: loggedGraphSchema }),
]);

interface WholeLine {
  step?: LoggedStep | null;
  graph: LoggedGraph;
}

interface ChangesLine {
  step: LoggedStep;
  changed: LoggedGraph;
}

export type Line = WholeLine | ChangesLine;

/** A line, and where it stands, as in "trace.jsonl:7". */
export interface PlacedLine {
  line: Line;
  place: string;
}

export function nodesOn(line: Line): LoggedGraph {
  return "graph" in line ? line.graph : line.changed;
}

/** A union's complaint would not say which field is wrong, so each kind of step has its own schemas for a line. */
const [AT_POSITION, AT_NODE, OTHER, COLLECTION] = [stepSchema, nodeStepSchema, otherStepSchema, collectionSchema].map(
  (step: z.ZodType<LoggedStep>) => ({
    whole: z.object({ step: step.nullish(), graph: loggedGraphSchema }),
    besideGraph: z.object({ step: step.nullish() }),
    changes: z.object({ step, changed: loggedGraphSchema }),
  }),
);

type LineSchemas = typeof OTHER;

function schemasFor(step: unknown): LineSchemas {
  const { op, at, node } = Object(step);
  if (op === "other") return OTHER;
  if (op === "collect") return COLLECTION;
  if (typeof op === "string" && !OPS.includes(op as Op)) {
    const advice = `if it is no misspelling of "rewrite", "bubble" or "collect", write {"op":"other","name":${quote(op)}}`;
    throw new InputError(`step.op: ${quote(op)} is not known; ${advice}`);
  }
  return (at ?? null) === null && node !== undefined ? AT_NODE : AT_POSITION;
}

export function toTraceLine(value: unknown): Line {
  const fields: Record<string, unknown> = Object(refuseNewer(value));
  if ("steps" in fields || "counterexamples" in fields) {
    throw new InputError("this is a saved counterexample or a report; use bubblecheck replay for those");
  }
  const schemas = schemasFor(fields.step);
  const plain = plainLine(fields, schemas);
  if (plain) return plain;
  const hasKey = (pattern: RegExp): boolean => Object.keys(fields).some((key) => pattern.test(key));
  if (!isGraphLike(fields.graph) && hasKey(/^(root|nodes)$/i)) {
    const beside = conformWhole(schemas.besideGraph, withoutStepLabel(fields));
    return refuseMisplacedStep({ ...beside, graph: conformWhole(loggedGraphSchema, value) }, [fields]);
  }
  if (!fields.graph && hasKey(/^change[ds]$/i)) return conformWhole(schemas.changes, value);
  if (isGraphLike(fields)) throw new InputError('there are two graphs here: one in "graph", and one beside it');
  return refuseMisplacedStep(conformWhole(schemas.whole, value), [fields, Object(fields.graph)]);
}

/** Unknown fields are ignored. But if the line has no step, and a field of `objects` holds one, it would go unchecked. */
function refuseMisplacedStep(line: WholeLine, objects: readonly object[]): WholeLine {
  if (line.step) return line;
  const misplaced = objects.flatMap(Object.entries).find(([key, field]) => key !== "nodes" && holdsStep(key, field));
  if (misplaced) throw new InputError(`a step belongs in the field "step" of its line, not in ${quote(misplaced[0])}`);
  return line;
}

/** A fast path for the usual line, which has nothing but a plain graph and perhaps a step. Undefined for any other. */
function plainLine(fields: Record<string, unknown>, { besideGraph }: LineSchemas): Line | undefined {
  if (isPlainGraph(fields)) return { graph: fields };
  const { step: given, graph, changed } = fields;
  if (Object.keys(fields).length !== (given ? 2 : 1)) return undefined;
  const stepOf = (): LoggedStep => conformWhole(besideGraph, { step: given }).step as LoggedStep;
  if (isPlainGraph(graph)) return given ? { step: stepOf(), graph } : { graph };
  return given && isPlainGraph(changed) ? { step: stepOf(), changed } : undefined;
}

function isGraphLike(value: unknown): boolean {
  return Array.isArray(Object(value).nodes);
}

/**
 * Beside a bare graph, a `step` that is just a number or a name, as in `"step": 7`, labels the graph and is ignored.
 */
function withoutStepLabel(fields: Record<string, unknown>): Record<string, unknown> {
  return typeof fields.step === "object" ? fields : { ...fields, step: undefined };
}

/** Whether a field looks like a step or a piece of one, as `"op": "bubble"` and `"event": { "op": "bubble" }` do. */
function holdsStep(key: string, field: unknown): boolean {
  if (typeof field !== "object" || field === null) return /^op$/i.test(key);
  const keys = [field].flat().flatMap((each) => Object.keys(Object(each)));
  return /^(rewrite|bubble|at)$/i.test(key) || keys.some((inner) => /^op$/i.test(inner));
}

/** A file has one JSON value a line, or one in all if its first line is not a value by itself. */
export async function* linesOf(
  file: string,
  texts: AsyncIterable<NumberedLine> | Iterable<NumberedLine>,
): AsyncGenerator<PlacedLine> {
  let document: string[] | undefined;
  let [count, length] = [0, 0];
  for await (const { text, number } of texts) {
    if (document) {
      document.push(text);
      length += text.length;
      if (length > INPUT_LIMITS.jsonBytes)
        throw new InputError(`${file}: larger than the limit of ${INPUT_LIMITS.jsonBytes / 2 ** 20} MiB`);
    } else if (text.trim() !== "") {
      const place = `${file}:${number}`;
      let value: unknown;
      try {
        value = within(place, () => parseJson(text));
      } catch (error) {
        // A first line that looks like a whole line of a trace is a bad line, and not the start of a longer value.
        if (count > 0 || /^\s*\{\s*"(graph|step|changed)".*\}\s*$/s.test(text)) throw error;
        // The blank lines before it are put back, so that a complaint has the right line number.
        document = ["\n".repeat(number - 1) + text];
        continue;
      }
      count++;
      yield { line: within(place, () => toTraceLine(value)), place };
    }
  }
  const text = document?.join("\n");
  if (text !== undefined) yield { line: within(file, () => toTraceLine(parseJson(text))), place: file };
}
