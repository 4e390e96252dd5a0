/**
 * The term graph that all the code works on. Nodes are the integers from 0 and their attributes lie in a few flat
 * arrays, so a graph is cheap to build and to copy.
 */
import { nodesOnCycles } from "./cycles.js";
import type { Id } from "./data.js";

export type NodeId = number;

/** No node: the root's dominator, an argument not yet set, the end of a list. */
export const NONE = -1;

export const CHOICE = "?";

/** What it takes to read a state, whether it is a `FlatGraph` or an engine's heap. */
export interface GraphView {
  readonly root: NodeId;
  /** Above every node's number. */
  readonly size: number;
  label(n: NodeId): string;
  arity(n: NodeId): number;
  arg(n: NodeId, index: number): NodeId;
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

  /** An empty graph that need not grow before it has so many nodes and edges. `trim` must follow the last `add`. */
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

  /** The same nodes and attributes, without `ids`. */
  copy(): FlatGraph {
    const copy = new FlatGraph(this.labels.slice(), this.doms.slice(), this.firstEdge.slice(), this.targets.slice());
    copy.size = this.size;
    copy.root = this.root;
    copy.cycles = this.cycles;
    return copy;
  }

  cyclicNodes(): ReadonlySet<NodeId> {
    this.cycles ??= nodesOnCycles(this);
    return this.cycles;
  }
}

/**
 * V8 reads an array fastest if it was never empty in places, and recompiles a function for each kind of array that it
 * meets. So arrays are cut from these, which grow to the longest that was needed.
 */
const stock = { zeros: [0], nones: [NONE], blanks: [""] };

function atLeast<T>(length: number, array: T[]): T[] {
  return array.length >= length ? array : atLeast(length, array.concat(array));
}

function blanks(length: number): string[] {
  stock.blanks = atLeast(length, stock.blanks);
  return stock.blanks.slice(0, length);
}

/** An array of `length` equal integers. */
export function filled(length: number, value: number): number[] {
  if (value === NONE) {
    stock.nones = atLeast(length, stock.nones);
    return stock.nones.slice(0, length);
  }
  stock.zeros = atLeast(length, stock.zeros);
  const array = stock.zeros.slice(0, length);
  if (value !== 0) for (let i = 0; i < length; i++) array[i] = value | 0;
  return array;
}

/** The integers from 0, up to but without `length`. */
export function countTo(length: number): number[] {
  const numbers = filled(length, 0);
  for (let n = 0; n < length; n++) numbers[n] = n;
  return numbers;
}

/** The same text, as the one copy of it that V8 keeps for property names. Such strings compare by address. */
export function interned(label: string): string {
  return Object.keys({ [label]: true })[0];
}
