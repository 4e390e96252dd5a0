/** Runs a saved case again. */
import type { Chooser } from "../../generators/random/runs.js";
import { toFlat } from "../../model/formats/graphs.js";
import { recordedOutcomes, stateBefore } from "../../model/formats/recorded-case.js";
import { toFlatStep } from "../../model/formats/steps.js";
import type { FlatGraph } from "../../model/graph.js";
import { hasAsPattern } from "../../model/rule.js";
import { applyStep, type FlatStep, type Op, type Outcome } from "../../model/step.js";
import { isHang, momentOf } from "../../properties/kinds.js";
import { InputError, Outgrown } from "../../support/errors.js";
import type { Driver } from "../drivers/driver.js";
import { opsIn, type SavedCase } from "../files/saved-cases.js";
import { runCase } from "./case-run.js";
import type { CheckedRun, RunOptions } from "./checked-run.js";
import { countRun } from "./count.js";
import type { Found } from "./finding.js";
import type { Harness } from "./harness.js";
import { replayLoop } from "./saved-loop.js";
import { replayProgram } from "./saved-program.js";

/** Why replaying a case on an engine that takes `ops` would show nothing, if it would. */
export function whyNotReplayable(saved: SavedCase, ops: readonly Op[]): string | undefined {
  const missing = opsIn(saved).find((op) => !ops.includes(op));
  if (missing) return `${saved.file}: the engine does not take ${missing} steps`;
  if (saved.program) return undefined;
  const steps = [...(saved.history ?? []), saved].flatMap((each) => each.steps).concat(saved.loop?.moves ?? []);
  if (steps.map(toFlatStep).some((step) => step.op === "rewrite" && hasAsPattern(step.rule)))
    return `${saved.file}: a rule here names a node of its pattern, which a trace may do, but no request to an engine`;
  return undefined;
}

/**
 * Runs a saved case, and counts it in the tally. `last` is the last run, which is the one that failed if any did. If the
 * replay does not show whether the fault is gone, as when a step could not be taken, `unfinished` says why.
 */
export async function replayCase(
  harness: Harness<Driver>,
  saved: SavedCase,
  found: Found,
): Promise<{ last?: CheckedRun; unfinished?: string }> {
  const { tally } = harness;
  const { replayed } = tally.counts;
  const stepsBefore = tally.steps;
  const runs: CheckedRun[] = [];
  let last: CheckedRun | undefined;
  let obstacle: string | undefined;
  try {
    if (saved.program) last = await replayProgram(harness, saved.program, found);
    else if (saved.loop) last = await replayLoop(harness, { loop: saved.loop, kind: saved.kind }, found);
    else obstacle = await replaySteps(runs, harness, saved);
  } catch (error) {
    if (!(error instanceof Outgrown || (saved.loop && error instanceof InputError))) throw error;
    obstacle = error.message;
  }
  replayed.cases++;
  for (const run of runs) {
    replayed.steps += run.steps;
    countRun(run, found);
  }
  last ??= runs.at(-1);
  if (!last?.faults.length) obstacle ??= doubtAboutPass(saved, tally.steps - stepsBefore);
  return { last, unfinished: obstacle && `${saved.file}: ${obstacle}` };
}

/** Why a replay that took so many steps without a fault does not show that the fault is gone, if it does not. */
function doubtAboutPass({ kind = "", found, program }: SavedCase, steps: number): string | undefined {
  if (steps === 0 && momentOf(kind) !== "load") {
    const isState = kind !== "" && momentOf(kind) === "graph" && !program;
    const advice = isState ? "; it is a state that verify found wrong, so record it anew and verify that" : "";
    return `this case has no step to replay${advice}`;
  }
  if (!found?.isLastStepOnly || program) return undefined;
  return (
    "this is only the last step of a long run, so its passing does not show that the fault is gone; " +
    "run the program again, which now saves a case that can be replayed"
  );
}

/**
 * Runs the history and then the steps, and adds each run to `runs`. It gives the reason if it could not take them all.
 *
 * An engine that stores other dominators than the recorded one bubbles to other places, and a later step may then not
 * apply. A new run then goes on from the recorded state before that step, if the case has such a record.
 */
async function replaySteps(
  runs: CheckedRun[],
  harness: Harness<Driver>,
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
  // The index of the next step to take, and of the next outcome that `recorded` gives.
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

/** Why the step cannot be taken in this state, if it cannot. */
function obstacleTo(state: FlatGraph, step: FlatStep): string | undefined {
  try {
    applyStep(state, step);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
