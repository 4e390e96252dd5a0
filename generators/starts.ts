/**
 * The dominator attributes that a case may start from. An attribute is `correct` if each node stores one of its
 * dominators, `nested` if it also satisfies `isNested`, and `immediate` if each node stores its immediate dominator.
 */
import { DominatorTree, type Start } from "../model/dominance.js";
import { type FlatGraph, NONE, type NodeId } from "../model/graph.js";

/** A dominator for each node, and NONE for the root. */
export type Attribute = readonly NodeId[];

/** Every attribute of the given kind, the immediate one first. */
export function* attributes(graph: FlatGraph, start: Start): Generator<Attribute> {
  const { immediate } = new DominatorTree(graph);
  const doms = immediate.slice();
  for (;;) {
    if (start !== "nested" || isNested(graph, doms)) yield doms.slice();
    if (start === "immediate") return;
    // An odometer: each wheel climbs the dominator tree, and returns to the bottom when it reaches the root.
    let n = graph.size - 1;
    for (; n >= 0 && (doms[n] === graph.root || doms[n] === NONE); n--) doms[n] = immediate[n];
    if (n < 0) return;
    doms[n] = immediate[doms[n]];
  }
}

/** For each edge u → v, D(v) is u or an ancestor of u in the tree D. The attribute must be correct. */
export function isNested(graph: FlatGraph, doms: Attribute): boolean {
  for (let u = 0; u < graph.size; u++) {
    for (const v of graph.args(u)) if (!isAncestorOrSelf(doms, doms[v], u)) return false;
  }
  return true;
}

function isAncestorOrSelf(doms: Attribute, ancestor: NodeId, n: NodeId): boolean {
  let above = n;
  while (above !== ancestor && above !== NONE) above = doms[above];
  return above === ancestor;
}

/** Moves the stored dominators of a correct attribute towards the root until the attribute is nested. */
export function makeNested(graph: FlatGraph): void {
  const { doms } = graph;
  while (!isNested(graph, doms)) {
    for (let u = 0; u < graph.size; u++) {
      for (const v of graph.args(u)) while (!isAncestorOrSelf(doms, doms[v], u)) doms[v] = doms[doms[v]];
    }
  }
}

/** Whether a correct attribute is of the given kind. */
export function startsAs(graph: FlatGraph, start: Start): boolean {
  if (start === "correct") return true;
  if (start === "nested") return isNested(graph, graph.doms);
  return new DominatorTree(graph).immediate.every((dom, n) => dom === graph.doms[n]);
}
