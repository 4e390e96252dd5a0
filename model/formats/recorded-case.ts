/** A case with a record of what its engine made of it. The structure of each state follows from the steps and that. */

import { InputError, within } from "../../support/errors.js";
import { DominatorTree } from "../dominance.js";
import type { FlatGraph, NodeId } from "../graph.js";
import { NONE } from "../graph.js";
import type { Outcome } from "../step.js";
import { applyStep } from "../step.js";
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
 * The steps as the engine took them, each checked to be valid. A dominator that the record does not give is NONE, unless
 * a bubbling step needs it. They end early at a bubbling step whose destination is not known.
 */
export function* recordedOutcomes({ graph, steps, states, destinations }: RecordedCase): Generator<Outcome> {
  let state = livePart(within("graph", () => toState(graph))).graph;
  let bubbles = 0;
  for (const [i, data] of steps.entries()) {
    const recorded = states?.[i];
    if (recorded) state = livePart(within(`states[${i}]`, () => toState(recorded))).graph;
    const destination = data.op === "bubble" ? destinations?.[bubbles++] : undefined;
    const isKnown = data.op === "rewrite" || i === 0 || recorded !== undefined || destination !== undefined;
    // Any destination shows whether there is a choice at the position.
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

/** Makes the choice c store a recorded destination. */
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
