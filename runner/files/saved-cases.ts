/** Reads saved cases: from the file of one counterexample, from a report, or from a corpus, a directory of those. */
import * as z from "zod";
import { lowerProgram } from "../../curry/lowering/program.js";
import { type RecordedCase, recordedOutcomes } from "../../model/formats/recorded-case.js";
import { conform, conformWhole, graphSchema, stepSchema } from "../../model/formats/schema.js";
import { toFlatStep } from "../../model/formats/steps.js";
import { Signature, toState } from "../../model/formats/validate.js";
import { OPS, type Op } from "../../model/step.js";
import { FORMAT } from "../../reports/format.js";
import {
  counterexampleSchema,
  loopSchema,
  programSchema,
  type SavedLoop,
  type SavedProgram,
} from "../../reports/report.js";
import { InputError, within } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import { filesIn, readJson } from "./text.js";
import { withTextRead } from "./typed-cases.js";

/** A field that may be left out, or be null with the same meaning. */
function optional<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return schema
    .nullable()
    .transform((value) => value ?? undefined)
    .optional();
}

/** The part of a counterexample that replaying needs. A case written by hand needs only `graph` and `steps`. */
const caseSchema = z.object({
  format: z.literal(FORMAT).nullish(),
  graph: graphSchema,
  steps: z.array(stepSchema),
  states: optional(z.array(graphSchema)),
  destinations: optional(z.array(z.int().nonnegative())),
  history: optional(z.array(z.object({ graph: graphSchema, steps: z.array(stepSchema) }))),
  engine: z.string().nullish(),
});

/**
 * Where a case came from. A file may use these keys for something of its own, so a value that does not fit is ignored.
 */
const provenanceSchema = z.object({
  kind: z.string().optional().catch(undefined),
  reading: z.string().optional().catch(undefined),
  engineFlags: z.array(z.string()).optional().catch(undefined),
  values: counterexampleSchema.shape.values.catch(undefined),
  language: counterexampleSchema.shape.language.catch(undefined),
  found: z.object({ isLastStepOnly: z.boolean() }).optional().catch(undefined),
});

export type SavedCase = z.infer<typeof caseSchema> &
  z.infer<typeof provenanceSchema> & { file: string; program?: SavedProgram; loop?: SavedLoop };

/** Cases, and remarks on what was passed over in reading them. */
export interface SavedCases {
  cases: SavedCase[];
  notes: string[];
}

/** The cases in saved counterexamples and reports, with notes on what the files hold that will not be replayed. */
export async function readCases(files: readonly string[], signal?: AbortSignal): Promise<SavedCases> {
  const { cases, notes }: SavedCases = { cases: [], notes: [] };
  for (const file of files) {
    const { own, others } = await readJson(file, contentsOf, signal);
    cases.push(...own.map((saved) => ({ ...saved, file })));
    if (own.length === 0) notes.push(`${file} holds no counterexample`);
    if (others > 0)
      notes.push(
        `${file} also holds ${plural(others, "case")}, flaky or under another reading, each replayed only from its own file`,
      );
  }
  return { cases, notes };
}

function contentsOf(value: unknown): { own: Omit<SavedCase, "file">[]; others: number } {
  const { flaky, otherReadings } = Object(value);
  return { own: casesIn(value), others: [flaky, otherReadings].filter(Array.isArray).flat().length };
}

/** The cases in the JSON of a report, or the one in that of a counterexample. */
export function casesIn(value: unknown): Omit<SavedCase, "file">[] {
  const { counterexamples, engine } = Object(value);
  if (!Array.isArray(counterexamples)) return [caseIn(value)];
  return counterexamples.map((each, i) =>
    within(`counterexamples[${i}]`, () => caseIn({ engineFlags: engine?.flags, ...each })),
  );
}

function caseIn(value: unknown): Omit<SavedCase, "file"> {
  const saved = conformWhole(caseSchema, withTextRead(value));
  validate(saved);
  for (const [i, earlier] of (saved.history ?? []).entries()) within(`history[${i}]`, () => validate(earlier));
  const wholeRun = { ...within("program", () => programIn(value)), ...within("loop", () => loopIn(value)) };
  return { ...saved, ...conform(provenanceSchema, value), ...wholeRun };
}

