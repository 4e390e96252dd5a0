/** What is worth saying of the dominators in a shown state: which are wrong, which are loose, and which the step changed. */
import { DominatorTree } from "../../model/dominance.js";
import { NONE, type NodeId } from "../../model/graph.js";
import { describeNode } from "../../model/notation/nodes.js";
import { spellLabel } from "../../model/notation/phrase.js";
import { liveNodes, pathTo } from "../../model/walk.js";
import { accusation, type Wrong } from "../explanation.js";
import { SIDE_NAMES } from "../node-names.js";
import type { ShownState } from "./shown-run.js";

/** What one engine stores on one node. */
export interface Stored {
  standing: "immediate" | "loose" | "wrong";
  /** As in "q", or "h (not immediate; was the old f)". */
  text: string;
}

export interface DominatorRow {
  node: NodeId;
  name: string;
  /** One for each state. */
  stored: Stored[];
  immediate: string;
}

export interface DominatorTable {
  rows: DominatorRow[];
  /** How many more rows there would be. */
  omitted: number;
}

const MOST_ROWS = 24;

/** What stands in place of a table that has no rows, after a step. */
export const NOTHING_TO_TELL = "No dominator changed, and each is the immediate one.";

/**
 * A row for each node of which there is something to say in one of `states`, or with `all` for each but the root. The
 * states must have the same structure. If there are too many rows, those of wrong and of changed dominators stay.
 */
export function dominatorTable(states: readonly ShownState[], all = false): DominatorTable {
  const [{ graph }] = states;
  const tree = new DominatorTree(graph);
  const isWrong = (n: NodeId): boolean => states.some((state) => standingOf(state, n, tree) === "wrong");
  const isLoose = (n: NodeId): boolean => states.some((state) => standingOf(state, n, tree) === "loose");
  const nodes = liveNodes(graph).slice(1);
  const wanted = new Set([
    ...nodes.filter(isWrong),
    ...nodes.filter((n) => states.some((state) => isChanged(state, n))),
    ...(all ? nodes : nodes.filter(isLoose)),
  ]);
  const shown = [...wanted].slice(0, MOST_ROWS).sort((a, b) => a - b);
  const rows = shown.map((node) => ({
    node,
    name: nameIn(states[0], node),
    stored: states.map((state) => storedOn(state, node, tree)),
    immediate: nameIn(states[0], tree.immediate[node]),
  }));
  return { rows, omitted: wanted.size - rows.length };
}

/** A clone that the step made is called by its side, as in the picture, if that tells it from all other nodes. */
export function nameIn({ graph, names, outcome }: ShownState, n: NodeId): string {
  if (!outcome) return describeNode(graph, names, n);
  // Unlike `graph`, that of the outcome has no dead dominator among its nodes.
  const { labels } = outcome.graph;
  const sideOf = (each: NodeId): string | undefined => {
    const origin = outcome.originOf(each);
    return origin.from === "clone" ? SIDE_NAMES[origin.side] : undefined;
  };
  const side = sideOf(n);
  const isTwin = (label: string, other: NodeId): boolean =>
    other !== n && label === labels[n] && sideOf(other) === side;
  return side && !labels.some(isTwin) ? `${spellLabel(labels[n])} (${side})` : describeNode(outcome.graph, names, n);
}

function isLive(n: NodeId, { immediate }: DominatorTree): boolean {
  return n === 0 || (immediate[n] ?? NONE) !== NONE;
}

function standingOf({ graph }: ShownState, n: NodeId, tree: DominatorTree): Stored["standing"] {
  const stored = graph.doms[n];
  if (stored === tree.immediate[n]) return "immediate";
  return isLive(stored, tree) && tree.dominates(stored, n) ? "loose" : "wrong";
}

/** What the node stored before the step, as a node of the graph before it. Undefined if there was no such node then. */
function earlierDominator({ outcome }: ShownState, n: NodeId): NodeId | undefined {
  const origin = outcome?.originOf(n);
  return origin?.from === "old" ? outcome?.before.doms[origin.node] : undefined;
}

function isChanged(state: ShownState, n: NodeId): boolean {
  const { graph, outcome } = state;
  if (!outcome) return false;
  const earlier = earlierDominator(state, n);
  return earlier === undefined || earlier === NONE || outcome.survivorOf(earlier) !== graph.doms[n];
}

function storedOn(state: ShownState, n: NodeId, tree: DominatorTree): Stored {
  const stored = state.graph.doms[n];
  const standing = standingOf(state, n, tree);
  const name = stored === NONE ? "nothing" : isLive(stored, tree) ? nameIn(state, stored) : "a dead node";
  const remarks = [
    standing === "wrong" && "wrong",
    standing === "loose" && "not immediate",
    isChanged(state, n) && pastOf(state, n),
  ];
  const remark = remarks.filter(Boolean).join("; ");
  return { standing, text: remark ? `${name} (${remark})` : name };
}

function pastOf(state: ShownState, n: NodeId): string {
  const [earlier, { outcome }] = [earlierDominator(state, n), state];
  if (earlier === undefined || !outcome) return "new";
  if (earlier === NONE) return "was the root";
  const survivor = outcome.survivorOf(earlier);
  return `was ${survivor === NONE ? `the old ${spellLabel(outcome.before.labels[earlier])}` : nameIn(state, survivor)}`;
}

/** The first few wrong dominators, each with a path that avoids it, and a sentence that says so. */
export function wrongDominators(state: ShownState, most = 3): (Wrong & { sentence: string })[] {
  const { graph } = state;
  const tree = new DominatorTree(graph);
  const nodes = liveNodes(graph).filter((n) => n !== graph.root && standingOf(state, n, tree) === "wrong");
  return nodes.slice(0, most).map((node) => {
    const stored = isLive(graph.doms[node], tree) ? graph.doms[node] : NONE;
    const wrong = { node, stored, path: (stored !== NONE && pathTo(graph, node, stored)) || [] };
    return { ...wrong, sentence: accusation(graph, wrong, (n) => nameIn(state, n)) };
  });
}
