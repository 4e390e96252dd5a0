/**
 * An engine may answer a step with just the nodes that changed. This applies such reports to a state, and compares the
 * result with the engine's whole state.
 */

import { filled } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { type FlatGraph, NONE, type NodeId } from "../graph.js";
import { liveNodes } from "../walk.js";
import type { Changes } from "./data.js";
import { flatByPlaces, toData } from "./graphs.js";
import { placesOf } from "./ids.js";

/** `graph`, under the ids that it came with, after each of `reports` in turn. */
export function withChanges(graph: FlatGraph, reports: readonly Changes[]): FlatGraph {
  const { root, nodes } = toData(graph);
  const places = placesOf(nodes.map(({ id }) => id));
  // For each place, the index of the last report that named its node.
  const namedBy = filled(nodes.length, NONE);
  for (const [index, report] of reports.entries()) {
    for (const node of report.nodes) {
      const place = places.get(node.id) ?? nodes.length;
      if (place === nodes.length) places.set(node.id, place);
      else if (namedBy[place] === index) throw new InputError(`two changed nodes have the id ${quote(node.id)}`);
      nodes[place] = node;
      namedBy[place] = index;
    }
  }
  return flatByPlaces({ root: reports.at(-1)?.root ?? root, nodes }, places);
}

/** How an engine's whole state differs from what it reported, if it does. Both must be numbered canonically. */
export function unreportedChange(reported: FlatGraph, actual: FlatGraph): string | undefined {
  const isSame = (n: NodeId): boolean => {
    if (reported.labels[n] !== actual.labels[n] || reported.arity(n) !== actual.arity(n)) return false;
    for (let i = 0; i < actual.arity(n); i++) if (reported.arg(n, i) !== actual.arg(n, i)) return false;
    return true;
  };
  // With the same structure the live nodes have the same numbers, and only then can dominators be compared.
  const live = liveNodes(actual);
  const first = live.find((each) => !isSame(each)) ?? live.find((each) => reported.doms[each] !== actual.doms[each]);
  if (first === undefined) return undefined;
  const [n, asReported] = differenceByIds(reported, actual) ?? [first, first];
  return `node ${quote(actual.idOf(n))} is ${describe(actual, n)} in the whole state, but ${describe(reported, asReported)} by the changes that were reported`;
}

/**
 * The first node of `actual` that differs from the one with its id in `reported`, and that one. Numbers do not find it,
 * since one changed edge shifts them all. There is none if the root has another id, as when the engine has renumbered.
 */
function differenceByIds(reported: FlatGraph, actual: FlatGraph): [NodeId, NodeId] | undefined {
  if (reported.idOf(reported.root) !== actual.idOf(actual.root)) return undefined;
  const ids = placesOf(reported.ids ?? reported.nodes());
  return liveNodes(actual)
    .map((n): [NodeId, NodeId] => [n, ids.get(actual.idOf(n)) ?? NONE])
    .find(([n, namesake]) => namesake !== NONE && describe(actual, n) !== describe(reported, namesake));
}

function describe(graph: FlatGraph, n: NodeId): string {
  const dom = graph.doms[n] === NONE ? undefined : graph.idOf(graph.doms[n]);
  return JSON.stringify({ label: graph.labels[n], args: graph.args(n).map((arg) => graph.idOf(arg)), dom });
}
