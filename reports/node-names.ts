/**
 * How a report tells apart nodes that have the same label. Such a node is named after its id in the engine's last answer,
 * as `n17`. It has that name in each sentence, and after `where` in each graph that is printed.
 */
import type { FlatGraph, NodeId } from "../model/graph.js";
import { spellLabel } from "../model/notation/phrase.js";
import type { Outcome } from "../model/step.js";

/** A larger graph is not worth reading whole. The nodes around its fault are listed by name. */
export const PRINTED_NODES = 24;

/** The nodes of one graph that have been given a name. */
export type NodeNames = Map<NodeId, string>;

/** The names of the two sides that bubbling clones a path for. */
export const SIDE_NAMES = ["left", "right"] as const;

export function sharesLabel({ labels }: FlatGraph, n: NodeId): boolean {
  return labels.indexOf(labels[n]) !== labels.lastIndexOf(labels[n]);
}

/** A node's id, as a name that the notation allows and that is no label. */
export function idName(graph: FlatGraph, n: NodeId, stem = "n"): string {
  let name = stem + String(graph.idOf(n)).replace(/\W/g, "_");
  while (graph.labels.includes(name)) name += "'";
  return name;
}

/**
 * Gives a node's label, and what tells it from others of that label: the side that the step of `outcome` cloned it for,
 * or its name. A node that has no name yet gets one in `names`.
 */
export function namer(graph: FlatGraph, names: NodeNames, outcome?: Outcome, stem?: string): (n: NodeId) => string {
  return (n) => {
    const label = spellLabel(graph.labels[n]);
    const origin = outcome?.originOf(n);
    if (origin?.from === "clone" && !names.has(n)) return `${label} (${SIDE_NAMES[origin.side]})`;
    if (!names.has(n) && sharesLabel(graph, n)) names.set(n, idName(graph, n, stem));
    return names.has(n) ? `${label} (${names.get(n)})` : label;
  };
}

/** The same names, on an earlier graph. `earlier` gives the node that each was there, if it was any. */
export function namesBefore(names: NodeNames, earlier: (n: NodeId) => NodeId | undefined): NodeNames {
  const before: NodeNames = new Map();
  for (const [n, name] of names) {
    const old = earlier(n);
    if (old !== undefined) before.set(old, name);
  }
  return before;
}
