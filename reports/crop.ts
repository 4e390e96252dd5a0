/** The part of a large graph that is worth drawing. */
import type { FlatGraph, NodeId } from "../model/graph.js";
import { livePart, predecessorsOf } from "../model/walk.js";

const WHOLE_UP_TO = 36;
const CROPPED_TO = 22;

/** All the live nodes if they are few. Otherwise the first of `focus`, and then their nearest neighbours. */
export function crop(graph: FlatGraph, focus: readonly NodeId[]): { shown: Set<NodeId>; live: number } {
  const live = livePart(graph).original;
  if (live.length <= WHOLE_UP_TO) return { shown: new Set(live), live: live.length };
  const predecessors = predecessorsOf(graph);
  const shown = new Set([...new Set([...focus.filter((n) => n >= 0), graph.root])].slice(0, CROPPED_TO - 6));
  for (const n of shown) {
    for (const neighbour of [...predecessors[n].slice(0, 3), ...graph.args(n).slice(0, 4)]) {
      if (shown.size < CROPPED_TO) shown.add(neighbour);
    }
  }
  return { shown, live: live.length };
}
