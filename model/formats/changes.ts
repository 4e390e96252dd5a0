/**
 * An engine may answer a step with just the nodes that changed. This applies such reports to a state, and compares the
 * result with the engine's whole state.
 */

import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { type FlatGraph, type Id, NONE, type NodeId } from "../graph.js";
import { liveNodes } from "../walk.js";
import type { Changes, GraphNode } from "./data.js";
import { toData, toFlat } from "./graphs.js";
import { IdIndex } from "./ids.js";

/** `graph`, under the ids that it came with, after each of `reports` in turn. */
export function withChanges(graph: FlatGraph, reports: readonly Changes[]): FlatGraph {
  const start = toData(graph);
  const nodes = new Map(start.nodes.map((node) => [node.id, node]));
  for (const report of reports) {
    const { repeated } = new IdIndex(report.nodes.map(({ id }) => id));
    if (repeated !== undefined) throw new InputError(`two changed nodes have the id ${quote(repeated)}`);
    for (const node of report.nodes) nodes.set(node.id, node);
  }
  return toFlat({ root: reports.at(-1)?.root ?? start.root, nodes: [...nodes.values()] });
}

/**
 * Whether `after` is `before` with these changes, under the very same ids. This is a fast path, and only `true` is
 * final: an engine that renumbers its nodes gets `false`, and then `unreportedChange` decides.
 */
export function addsUpTo(before: FlatGraph, { root, nodes }: Changes, after: FlatGraph): boolean {
  const changed = new IdIndex(nodes.map(({ id }) => id));
  const old = new IdIndex(before.ids ?? before.nodes());
  if (changed.repeated !== undefined || root !== after.idOf(after.root)) return false;
  for (let n = 0; n < after.size; n++) {
    const id = after.idOf(n);
    const place = changed.placeOf(id);
    if (!(place === NONE ? isUnchanged(before, old.placeOf(id), after, n) : isAsReported(nodes[place], after, n)))
      return false;
  }
  return true;
}

function isUnchanged(before: FlatGraph, old: NodeId, after: FlatGraph, n: NodeId): boolean {
  if (old === NONE || before.labels[old] !== after.labels[n] || before.arity(old) !== after.arity(n)) return false;
  for (let i = 0; i < after.arity(n); i++)
    if (before.idOf(before.arg(old, i)) !== after.idOf(after.arg(n, i))) return false;
  return n === after.root || storedId(before, old) === storedId(after, n);
}

function isAsReported({ label, args, dom }: GraphNode, after: FlatGraph, n: NodeId): boolean {
  if (label !== after.labels[n] || (args?.length ?? 0) !== after.arity(n)) return false;
  for (let i = 0; i < after.arity(n); i++) if (args?.[i] !== after.idOf(after.arg(n, i))) return false;
  return n === after.root || (dom ?? undefined) === storedId(after, n);
}

function storedId(graph: FlatGraph, n: NodeId): Id | undefined {
  return graph.doms[n] === NONE ? undefined : graph.idOf(graph.doms[n]);
}

/** How an engine's whole state differs from what it reported, if it does. Both must be numbered canonically. */
export function unreportedChange(reported: FlatGraph, actual: FlatGraph): string | undefined {
  const describe = (graph: FlatGraph, n: NodeId): string => {
    const dom = storedId(graph, n);
    return JSON.stringify({ label: graph.labels[n], args: graph.args(n).map((arg) => graph.idOf(arg)), dom });
  };
  const isSame = (n: NodeId): boolean => {
    if (reported.labels[n] !== actual.labels[n] || reported.arity(n) !== actual.arity(n)) return false;
    for (let i = 0; i < actual.arity(n); i++) if (reported.arg(n, i) !== actual.arg(n, i)) return false;
    return true;
  };
  // With the same structure the live nodes have the same numbers, and only then can dominators be compared.
  const live = liveNodes(actual);
  const n = live.find((each) => !isSame(each)) ?? live.find((each) => reported.doms[each] !== actual.doms[each]);
  if (n === undefined) return undefined;
  return `node ${quote(actual.idOf(n))} is ${describe(actual, n)} in the whole state, but ${describe(reported, n)} by the changes that were reported`;
}
