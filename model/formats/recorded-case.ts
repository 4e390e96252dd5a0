/**
 * A case, with a record of the dominators that its engine stored. The steps alone do not fix the graphs of a run,
 * because a choice bubbles to its stored dominator, its destination. A short case records each state, and a long one
 * only the destinations.
 */

import { InputError, within } from "../../support/errors.js";
import { DominatorTree } from "../dominance.js";
import { type FlatGraph, NONE, type NodeId } from "../graph.js";
import { applyStep, type Outcome } from "../step.js";
import { livePart, nodeAt, pathTo } from "../walk.js";
import type { Case, Graph } from "./data.js";
import { toFlatStep } from "./steps.js";
import { toState } from "./validate.js";

export interface RecordedCase extends Case {
  /** The engine's state before each step. */
  states?: Graph[];
  /** Or, for each bubbling step, the place of its destination among the nodes in breadth-first order. */
  destinations?: number[];
  /** With `destinations`: the states before the last few steps. */
  recent?: Graph[];
}

/**
 * The outcome of each step as the engine took it. It throws at a step that is not valid, and ends early at a bubbling
 * step whose destination was not recorded. In the states, a dominator that the record does not give is NONE.
 */
export function* recordedOutcomes({ graph, steps, states, destinations }: RecordedCase): Generator<Outcome> {
  let state = livePart(within("graph", () => toState(graph))).graph;
  let bubbles = 0;
  for (const [i, data] of steps.entries()) {
    const recorded = states?.[i];
    if (recorded) state = livePart(within(`states[${i}]`, () => toState(recorded))).graph;
    const destination = data.op === "bubble" ? destinations?.[bubbles++] : undefined;
    const isKnown = data.op === "rewrite" || i === 0 || recorded !== undefined || destination !== undefined;
    // The step is still tried, with the root as its destination, to check that there is a choice at its position.
    if (!isKnown) state.doms.fill(state.root, 1);
    const outcome = within(`steps[${i}]`, () => {
      if (destination !== undefined) aim(state, nodeAt(state, data.at), destination);
      return applyStep(state, toFlatStep(data));
    });
    if (!isKnown) return;
    yield outcome;
    state = outcome.graph;
  }
}

/** Stores `destination` as the dominator of the choice c, so that c bubbles there. It must properly dominate c. */
export function aim(state: FlatGraph, c: NodeId, destination: NodeId): void {
  if (destination >= state.size || destination === c || pathTo(state, c, destination))
    throw new InputError("its recorded destination does not dominate the choice");
  state.doms[c] = destination;
}

/** The state before a recorded step, with the immediate dominator wherever the record gives none. */
export function stateBefore({ before }: Outcome): FlatGraph {
  const { immediate } = new DominatorTree(before);
  const state = before.copy();
  for (let n = 0; n < state.size; n++) if (state.doms[n] === NONE) state.doms[n] = immediate[n];
  return state;
}
