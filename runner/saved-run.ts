/** Runs a saved case again. */
import type { Chooser } from "../generators/random/scenarios.js";
import { toFlat } from "../model/convert.js";
import type { Op } from "../model/data.js";
import { InputError, Outgrown } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { recordedOutcomes, stateBefore } from "../model/recorded-case.js";
import type { FlatStep, Outcome } from "../model/step.js";
import { applyStep, toFlatStep } from "../model/step.js";
import { isHang, momentOf } from "../properties/kinds.js";
import type { CaseRun, Harness, RunOptions } from "./case-run.js";
import { runCase } from "./case-run.js";
import type { Driver } from "./drivers/driver.js";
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
  harness: Harness & { driver: Driver },
  saved: SavedCase,
): Promise<{ runs: CaseRun[]; unfinished?: string }> {
  const runs: CaseRun[] = [];
  const obstacle = await replayInto(runs, harness, saved).catch((error) => {
    if (error instanceof Outgrown) return error.message;
    throw error;
  });
  return { runs, unfinished: obstacle && `${saved.file}: ${obstacle}` };
}

async function replayInto(
  runs: CaseRun[],
  harness: Harness & { driver: Driver },
  saved: SavedCase,
): Promise<string | undefined> {
  const options = optionsFor(saved.kind ?? "");
  if (saved.history && harness.driver.condition !== "fresh") await harness.driver.restart();
  for (const { graph, steps } of saved.history ?? []) {
    runs.push(await runCase(harness, toFlat(graph), whileTheyApply(steps.map(toFlatStep))));
    if (runs[runs.length - 1].breakdown) return undefined;
  }

  const steps = saved.steps.map(toFlatStep);
  const recorded = recordedOutcomes(saved);
  let [next, read] = [0, 0];
  let obstacle: string | undefined;
  const choose = (state: FlatGraph): FlatStep | undefined => {
    obstacle = next < steps.length ? obstacleTo(state, steps[next]) : undefined;
    return obstacle === undefined ? steps[next++] : undefined;
  };
  for (let start: FlatGraph | undefined = toFlat(saved.graph); start; ) {
    runs.push(await runCase(harness, start, choose, options));
    if (obstacle === undefined || runs[runs.length - 1].faults.length > 0) return undefined;
    let outcome: Outcome | undefined;
    for (; read <= next; read++) outcome = recorded.next().value;
    start = outcome && (saved.states ?? saved.destinations) && stateBefore(outcome);
  }
  return `steps[${next}] does not apply to this engine's state: ${obstacle}`;
}

/** How to run a case in which a fault of this kind was found, so that it can show again. */
export function optionsFor(kind: string): RunOptions {
  return { usualReply: isHang(kind) ? 0 : undefined, precision: kind === "lost-precision" ? "demanded" : undefined };
}

/** The steps in order, up to one that does not apply because the engine chose other dominators this time. */
export function whileTheyApply(steps: readonly FlatStep[]): Chooser {
  let next = 0;
  return (state) => (next < steps.length && obstacleTo(state, steps[next]) === undefined ? steps[next++] : undefined);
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
