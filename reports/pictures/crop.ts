/** The part of a large graph that is worth drawing. */
import type { FlatGraph, NodeId } from "../../model/graph.js";
import { liveNodes, predecessorsOf } from "../../model/walk.js";

const WHOLE_UP_TO = 36;
const CROPPED_TO = 22;

/** All the live nodes if they are few. Otherwise the first of `focus`, their nearest neighbours, and the root. */
export function crop(graph: FlatGraph, focus: readonly NodeId[]): { shown: Set<NodeId>; live: number } {
  const live = liveNodes(graph);
  if (live.length <= WHOLE_UP_TO) return { shown: new Set(live), live: live.length };
  const predecessors = predecessorsOf(graph);
  const shown = new Set([...new Set(focus.filter((n) => n >= 0))].slice(0, CROPPED_TO - 6));
  for (let distance = 1; distance <= 2; distance++) {
    for (const neighbour of [...shown].flatMap((n) => [...predecessors[n].slice(0, 3), ...graph.args(n).slice(0, 4)])) {
      if (shown.size < CROPPED_TO - 1) shown.add(neighbour);
    }
  }
  shown.add(graph.root);
  return { shown, live: live.length };
}
