/**
 * True dominators, by Lengauer and Tarjan's algorithm with path compression: O(m log n), and no recursion. It is the
 * `fast` oracle on large graphs, and tells generators which dominators a start state may store. No engine uses it.
 */

import { countTo, filled } from "../support/arrays.js";
import { type FlatGraph, NONE, type NodeId } from "./graph.js";

export interface Dominance {
  /**
   * Proper dominance: `d` is not `n`, and lies on every path from the root to `n`. Both must be reachable. Unlike
   * `dominates` in proof/Spec.v, it is not reflexive.
   */
  dominates(d: NodeId, n: NodeId): boolean;
}

/**
 * What the stored dominators of a start state must satisfy. Each is a special case of the one before, and proof/Spec.v
 * defines each under the same name.
 * - correct: each node but the root stores some proper dominator.
 * - nested: also, for each edge u → v, the stored dominators lead up from u to the one that v stores, or that is u.
 * - immediate: each stores its closest proper dominator.
 */
export const STARTS = ["correct", "nested", "immediate"] as const;

export type Start = (typeof STARTS)[number];

/** A source of the truth about dominators. */
export type Oracle = (graph: FlatGraph) => Dominance | Promise<Dominance>;

export class DominatorTree implements Dominance {
  /** The immediate dominator of each node; NONE for the root and for garbage. */
  readonly immediate: NodeId[];
  /** In a preorder of this tree, the subtree of n has the numbers from `enter[n]` up to, but without, `leave[n]`. */
  private readonly enter: number[];
  private readonly leave: number[];

  constructor(graph: FlatGraph) {
    const search = depthFirst(graph);
    const { order } = search;
    const idom = immediateDominators(search);
    const subtreeSize = filled(order.length, 1);
    // Stryker disable next-line ArithmeticOperator,EqualityOperator: a turn past either end changes no subtree's size
    for (let v = order.length - 1; v > 0; v--) subtreeSize[idom[v]] += subtreeSize[v];

    this.immediate = filled(graph.size, NONE);
    this.enter = filled(graph.size, NONE);
    this.leave = filled(graph.size, NONE);
    // `leave` doubles as the next free place in a subtree's interval, and so ends at the interval's end.
    this.enter[graph.root] = 0;
    this.leave[graph.root] = 1;
    for (let v = 1; v < order.length; v++) {
      const n = order[v];
      const parent = order[idom[v]];
      this.immediate[n] = parent;
      this.enter[n] = this.leave[parent];
      this.leave[n] = this.enter[n] + 1;
      this.leave[parent] += subtreeSize[v];
    }
  }

  dominates(d: NodeId, n: NodeId): boolean {
    return this.enter[d] < this.enter[n] && this.enter[n] < this.leave[d];
  }

  /** Every proper dominator of `n`, the closest first. */
  dominatorsOf(n: NodeId): NodeId[] {
    const chain: NodeId[] = [];
    for (let d = this.immediate[n]; d !== NONE; d = this.immediate[d]) chain.push(d);
    return chain;
  }
}

/** Stores its immediate dominator on each node. */
export function storeImmediate(graph: FlatGraph): FlatGraph {
  const { immediate } = new DominatorTree(graph);
  for (let n = 0; n < graph.size; n++) graph.doms[n] = immediate[n];
  return graph;
}

/** A depth-first search. Apart from `order`, which lists the nodes, it speaks of nodes by their preorder numbers. */
interface DepthFirstTree {
  order: NodeId[];
  parent: number[];
  /**
   * The edges into v are `firstIn[v]`, `nextIn` of that, and so on up to NONE. `source` gives where each comes from.
   */
  firstIn: number[];
  nextIn: number[];
  source: number[];
}

function depthFirst({ root, size, edgeCount, firstEdge, targets }: FlatGraph): DepthFirstTree {
  // Place 0 of each array is the root's. The other places of `order` and `nextEdge` are set as nodes are reached.
  const order = filled(size, root);
  const nextEdge = filled(size, firstEdge[root]);
  const parent = filled(size, NONE);
  const firstIn = filled(size, NONE);
  const nextIn = filled(edgeCount, 0);
  const source = filled(edgeCount, 0);
  const preorder = filled(size, NONE);
  let reached = 1;
  preorder[root] = 0;
  for (let v = 0; v !== NONE; ) {
    if (nextEdge[v] === firstEdge[order[v] + 1]) {
      v = parent[v];
      continue;
    }
    const edge = nextEdge[v]++;
    const target = targets[edge];
    source[edge] = v;
    if (preorder[target] === NONE) {
      parent[reached] = v;
      order[reached] = target;
      nextEdge[reached] = firstEdge[target];
      v = preorder[target] = reached++;
    }
    nextIn[edge] = firstIn[preorder[target]];
    firstIn[preorder[target]] = edge;
  }
  order.length = parent.length = reached;
  return { order, parent, firstIn, nextIn, source };
}

/**
 * The immediate dominator of each node, in preorder numbers. The names are Lengauer and Tarjan's, but for `best`, which
 * is their `label`. Each bucket is a linked list.
 */
function immediateDominators({ parent, firstIn, nextIn, source }: DepthFirstTree): number[] {
  const count = parent.length;
  const semi = countTo(count);
  const best = semi.slice();
  const ancestor = filled(count, NONE);
  const idom = ancestor.slice();
  const bucket = ancestor.slice();
  const nextInBucket = ancestor.slice();
  // Stryker disable next-line ArrayDeclaration: each place is written before it is read
  const trail: number[] = [];

  /** The node of least semidominator on the forest's path to `v`. */
  const evaluate = (v: number): number => {
    if (ancestor[v] === NONE) return v;
    let length = 0;
    for (let u = v; ancestor[ancestor[u]] !== NONE; u = ancestor[u]) trail[length++] = u;
    // Stryker disable next-line EqualityOperator: one more turn touches no node
    while (length > 0) {
      const u = trail[--length];
      // Stryker disable next-line EqualityOperator: of two nodes with one semidominator, either will do
      if (semi[best[ancestor[u]]] < semi[best[u]]) best[u] = best[ancestor[u]];
      ancestor[u] = ancestor[ancestor[u]];
    }
    return best[v];
  };

  for (let w = count - 1; w > 0; w--) {
    for (let edge = firstIn[w]; edge !== NONE; edge = nextIn[edge]) {
      semi[w] = Math.min(semi[w], semi[evaluate(source[edge])]);
    }
    nextInBucket[w] = bucket[semi[w]];
    bucket[semi[w]] = w;
    ancestor[w] = parent[w];
    for (let v = bucket[parent[w]]; v !== NONE; v = nextInBucket[v]) {
      const u = evaluate(v);
      idom[v] = semi[u] < semi[v] ? u : parent[w];
    }
    bucket[parent[w]] = NONE;
  }
  // Stryker disable next-line EqualityOperator: past the end, both are undefined
  for (let w = 1; w < count; w++) if (idom[w] !== semi[w]) idom[w] = idom[idom[w]];
  return idom;
}
