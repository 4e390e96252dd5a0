/**
 * What a report calls a node. A shared one has a letter, as in `where z = A`. One that a sentence must tell from another
 * with the same label is named after its id in the engine's last answer, as `n17`. Either way the node has that name in
 * each graph of its case, and no other node does.
 */
import { toFlat } from "../model/formats/graphs.js";
import { placesOf } from "../model/formats/ids.js";
import { type FlatGraph, type Id, NONE, type NodeId } from "../model/graph.js";
import { CaseNames, type NodeNames } from "../model/notation/names.js";
import { sharesLabel } from "../model/notation/nodes.js";
import { spellLabel } from "../model/notation/phrase.js";
import type { Outcome } from "../model/step.js";
import { nodesToName } from "./excerpt.js";
import type { Counterexample } from "./report.js";

/** One step of the case. */
export interface Frame {
  outcome: Outcome;
  /** The engine's answer, if it gave one. Unless its structure is wrong, it is numbered as `outcome.graph` is. */
  after: FlatGraph | undefined;
}

export interface CaseGraphs {
  /** The state before the first frame. */
  start: FlatGraph;
  frames: Frame[];
  /** The engine's last answer, and what that should have been if its structure is wrong. */
  last: FlatGraph | undefined;
  expected: FlatGraph | undefined;
}

/** The names of the two sides that bubbling clones a path for. */
export const SIDE_NAMES = ["left", "right"] as const;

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

/** Follows the named nodes of the last answer back through each graph before it. */
export function namesBack(
  counterexample: Counterexample,
  { start, frames, last }: CaseGraphs,
  lastNames: NodeNames,
): Map<FlatGraph, NodeNames> {
  const names = new Map<FlatGraph, NodeNames>(last ? [[last, lastNames]] : []);
  let later = lastNames;
  for (const { outcome } of frames.toReversed()) {
    later = moved(later, (n) => {
      const origin = outcome.originOf(n);
      return origin.from === "old" ? origin.node : NONE;
    });
    names.set(outcome.before, later);
  }
  if (names.has(start)) return names;
  return names.set(start, last ? moved(lastNames, counterparts(counterexample, last, start)) : new Map());
}

/** Adds the letters of shared nodes to the names that are `spokenOf`. */
export function namesForward(
  counterexample: Counterexample,
  { start, frames, last, expected }: CaseGraphs,
  spokenOf: ReadonlyMap<FlatGraph, NodeNames>,
): Map<FlatGraph, NodeNames> {
  const names = new Map<FlatGraph, NodeNames>();
  const caseNames = new CaseNames([...spokenOf.keys()].flatMap((graph) => graph.labels));
  const name = (graph: FlatGraph): void => {
    caseNames.keep(spokenOf.get(graph) ?? new Map());
    names.set(graph, caseNames.in(graph, nodesToName));
  };
  if (frames.length === 0 && start !== last) name(start);
  for (const { outcome } of frames) {
    name(outcome.before);
    caseNames.follow((n) => outcome.survivorOf(n));
  }
  if (expected) name(expected);
  const reference = expected ?? (frames.length === 0 ? start : undefined);
  if (last && reference) caseNames.follow(counterparts(counterexample, reference, last));
  if (last) name(last);
  return names;
}

function moved(names: NodeNames, to: (n: NodeId) => NodeId): NodeNames {
  return new Map([...names].map(([n, name]) => [to(n), name] as const).filter(([n]) => n !== NONE));
}

/**
 * Pairs the nodes of two graphs that no rewrite or bubbling step leads between: by their positions, or through a
 * runtime's own step by their ids. An id or a position may have gone to another node, so the labels must agree too.
 */
function counterparts({ kind, graph }: Counterexample, from: FlatGraph, to: FlatGraph): (n: NodeId) => NodeId {
  const idsOf = (each: FlatGraph): readonly Id[] => each.ids ?? toFlat(graph).ids ?? [];
  const paired = kind === "after-other-step" ? pairedById(idsOf(from), idsOf(to)) : pairedByPosition(from, to);
  return (n) => {
    const other = paired.get(n) ?? NONE;
    return to.labels[other] === from.labels[n] ? other : NONE;
  };
}

function pairedById(from: readonly Id[], to: readonly Id[]): Map<NodeId, NodeId> {
  const places = placesOf(to);
  return new Map(from.map((id, n) => [n, places.get(id) ?? NONE]));
}

/** Breadth first, so each node is paired by the position that `positionOf` gives it. */
function pairedByPosition(from: FlatGraph, to: FlatGraph): Map<NodeId, NodeId> {
  const paired = new Map([[from.root, to.root]]);
  for (const [n, other] of paired) {
    const args = other === NONE ? [] : to.args(other);
    for (const [i, arg] of from.args(n).entries()) if (!paired.has(arg)) paired.set(arg, args[i] ?? NONE);
  }
  return paired;
}
