/** Ways through a graph: what is reachable, by which path, and at which position. */

import { filled } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { plural, quote } from "../support/text.js";
import { FlatGraph, type GraphView, NONE, type NodeId } from "./graph.js";

/** A graph without its garbage, and how its nodes correspond to those of the original. */
export interface LivePart {
  graph: FlatGraph;
  /** For each node of `graph`, the node of the original. */
  original: NodeId[];
  /** For each node of the original, the node of `graph`, or NONE if it is garbage. */
  renamed: NodeId[];
}

/**
 * The reachable nodes, numbered breadth first. This numbering is canonical: graphs that are equal up to renaming
 * become identical. A dominator that names garbage is dropped.
 */
export function livePart(source: FlatGraph): LivePart {
  const graph = FlatGraph.withRoom(source.size, source.edgeCount);
  const original = filled(source.size, 0);
  const renamed = filled(source.size, NONE);
  let reached = 1;
  original[0] = source.root;
  renamed[source.root] = 0;
  for (let n = 0; n < reached; n++) {
    const old = original[n];
    const arity = source.arity(old);
    graph.add(source.labels[old], arity);
    for (let i = 0; i < arity; i++) {
      const target = source.arg(old, i);
      if (renamed[target] === NONE) {
        original[reached] = target;
        renamed[target] = reached++;
      }
      graph.setArg(n, i, renamed[target]);
    }
  }
  graph.trim();
  if (reached < original.length) original.length = reached;
  for (let n = 1; n < graph.size; n++) {
    const dom = source.doms[original[n]];
    if (dom !== NONE) graph.doms[n] = renamed[dom];
  }
  return { graph, original, renamed };
}

/** The reachable nodes, breadth first. */
export function liveNodes({ root, size, firstEdge, targets }: FlatGraph): NodeId[] {
  const live = [root];
  const visits = filled(size, 0);
  visits[root] = 1;
  for (const n of live) {
    for (let edge = firstEdge[n]; edge < firstEdge[n + 1]; edge++)
      if (visits[targets[edge]]++ === 0) live.push(targets[edge]);
  }
  return live;
}

/** A shortest path from the root to `goal` that does not contain `avoid`, if there is one. */
export function pathTo(graph: FlatGraph, goal: NodeId, avoid: NodeId = NONE): NodeId[] | undefined {
  if (graph.root === avoid) return undefined;
  const parent = filled(graph.size, NONE);
  const queue = [graph.root];
  parent[graph.root] = graph.root;
  for (let next = 0; next < queue.length && parent[goal] === NONE; next++) {
    const n = queue[next];
    for (let i = 0; i < graph.arity(n); i++) {
      const target = graph.arg(n, i);
      if (target === avoid || parent[target] !== NONE) continue;
      parent[target] = n;
      queue.push(target);
    }
  }
  if (parent[goal] === NONE) return undefined;
  const path = [goal];
  for (let n = goal; n !== graph.root; n = parent[n]) path.push(parent[n]);
  return path.reverse();
}

/** A shortest position of a reachable node: the argument indices that lead to it from the root. */
export function positionOf(graph: FlatGraph, n: NodeId): number[] {
  const path = pathTo(graph, n);
  if (!path) throw new Error(`node ${n} is not reachable`);
  return path.slice(1).map((child, i) => graph.args(path[i]).indexOf(child));
}

export function nodeAt(graph: GraphView, position: readonly number[]): NodeId {
  let n = graph.root;
  for (let depth = 0; depth < position.length; depth++) {
    if (position[depth] >= graph.arity(n)) throw missingPosition(graph, position, n);
    n = graph.arg(n, position[depth]);
  }
  return n;
}

function missingPosition(graph: GraphView, position: readonly number[], last: NodeId): InputError {
  const cause = `${quote(graph.label(last))} has ${plural(graph.arity(last), "argument")}`;
  return new InputError(`position [${position}] does not exist: ${cause}`);
}

/** `parentsOf` for every node at once. */
export function predecessorsOf(graph: FlatGraph): NodeId[][] {
  const predecessors = graph.nodes().map((): NodeId[] => []);
  for (let n = 0; n < graph.size; n++) {
    for (let i = 0; i < graph.arity(n); i++) predecessors[graph.arg(n, i)].push(n);
  }
  return predecessors;
}

/** The source of each edge into `n`. Unlike `parents` in proof/Spec.v, it repeats the source of parallel edges. */
export function parentsOf({ size, firstEdge, targets }: FlatGraph, n: NodeId): NodeId[] {
  const parents: NodeId[] = [];
  for (let source = 0; source < size; source++)
    for (let edge = firstEdge[source]; edge < firstEdge[source + 1]; edge++)
      if (targets[edge] === n) parents.push(source);
  return parents;
}

/**
 * The edges into node n are `first[n]`, `next` of that, and so on up to NONE, in ascending order. `source` gives the
 * node that each edge comes from.
 */
export function edgesInto({
  size,
  edgeCount,
  firstEdge,
  targets,
}: FlatGraph): Record<"first" | "next" | "source", number[]> {
  const first = filled(size, NONE);
  const next = targets.slice();
  const source = targets.slice();
  for (let n = size - 1, edge = edgeCount - 1; edge >= 0; edge--) {
    while (edge < firstEdge[n]) n--;
    source[edge] = n;
    next[edge] = first[targets[edge]];
    first[targets[edge]] = edge;
  }
  return { first, next, source };
}

export function inDegree(graph: FlatGraph, n: NodeId): number {
  let count = 0;
  for (let edge = 0; edge < graph.edgeCount; edge++) if (graph.targets[edge] === n) count++;
  return count;
}
