/**
 * The term graph that all the code works on: `graph` in proof/Spec.v, with that file's `D` as `doms`. Nodes are the
 * integers from 0, and their labels, edges and dominators lie in a few flat arrays, so a graph is cheap to build and to
 * copy. For example, `f x x where x = A` has the `labels` ["f", "A"], `firstEdge` [0, 2, 2] and `targets` [1, 1].
 */
import { blanks, countTo, filled } from "../support/arrays.js";
import { nodesOnCycles } from "./cycles.js";

export type NodeId = number;

/** What a file or an engine calls a node. It means nothing beyond one graph. */
export type Id = number | string;

/** No node: the root's dominator, an argument not yet set, the end of a list. */
export const NONE = -1;

export const CHOICE = "?";

/**
 * Read access to a state, which is a graph with its stored dominators. A `FlatGraph` gives it, and so does an engine's
 * heap.
 */
export interface GraphView {
  readonly root: NodeId;
  /** Every node's number is less than this. */
  readonly size: number;
  label(n: NodeId): string;
  arity(n: NodeId): number;
  arg(n: NodeId, index: number): NodeId;
  /** The stored dominator, right or wrong. */
  dominatorOf(n: NodeId): NodeId;
}

export class FlatGraph implements GraphView {
  size = 0;
  root: NodeId = 0;
  /** What a file or an engine called each node, if the graph came from one. */
  ids: Id[] | undefined = undefined;
  private cycles: ReadonlySet<NodeId> | undefined = undefined;

  constructor(
    readonly labels: string[] = [],
    /** The stored dominators, right or wrong. */
    readonly doms: NodeId[] = [],
    /** Edges are numbered too. Those of node n run from `firstEdge[n]` up to `firstEdge[n + 1]`. */
    readonly firstEdge: number[] = [0],
    readonly targets: NodeId[] = [],
  ) {}

  /** The graph whose node n has the label `labels[n]` and the arguments `args[n]`. */
  static of(labels: readonly string[], args: readonly (readonly NodeId[])[]): FlatGraph {
    const graph = FlatGraph.withRoom(
      args.length,
      args.reduce((edges, own) => edges + own.length, 0),
    );
    for (let n = 0; n < args.length; n++) {
      graph.add(labels[n], args[n].length);
      for (let i = 0; i < args[n].length; i++) graph.setArg(n, i, args[n][i]);
    }
    return graph;
  }

  /** An empty graph with space allocated for so many nodes and edges. Call `trim` after the last `add`. */
  static withRoom(nodes: number, edges: number): FlatGraph {
    return new FlatGraph(blanks(nodes), filled(nodes, 0), filled(nodes + 1, 0), filled(edges, 0));
  }

  /** Gives up the room that was not used. */
  trim(): void {
    const { size, edgeCount } = this;
    if (this.labels.length > size) this.labels.length = this.doms.length = size;
    if (this.firstEdge.length > size + 1) this.firstEdge.length = size + 1;
    if (this.targets.length > edgeCount) this.targets.length = edgeCount;
  }

  get edgeCount(): number {
    return this.firstEdge[this.size];
  }

  label(n: NodeId): string {
    return this.labels[n];
  }

  arity(n: NodeId): number {
    return this.firstEdge[n + 1] - this.firstEdge[n];
  }

  arg(n: NodeId, index: number): NodeId {
    return this.targets[this.firstEdge[n] + index];
  }

  dominatorOf(n: NodeId): NodeId {
    return this.doms[n];
  }

  args(n: NodeId): NodeId[] {
    return this.targets.slice(this.firstEdge[n], this.firstEdge[n + 1]);
  }

  idOf(n: NodeId): Id {
    return this.ids ? this.ids[n] : n;
  }

  nodes(): NodeId[] {
    return countTo(this.size);
  }

  /** Adds a node whose arguments and dominator are still to be set. */
  add(label: string, arity: number): NodeId {
    const n = this.size++;
    const first = this.firstEdge[n];
    this.labels[n] = label;
    this.doms[n] = NONE;
    this.firstEdge[n + 1] = first + arity;
    for (let i = 0; i < arity; i++) this.targets[first + i] = NONE;
    return n;
  }

  setArg(n: NodeId, index: number, target: NodeId): void {
    this.setTarget(this.firstEdge[n] + index, target);
  }

  setTarget(edge: number, target: NodeId): void {
    this.targets[edge] = target;
    this.cycles = undefined;
  }

  /** A copy with the same numbering and stored dominators, but without `ids`. */
  copy(): FlatGraph {
    const copy = new FlatGraph(this.labels.slice(), this.doms.slice(), this.firstEdge.slice(), this.targets.slice());
    copy.size = this.size;
    copy.root = this.root;
    copy.cycles = this.cycles;
    return copy;
  }

  /** The reachable nodes that lie on a cycle. The answer is cached until an edge changes. */
  cyclicNodes(): ReadonlySet<NodeId> {
    this.cycles ??= nodesOnCycles(this);
    return this.cycles;
  }
}
