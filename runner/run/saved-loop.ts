/** Runs a saved loop again. A loop is a run of very many steps, of which few are different: see `loopSchema`. */

import { storeImmediate } from "../../model/dominance.js";
import { toFlat } from "../../model/formats/graphs.js";
import { aim } from "../../model/formats/recorded-case.js";
import { toFlatStep } from "../../model/formats/steps.js";
import type { FlatGraph } from "../../model/graph.js";
import { applyStep, type FlatStep } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import { isHang } from "../../properties/kinds.js";
import type { SavedLoop } from "../../reports/report.js";
import { InputError, Outgrown } from "../../support/errors.js";
import { countRun } from "./count.js";
import type { Found } from "./finding.js";
import type { Harness } from "./harness.js";
import { LoopRun } from "./loop-run.js";

/** A replay gives up after loading so many states, since each load takes time in proportion to the heap. */
const MOST_LOADS = 3000;

/**
 * Gives the run that failed, if one did, and counts the steps in the tally.
 *
 * This engine may store another dominator on a choice than the recorded engine did. It would then bubble to another
 * place, and the later steps would not apply. So that step is not sent: a new run loads the state that it led to.
 */
export async function replayLoop(
  harness: Harness,
  { loop, kind = "" }: { loop: SavedLoop; kind?: string },
  found: Found,
): Promise<LoopRun | undefined> {
  const moves = loop.moves.map(toFlatStep);
  let [next, bubbles] = [0, 0];
  /** The state that the next run loads. Setting it ends the current run. */
  let start: FlatGraph | undefined;

  function* stepsOf(run: LoopRun): Generator<FlatStep> {
    while (next < loop.order.length && !start) {
      const step = moves[loop.order[next++]];
      const depth = step.op === "bubble" ? loop.destinations[bubbles++] : undefined;
      if (depth === undefined || depth === run.destinationOf(step)) yield step;
      else start = bubbled(run.state.copy(), step, depth);
    }
  }

  start = toFlat(loop.graph);
  for (let loads = 0; start; loads++) {
    if (loads === MOST_LOADS) throw new Outgrown("this engine stores other dominators too often to follow the loop");
    const run = new LoopRun(harness, start, { isSteady: isHang(kind) });
    start = undefined;
    try {
      await run.follow(stepsOf(run));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`loop.order[${next - 1}]: ${error.message}`) : error;
    }
    harness.tally.counts.replayed.steps += run.steps;
    countRun(run, found);
    if (run.faults.length > 0) return run;
  }
  return undefined;
}

/** The state after bubbling to the node that the first `depth` indices of the step's position lead to. */
function bubbled(state: FlatGraph, step: FlatStep, depth: number): FlatGraph {
  aim(state, nodeAt(state, step.at), nodeAt(state, step.at.slice(0, depth)));
  return storeImmediate(applyStep(state, step).graph);
}
