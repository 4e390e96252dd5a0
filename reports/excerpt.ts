/** A graph as text. Of a large one, only the part that lies around one position is printed. */
import { FlatGraph, NONE, type NodeId } from "../model/graph.js";
import type { NodeNames } from "../model/notation/names.js";
import { positionText } from "../model/notation/nodes.js";
import { type Printed, printParts } from "../model/notation/print.js";
import { edgesInto, nodeAt, positionOf } from "../model/walk.js";
import { plural } from "../support/text.js";

/** A larger graph is not worth reading whole. The nodes around its fault are listed by name. */
export const PRINTED_NODES = 24;

/** An excerpt has up to `SHOWN` nodes, and starts `ABOVE` levels above its focus. */
const SHOWN = 12;
const ABOVE = 2;
/** Of more arguments than this, those that are not shown are left out together. */
const ARGUMENTS = 4;
const MORE = "...";

/** The nodes that may stand after `where`, beside those that are `named`. Any part of a large graph may be printed. */
export function nodesToName(graph: FlatGraph, named: NodeNames): NodeId[] {
  if (graph.size <= PRINTED_NODES) return printParts(graph, named).defined;
  const { first, next } = edgesInto(graph);
  return graph.nodes().filter((n) => first[n] !== NONE && (n === graph.root || next[first[n]] !== NONE));
}

/**
 * `focus` is the node, or the position, around which a large graph is cut down. The nodes of a redex `pattern` at the
 * focus are shown too, as far as there is room. `named` has the nodes that the text around it speaks of.
 */
export function printed(
  graph: FlatGraph,
  named: NodeNames | undefined,
  focus: NodeId | readonly number[] = [],
  pattern: readonly NodeId[] = [],
): Printed {
  if (graph.size <= PRINTED_NODES) return printParts(graph, named);
  const position = typeof focus === "number" ? positionOf(graph, focus) : focus;
  const top = position.slice(0, -ABOVE);
  const shown = nodesAround(graph, top, position.slice(top.length), pattern);
  const names = [...(named ?? [])]
    .filter(([n]) => shown.includes(n))
    .map(([n, name]) => [shown.indexOf(n), name] as const);
  const { body, locals } = printParts(partOf(graph, shown), new Map(names));
  const plain = (text: string): string => text.replaceAll(`(${MORE})`, "…");
  const place = `${plural(graph.size, "node")}${top.length > 0 ? `; at ${positionText(top)}` : ""}`;
  return { body: `(${place})  ${plain(body)}`, locals: locals.map(plain) };
}

/** The nodes on the way `down` from the position `top`, then those of the pattern, and then the arguments of both. */
function nodesAround(
  graph: FlatGraph,
  top: readonly number[],
  down: readonly number[],
  pattern: readonly NodeId[],
): NodeId[] {
  const path = [nodeAt(graph, top)];
  for (const index of down) path.push(graph.arg(path[path.length - 1], index));
  const args = [...pattern, ...path.toReversed()].flatMap((n) => graph.args(n).slice(0, ARGUMENTS));
  return [...new Set([...path, ...pattern, ...args])].slice(0, SHOWN);
}

/** The graph of these nodes, rooted at the first, in which `MORE` stands for whatever is left out. */
function partOf(graph: FlatGraph, nodes: readonly NodeId[]): FlatGraph {
  const labels = nodes.map((n) => graph.labels[n]);
  const stub = (): NodeId => labels.push(MORE) - 1;
  const args = nodes.map((n) => {
    const all = graph.args(n);
    const isShown = (i: number): boolean => nodes.includes(all[i]) && (i < ARGUMENTS || all.indexOf(all[i]) === i);
    return all.flatMap((arg, i) => {
      if (isShown(i)) return [nodes.indexOf(arg)];
      return all.length <= ARGUMENTS || i === 0 || isShown(i - 1) ? [stub()] : [];
    });
  });
  return FlatGraph.of(
    labels,
    labels.map((_, n) => args[n] ?? []),
  );
}
