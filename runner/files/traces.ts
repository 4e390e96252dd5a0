/** Reads traces, and says what a line of one may hold. */
import { z } from "zod";
import { InputError, quote, within } from "../../model/errors.js";
import { parseJson } from "../../model/json.js";
import { LIMITS } from "../../model/limits.js";
import { conformWhole, graphSchema, stepSchema } from "../../model/schema.js";
import { readLines } from "./text.js";

export const traceLineSchema = z.object({ step: stepSchema.nullish(), graph: graphSchema });

export type TraceLine = z.infer<typeof traceLineSchema>;

export function toTraceLine(value: unknown): TraceLine {
  const fields: Record<string, unknown> = Object(value);
  if ("steps" in fields || "counterexamples" in fields) {
    throw new InputError("this is a saved counterexample or a report; use bubblecheck replay for those");
  }
  const isBare = !isGraphLike(fields.graph) && Object.keys(fields).some((key) => /^(root|nodes)$/i.test(key));
  if (!isBare && isGraphLike(fields))
    throw new InputError('there are two graphs here: one in "graph", and one beside it');
  const line = isBare
    ? {
        ...conformWhole(traceLineSchema.pick({ step: true }), besideGraph(fields)),
        graph: conformWhole(graphSchema, value),
      }
    : conformWhole(traceLineSchema, value);

  // Other fields are the engine's own business, but a misplaced step must not go unchecked.
  const others = line.step ? [] : [fields, isBare ? {} : Object(fields.graph)].flatMap(Object.entries);
  const misplaced = others.find(([key, field]) => key !== "nodes" && holdsStep(key, field));
  if (misplaced) throw new InputError(`a step belongs in the field "step" of its line, not in ${quote(misplaced[0])}`);
  return line;
}

function isGraphLike(value: unknown): boolean {
  return Array.isArray(Object(value).nodes);
}

/** Beside a bare graph, a `step` that is just a number or a name counts the graphs. */
function besideGraph(fields: Record<string, unknown>): Record<string, unknown> {
  return typeof fields.step === "object" ? fields : { ...fields, step: undefined };
}

function holdsStep(key: string, field: unknown): boolean {
  if (typeof field !== "object" || field === null) return /^op$/i.test(key);
  const keys = [field].flat().flatMap((each) => Object.keys(Object(each)));
  return /^(rewrite|bubble|at)$/i.test(key) || keys.some((inner) => /^op$/i.test(inner));
}

/** The JSON values in a file: one a line, or one in all if the first line is not a value by itself. */
export async function* entriesOf(file: string, signal: AbortSignal): AsyncGenerator<{ value: unknown; place: string }> {
  let document: string[] | undefined;
  let [count, length] = [0, 0];
  for await (const { text, number } of readLines(file, signal)) {
    if (document) {
      document.push(text);
      length += text.length;
      if (length > LIMITS.jsonBytes)
        throw new InputError(`${file}: larger than the limit of ${LIMITS.jsonBytes / 2 ** 20} MiB`);
    } else if (text.trim() !== "") {
      const place = `${file}:${number}`;
      let value: unknown;
      try {
        value = within(place, () => parseJson(text));
      } catch (error) {
        if (count > 0 || /^\s*\{\s*"(graph|step)".*\}\s*$/s.test(text)) throw error;
        document = ["\n".repeat(number - 1) + text];
        continue;
      }
      count++;
      yield { value, place };
    }
  }
  const text = document?.join("\n");
  if (text !== undefined) yield { value: within(file, () => parseJson(text)), place: file };
}
