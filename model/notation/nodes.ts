/**
 * How text points at one node of a graph. In `P (f z) (f z) where z = A`, the node A is `A` by its label, `z` by its name,
 * and `[0,0]` or `[1,0]` by a position. Each f has only its position.
 */
import { InputError } from "../../support/errors.js";
import { grouped, plural, quote } from "../../support/text.js";
import type { FlatGraph, NodeId } from "../graph.js";
import { nodeAt, positionOf } from "../walk.js";
import type { NodeNames } from "./names.js";
import { spellLabel } from "./phrase.js";

/** An error lists at most so many nodes to choose from. */
const LISTED = 8;

export function sharesLabel({ labels }: FlatGraph, n: NodeId): boolean {
  return labels.indexOf(labels[n]) !== labels.lastIndexOf(labels[n]);
}

/** A long position keeps its ends. */
export function positionText(position: readonly number[]): string {
  if (position.length <= 12) return `[${position}]`;
  return `[${position.slice(0, 4)},…,${position.slice(-4)}], ${grouped(position.length)} deep`;
}

/** For a sentence: the label, and if another node has it too, as in `A (z)` or `f at [1]`, what tells them apart. */
export function describeNode(graph: FlatGraph, names: NodeNames, n: NodeId): string {
  const label = spellLabel(graph.labels[n]);
  if (!sharesLabel(graph, n)) return label;
  return names.has(n) ? `${label} (${names.get(n)})` : `${label} at ${positionText(positionOf(graph, n))}`;
}

/** A short text by which `findNode` finds the node again. */
export function referenceTo(graph: FlatGraph, names: NodeNames, n: NodeId): string {
  const label = graph.labels[n];
  const isPlain = spellLabel(label) === label && !/[\s=[(']/.test(label) && ![...names.values()].includes(label);
  return isPlain && !sharesLabel(graph, n) ? label : (names.get(n) ?? `[${positionOf(graph, n)}]`);
}

/** The position in a text such as `[0,1]`, `position [0,1]` or `f at [0,1]`. */
export function positionIn(text: string): number[] | undefined {
  const [, indices] = /^(?:.+ at )?(?:position\s*)?\[\s*(\d+(?:\s*,\s*\d+)*|)\s*\]$/.exec(text) ?? [];
  return indices === undefined ? undefined : (indices.match(/\d+/g) ?? []).map(Number);
}

/** The node that `text` points at. It also reads what `describeNode` and the sentences of a report write. */
export function findNode(graph: FlatGraph, names: NodeNames, text: string): NodeId {
  const position = positionIn(text);
  if (position) return nodeAt(graph, position);
  const [, name = text] = /^\S+ \((\S+)\)$/.exec(text) ?? [];
  const named = [...names].find(([, each]) => each === name);
  return named ? named[0] : findLabel(graph, names, text);
}

/** The one node that has this label, as it is or as the notation spells it. */
export function findLabel(graph: FlatGraph, names: NodeNames, text: string): NodeId {
  const isMeant = (label: string): boolean => [label, spellLabel(label), `(${label})`].includes(text);
  const found = graph.nodes().filter((n) => isMeant(graph.labels[n]));
  if (found.length === 0) throw new InputError(`no node has the name or the label ${quote(text)}`);
  if (found.length > 1)
    throw new InputError(
      `${found.length} nodes have the label ${quote(text)}; write ${choicesAmong(graph, names, found)}`,
    );
  return found[0];
}

/** As in "z, [0,1] or [1]". Each has `prefix` before it. */
export function choicesAmong(graph: FlatGraph, names: NodeNames, nodes: readonly NodeId[], prefix = ""): string {
  const listed = nodes.slice(0, LISTED).map((n) => {
    const position = `${prefix && "position "}[${positionOf(graph, n)}]`;
    return quote(prefix + (names.get(n) ?? position));
  });
  const last = nodes.length > LISTED ? `one of ${plural(nodes.length - LISTED, "other")}` : listed.pop();
  return `${listed.join(", ")} or ${last}`;
}
