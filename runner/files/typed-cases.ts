/**
 * A saved case may give its graph and any of its steps as text, as in
 * `{"graph": "p (q (s (A ? B)))", "stores": ["s = p"], "steps": ["bubble"]}`. Here that becomes the usual data.
 */
import * as z from "zod";
import { HeapEngine } from "../../model/engines/engine.js";
import { Repaired } from "../../model/engines/repaired.js";
import type { Step } from "../../model/formats/data.js";
import { toData } from "../../model/formats/graphs.js";
import { conformWhole, graphSchema, stepSchema } from "../../model/formats/schema.js";
import { toFlatStep, toStepData } from "../../model/formats/steps.js";
import { toState } from "../../model/formats/validate.js";
import { applyStore, readGraphLine } from "../../model/notation/cases.js";
import type { NamedState } from "../../model/notation/read.js";
import { readStep, takeTyped } from "../../model/notation/steps.js";
import { inText } from "../../model/notation/syntax.js";
import { applyStep, type Outcome } from "../../model/step.js";
import { ShownRun } from "../../reports/states/shown-run.js";

export const storesSchema = z.array(z.string());

const textSchema = z.object({ steps: z.array(z.unknown()), stores: storesSchema.nullish() });

const isText = (value: unknown): value is string => typeof value === "string";

/**
 * `saved` with data in place of its text. A step after a bubbling step has no position until it is known where the choice
 * went, so the steps are placed as `repaired` takes them, and its states are recorded for an engine that differs.
 */
export function withTextRead(saved: unknown): unknown {
  if (!holdsText(saved)) return saved;
  const { steps, stores } = conformWhole(textSchema, saved);
  const start = startOf(saved);
  for (const [i, store] of (stores ?? []).entries()) inText(`stores[${i}]`, () => applyStore(start, store));
  const engine = new HeapEngine(new Repaired()).load(start.graph);
  const run = new ShownRun(start.names);
  let state = run.add(start.graph);
  const placed = steps.map((step, i): Step => {
    const outcome = inText(`steps[${i}]`, () => outcomeOf(step, state));
    state = run.add(engine.step(outcome.step).state(), outcome);
    return toStepData(outcome.step);
  });
  const states = placed.length > 1 ? run.states.slice(0, -1).map((each) => toData(each.graph)) : undefined;
  return { states, ...Object(saved), graph: toData(start.graph), steps: placed };
}

/** A file may use `stores` for something of its own, so that counts only if it looks like ours. */
function holdsText(saved: unknown): boolean {
  const { graph, steps, stores } = Object(saved);
  const hasStores = Array.isArray(stores) && stores.some((store) => isText(store) && store.includes("="));
  return isText(graph) || (Array.isArray(steps) && steps.some(isText)) || hasStores;
}

function startOf(saved: unknown): NamedState {
  const given = Object(saved).graph;
  if (isText(given)) return inText("graph", () => readGraphLine(given));
  const { graph } = conformWhole(z.object({ graph: graphSchema }), saved);
  return { graph: inText("graph", () => toState(graph)).copy(), names: new Map() };
}

function outcomeOf(step: unknown, state: NamedState): Outcome {
  if (isText(step)) return takeTyped(readStep(step), state);
  return applyStep(state.graph, toFlatStep(conformWhole(stepSchema, step)));
}