/**
 * A file may use `program` for something of its own, such as a name. It is read as a saved program only if it has a
 * `text`.
 */
function programIn(saved: unknown): { program?: SavedProgram } {
  const given = Object(saved).program;
  if (Object(given).text === undefined) return {};
  const program = conform(programSchema, given);
  lowerProgram(program.text, program.file, program.goal);
  return { program };
}

/**
 * A `loop` is read as a saved loop only if it has `moves` or an `order`. Whether each step applies is seen when it is
 * run.
 */
function loopIn(saved: unknown): { loop?: SavedLoop } {
  const given = Object(saved).loop;
  if ((Object(given).moves ?? Object(given).order) === undefined) return {};
  const loop = conform(loopSchema, given);
  const { graph, moves, order, destinations } = loop;
  const signature = new Signature().addGraph(within("graph", () => toState(graph)));
  for (const [i, move] of moves.entries()) within(`moves[${i}]`, () => signature.addStep(toFlatStep(move)));
  const stray = order.findIndex((move) => move >= moves.length);
  if (stray >= 0) throw new InputError(`order[${stray}]: there is no move ${order[stray]}`);
  const bubbles = order.filter((move) => moves[move].op === "bubble").length;
  if (bubbles !== destinations.length)
    throw new InputError(`destinations: there are ${destinations.length}, for ${plural(bubbles, "bubbling step")}`);
  return { loop };
}

/** Two cases are the same case if their keys are equal, whatever else was saved with them. */
export function caseKey(saved: Pick<SavedCase, "graph" | "steps" | "history" | "program" | "loop">): string {
  return JSON.stringify([saved.graph, saved.steps, saved.history, saved.program, saved.loop]);
}

/**
 * The cases in a directory, each once: `--out` writes a case both to its own file and to report.json, and the former is
 * kept.
 */
export async function readCorpus(directory: string, only: Op | undefined, signal: AbortSignal): Promise<SavedCases> {
  const distinct = new Map<string, SavedCase>();
  for (const saved of (await readCases(filesIn(directory, ".json"), signal)).cases) {
    const key = caseKey(saved);
    if (!distinct.has(key) || !saved.file.endsWith("report.json")) distinct.set(key, saved);
  }
  if (distinct.size === 0) throw new InputError(`${directory}: there is no saved case in a .json file here`);
  const cases = [...distinct.values()].filter((saved) => opsUnderTest(saved).every((op) => op === (only ?? op)));
  if (cases.length === 0) throw new InputError(`${directory}: --only ${only} leaves out every saved case here`);
  const [leftOut, traces] = [distinct.size - cases.length, filesIn(directory, ".jsonl").length];
  const notes = [
    ...(leftOut > 0 ? [`--only ${only} leaves out ${leftOut} of the ${distinct.size} saved cases`] : []),
    ...(traces > 0 ? [`the corpus has ${plural(traces, ".jsonl file")}, which only verify reads`] : []),
  ];
  return { cases, notes };
}

/**
 * Checks what can be checked without an engine: the start state, that each step applies, and one arity for each symbol.
 */
function validate(saved: RecordedCase): void {
  const signature = new Signature().addGraph(within("graph", () => toState(saved.graph)));
  const outcomes = recordedOutcomes(saved);
  for (const [i, step] of saved.steps.entries()) {
    outcomes.next();
    within(`steps[${i}]`, () => signature.addStep(toFlatStep(step)));
  }
}

/** The kinds of step in which the case's own fault may lie. A program may take either kind. */
export function opsUnderTest({ steps, loop, program }: SavedCase): readonly Op[] {
  return program ? OPS : OPS.filter((op) => (loop?.moves ?? steps).some((step) => step.op === op));
}

/** The kinds of step that replaying a case may send to an engine, those of its history included. */
export function opsIn(saved: SavedCase): readonly Op[] {
  const earlier = (saved.history ?? []).flatMap(({ steps }) => steps.map(({ op }) => op));
  return [...new Set([...opsUnderTest(saved), ...earlier])];
}
