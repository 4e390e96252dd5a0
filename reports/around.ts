/** The nodes around a fault in a graph that is too large to print, one to a line, each named after the engine's own id. */
import { type FlatGraph, NONE, type NodeId } from "../model/graph.js";
import { spellLabel } from "../model/notation/phrase.js";
import { nodeAt, parentsOf } from "../model/walk.js";
import { plural } from "../support/text.js";
import { PRINTED_NODES } from "./excerpt.js";
import type { Explanation, Wrong } from "./explanation.js";
import { idName } from "./node-names.js";
import type { Counterexample } from "./report.js";

const LISTED_PARENTS = 3;
const LISTED_ARGUMENTS = 4;

type Listed = [node: NodeId, role: string];

/** No lines if the engine's answer is small enough to print whole, or if there is none. */
export function linesAround({ position }: Counterexample, { last, wrong }: Explanation): string[] {
  if (!last || last.size <= PRINTED_NODES) return [];
  const listed = wrong ? aroundDominator(last, wrong) : position ? aroundPosition(last, position) : [];
  const width = Math.max(0, ...listed.map(([, role]) => role.length));
  return listed.map(([n, role]) => `${role.padEnd(width)}  ${nodeText(last, n)}`);
}

function aroundDominator(graph: FlatGraph, { node, stored, path }: Wrong): Listed[] {
  // The parent on the path that avoids the stored dominator is the one that matters, so it comes first.
  const parents = [...new Set([...path.slice(-2, -1), ...parentsOf(graph, node)])];
  const role = parents.length > 1 ? `1 of ${plural(parents.length, "parent")}` : "its parent";
  const listed = parents.slice(0, LISTED_PARENTS).map((parent, i): Listed => [parent, i === 0 ? role : "another"]);
  return [[node, "the node"], ...(stored === NONE ? [] : [[stored, "what it stores"] as Listed]), ...listed];
}

function aroundPosition(graph: FlatGraph, position: readonly number[]): Listed[] {
  const node: Listed = [nodeAt(graph, position), "the node"];
  return position.length > 0 ? [node, [nodeAt(graph, position.slice(0, -1)), "its parent"]] : [node];
}

/** As in "n7 = p(n8, n9), stores n2". */
function nodeText(graph: FlatGraph, n: NodeId): string {
  const id = (each: NodeId): string => idName(graph, each);
  const args = graph.args(n);
  const more = args.length > LISTED_ARGUMENTS ? [`and ${args.length - LISTED_ARGUMENTS} more`] : [];
  const list = args.length > 0 ? `(${[...args.slice(0, LISTED_ARGUMENTS).map(id), ...more].join(", ")})` : "";
  const stores = n === graph.root ? "the root" : `stores ${graph.doms[n] === NONE ? "nothing" : id(graph.doms[n])}`;
  return `${id(n)} = ${spellLabel(graph.labels[n])}${list}, ${stores}`;
}
