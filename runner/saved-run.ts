/** Runs a saved case again. */
import { toFlat } from "../model/convert.js";
import type { Graph, Op } from "../model/data.js";
import { InputError } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import type { FlatStep } from "../model/step.js";
import { applyStep, toFlatStep } from "../model/step.js";
import { momentOf } from "../properties/kinds.js";
import type { CaseRun, Harness } from "./case-run.js";
import { runCase } from "./case-run.js";
import type { SavedCase } from "./files/saved-cases.js";
import { opsIn } from "./files/saved-cases.js";

/** Why replaying a case on an engine that takes `ops` would show nothing, if it would. */
export function whyNotReplayable(saved: SavedCase, ops: readonly Op[]): string | undefined {
  const missing = opsIn(saved).find((op) => !ops.includes(op));
  if (missing) return `${saved.file}: the engine does not take ${missing} steps`;
  if (saved.steps.length > 0 || momentOf(saved.kind ?? "") === "load") return undefined;
  const advice = saved.kind ? "; it is a state that verify found wrong, so record it anew and verify that" : "";
  return `${saved.file}: this case has no step to replay${advice}`;
}

/**
 * Runs a saved case. An engine that stores other dominators bubbles to other places, and a later step may then not
 * apply. The case goes on from the recorded state before that step, so there may be several runs, and it is
 * `unfinished` if no state was recorded.
 */
export async function replayCase(
  harness: Harness,
  saved: SavedCase,
): Promise<{ runs: CaseRun[]; unfinished?: string }> {
  const steps = saved.steps.map(toFlatStep);
  const runs: CaseRun[] = [];
  let next = 0;
  let obstacle: string | undefined;
  const choose = (state: FlatGraph): FlatStep | undefined => {
    obstacle = next < steps.length ? obstacleTo(state, steps[next]) : undefined;
    return obstacle === undefined ? steps[next++] : undefined;
  };
  for (let start: Graph | undefined = saved.graph; start; ) {
    const first = next;
    runs.push(await runCase(harness, toFlat(start), choose));
    if (obstacle === undefined || runs[runs.length - 1].faults.length > 0) return { runs };
    start = next > first ? saved.states?.[next] : undefined;
  }
  return { runs, unfinished: `${saved.file}: steps[${next}] does not apply to this engine's state: ${obstacle}` };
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
