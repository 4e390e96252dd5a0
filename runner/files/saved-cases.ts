/** Saved counterexamples: reading them, and playing them again. */
import { z } from "zod";
import { toFlat } from "../../model/convert.js";
import type { Case, Graph, Op } from "../../model/data.js";
import { InputError, plural, within } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { conform, conformWhole, graphSchema, stepSchema } from "../../model/schema.js";
import { applyStep, type FlatStep, toFlatStep } from "../../model/step.js";
import { Signature, toState } from "../../model/validate.js";
import { momentOf } from "../../properties/kinds.js";
import { FORMAT } from "../../reports/report.js";
import { foundBy, type Play, play, type Table } from "../case-run.js";
import type { Search } from "../search/search.js";
import { filesIn, readJson } from "./text.js";

/** The part of a counterexample that replaying needs. A case written by hand needs only `graph` and `steps`. */
const caseSchema = z.object({
  format: z.literal(FORMAT).nullish(),
  graph: graphSchema,
  steps: z.array(stepSchema),
  states: z.array(graphSchema).nullish(),
  engine: z.string().nullish(),
});

/** These may be missing, or be a file's own fields that mean something else. */
const provenanceSchema = z.object({
  kind: z.string().optional().catch(undefined),
  reading: z.string().optional().catch(undefined),
  engineFlags: z.array(z.string()).optional().catch(undefined),
});

export type SavedCase = z.infer<typeof caseSchema> & z.infer<typeof provenanceSchema> & { file: string };

/** Cases, and remarks on what was passed over in reading them. */
export interface SavedCases {
  cases: SavedCase[];
  notes: string[];
}

/** The case in a saved counterexample, or all those in a report. */
export function readCases(file: string): SavedCase[] {
  return readSaved([file]).cases;
}

export function readSaved(files: readonly string[]): SavedCases {
  const notes: string[] = [];
  const cases = files.flatMap((file) =>
    readJson(file, (value) => {
      const own = casesIn(value);
      const { flaky, otherReadings } = Object(value);
      const others = [flaky, otherReadings].filter(Array.isArray).flat().length;
      if (own.length === 0) notes.push(`${file} holds no counterexample`);
      if (others > 0)
        notes.push(
          `${file} also holds ${plural(others, "case")}, flaky or under another reading, each replayed only from its own file`,
        );
      return own.map((saved) => ({ ...saved, file }));
    }),
  );
  return { cases, notes };
}

export function casesIn(value: unknown): Omit<SavedCase, "file">[] {
  const caseIn = (each: unknown): Omit<SavedCase, "file"> => ({
    ...validated(conformWhole(caseSchema, each)),
    ...conform(provenanceSchema, each),
  });
  const { counterexamples, engine } = Object(value);
  if (!Array.isArray(counterexamples)) return [caseIn(value)];
  return counterexamples.map((each, i) =>
    within(`counterexamples[${i}]`, () => caseIn({ engineFlags: engine?.flags, ...each })),
  );
}

/** Two cases are the same case if their keys are equal, whatever else was saved with them. */
export function caseKey({ graph, steps }: Case): string {
  return JSON.stringify([graph, steps]);
}

/** Every case in a directory, once: a report there repeats the files beside it. */
export function readCorpus(directory: string, only?: Op): SavedCases {
  const distinct = new Map<string, SavedCase>();
  for (const saved of filesIn(directory, ".json").flatMap(readCases)) {
    const key = caseKey(saved);
    if (!distinct.has(key) || !saved.file.endsWith("report.json")) distinct.set(key, saved);
  }
  if (distinct.size === 0) throw new InputError(`${directory}: there is no saved case in a .json file here`);
  const cases = [...distinct.values()].filter((saved) => opsIn(saved).every((op) => op === (only ?? op)));
  if (cases.length === 0) throw new InputError(`${directory}: --only ${only} leaves out every saved case here`);
  const [leftOut, traces] = [distinct.size - cases.length, filesIn(directory, ".jsonl").length];
  const notes = [
    ...(leftOut > 0 ? [`--only ${only} leaves out ${leftOut} of the ${distinct.size} saved cases`] : []),
    ...(traces > 0 ? [`the corpus has ${plural(traces, ".jsonl file")}, which only verify reads`] : []),
  ];
  return { cases, notes };
}

/** Checks all that does not depend on an engine. Only a bubbling step after another step does. */
function validated<T extends Case & { states?: Graph[] | null }>(saved: T): T {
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

function opsIn({ steps }: Case): Op[] {
  return [...new Set(steps.map((step) => step.op))];
}

/** Why replaying a case on an engine that takes `ops` would show nothing, if it would. */
export function whyUnplayable(saved: SavedCase, ops: readonly Op[]): string | undefined {
  const missing = opsIn(saved).find((op) => !ops.includes(op));
  if (missing) return `${saved.file}: the engine does not take ${missing} steps`;
  if (saved.steps.length > 0 || momentOf(saved.kind ?? "") === "load") return undefined;
  const advice = saved.kind ? "; it is a state that verify found wrong, so record it anew and verify that" : "";
  return `${saved.file}: this case has no step to replay${advice}`;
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
    const obstacle = whyUnplayable(saved, search.driver.steps);
    if (obstacle) counts.problems.push(obstacle);
    // If the search has given up on a kind of step, it has said so.
    if (whyUnplayable(saved, search.ops)) continue;
    const { plays, unfinished } = await replayCase(search, saved);
    if (unfinished) counts.problems.push(unfinished);
    counts.replayed.cases++;
    for (const played of plays) {
      counts.replayed.steps += played.outcomes.length;
      await search.record(played, foundBy("corpus", [unit], saved.file));
    }
  }
}
