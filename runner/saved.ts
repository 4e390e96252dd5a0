/** Saved counterexamples: reading them, and playing them again. */
import { z } from "zod";
import { toFlat } from "../model/convert.js";
import type { Case, Graph, Op } from "../model/data.js";
import { InputError, within } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { conform, graphSchema, stepSchema } from "../model/schema.js";
import { applyStep, type FlatStep, toFlatStep } from "../model/step.js";
import { Signature, toState } from "../model/validate.js";
import { filesIn, readJson } from "./files.js";
import { foundBy, type Play, play, type Table } from "./play.js";
import { FORMAT } from "./result.js";
import type { Search } from "./search/search.js";

/** The part of a counterexample that replaying needs. A case written by hand needs no more. */
const caseSchema = z.object({
  format: z.literal(FORMAT).optional(),
  graph: graphSchema,
  steps: z.array(stepSchema),
  states: z.array(graphSchema).optional(),
  engine: z.string().optional(),
});

export type SavedCase = z.infer<typeof caseSchema> & { file: string };

/** The case in a saved counterexample, or all those in a report. */
export function readCases(file: string): SavedCase[] {
  return readJson(file, (value) => casesIn(value).map((saved) => ({ ...saved, file })));
}

export function casesIn(value: unknown): Omit<SavedCase, "file">[] {
  const { counterexamples } = Object(value);
  if (!Array.isArray(counterexamples)) return [validated(conform(caseSchema, value))];
  return counterexamples.map((each, i) => within(`counterexamples[${i}]`, () => validated(conform(caseSchema, each))));
}

/** Two cases are the same case if their keys are equal, whatever else was saved with them. */
export function caseKey({ graph, steps }: Case): string {
  return JSON.stringify([graph, steps]);
}

/** Every case in a directory, once: a report there repeats the files beside it. */
export function readCorpus(directory: string): SavedCase[] {
  const cases = new Map<string, SavedCase>();
  for (const saved of filesIn(directory, ".json").flatMap(readCases)) {
    const key = caseKey(saved);
    if (!cases.has(key) || !saved.file.endsWith("report.json")) cases.set(key, saved);
  }
  return [...cases.values()];
}

/** Checks all that does not depend on an engine. Only a bubbling step after another step does. */
function validated<T extends Case & { states?: Graph[] }>(saved: T): T {
  let state: FlatGraph | undefined = within("graph", () => toState(saved.graph));
  const signature = new Signature().addGraph(state);
  saved.steps.forEach((data, i) => {
    const recorded = i > 0 ? saved.states?.[i] : undefined;
    if (recorded) state = within(`states[${i}]`, () => toState(recorded));
    within(`steps[${i}]`, () => {
      const step = toFlatStep(data);
      const dependsOnEngine = step.op === "bubble" && i > 0 && !recorded;
      // Any destination shows whether there is a choice at the position.
      if (state && dependsOnEngine) state.doms.fill(state.root, 1);
      const outcome = state && applyStep(state, step);
      signature.addStep(step);
      state = dependsOnEngine ? undefined : outcome?.graph;
    });
  });
  return saved;
}

export function opsIn({ steps }: Case): Op[] {
  return [...new Set(steps.map((step) => step.op))];
}

/**
 * Plays a saved case. An engine that stores other dominators bubbles to other places, and a later step may then not
 * apply. The case goes on from the recorded state before that step, so there may be several plays, and it is
 * `unfinished` if no state was recorded.
 */
export async function replayCase(table: Table, saved: SavedCase): Promise<{ plays: Play[]; unfinished?: string }> {
  const steps = saved.steps.map(toFlatStep);
  const plays: Play[] = [];
  let next = 0;
  let obstacle: string | undefined;
  const choose = (state: FlatGraph): FlatStep | undefined => {
    obstacle = next < steps.length ? obstacleTo(state, steps[next]) : undefined;
    return obstacle === undefined ? steps[next++] : undefined;
  };
  for (let start: Graph | undefined = saved.graph; start; ) {
    const first = next;
    plays.push(await play(table, toFlat(start), choose));
    if (obstacle === undefined || plays[plays.length - 1].faults.length > 0) return { plays };
    start = next > first ? saved.states?.[next] : undefined;
  }
  return { plays, unfinished: `${saved.file}: steps[${next}] does not apply to this engine's state: ${obstacle}` };
}

function obstacleTo(state: FlatGraph, step: FlatStep): string | undefined {
  try {
    applyStep(state, step);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** A unit of work is one saved case. */
export async function replayCorpus(search: Search, corpus: readonly SavedCase[]): Promise<void> {
  const { counts } = search.tally;
  for (const [unit, saved] of corpus.entries()) {
    if (!search.owns(unit)) continue;
    if (search.pacer.due) await search.pacer.pause();
    const missing = opsIn(saved).find((op) => !search.ops.includes(op));
    if (missing) {
      search.tally.note(`saved cases with ${missing} steps were not replayed`);
      continue;
    }
    const { plays, unfinished } = await replayCase(search, saved);
    if (unfinished) counts.problems.push(unfinished);
    counts.replayed.cases++;
    for (const played of plays) {
      counts.replayed.steps += played.outcomes.length;
      await search.record(played, foundBy("corpus", [unit], saved.file));
    }
  }
}
