/** How close correct dominators stay to the immediate ones, and what the distance costs in clones. */

import { DominatorTree } from "../model/dominance.js";
import { toData } from "../model/formats/graphs.js";
import { type FlatGraph, NONE, type NodeId } from "../model/graph.js";
import { nodesBetween, type Outcome } from "../model/step.js";
import type { Fault } from "./checker.js";

export interface Precision {
  /** The dominators on live nodes, over all the states that were measured, and how many of them were immediate. */
  stored: number;
  immediate: number;
  clones: number;
  /** The clones that the same steps would have made, had each gone to the immediate dominator. */
  leastClones: number;
}

export function noPrecision(): Precision {
  return { stored: 0, immediate: 0, clones: 0, leastClones: 0 };
}

/**
 * Adds a correct state without garbage to the counts. Returns the first node that does not store its immediate
 * dominator, or NONE.
 */
export function measureState(precision: Precision, state: FlatGraph, tree = new DominatorTree(state)): NodeId {
  const { immediate } = tree;
  let imprecise = NONE;
  for (let n = state.size - 1; n > 0; n--) {
    if (state.doms[n] === immediate[n]) precision.immediate++;
    else imprecise = n;
  }
  precision.stored += state.size - 1;
  return imprecise;
}

/** Adds the clones of a correct step to the counts, and then does `measureState` on the graph after it. */
export function measureStep(
  precision: Precision,
  { before, step, site, region, graph }: Outcome,
  tree?: DominatorTree,
): NodeId {
  if (step.op === "bubble") {
    const least = nodesBetween(before, new DominatorTree(before).immediate[site], site);
    precision.clones += 2 * (region.length - 1);
    precision.leastClones += 2 * (least.length - 1);
  }
  return measureState(precision, graph, tree);
}

export function lostPrecision(state: FlatGraph, imprecise: NodeId): Fault {
  return { kind: "lost-precision", property: "precision", after: toData(state), node: state.idOf(imprecise) };
}

export function isImmediate(state: FlatGraph): boolean {
  return measureState(noPrecision(), state) === NONE;
}

export const SAMPLED_PRECISION =
  "where steps were checked locally, the share of immediate dominators is that of the full checks";
