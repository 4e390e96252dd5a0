import { DominatorTree } from "../../model/dominance.js";
import { CHOICE, FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import { type LivePart, livePart } from "../../model/walk.js";
import { withArity } from "../labels.js";
import { makeNested } from "../starts.js";
import type { GraphOptions } from "./graphs.js";
import type { RandomSource } from "./source.js";

/**
 * Enlarges a state. The nodes that `node`, `list`, `tree` and `hang` add are constructors, at which no step is taken.
 * Dominators are worked out only at the end, by `finish`.
 */
export class GraphBuilder {
  root: NodeId;
  /**
   * For each node, the node that it should store. If that does not dominate it in the end, it stores its immediate
   * dominator.
   */
  readonly wanted: NodeId[];
  readonly args: NodeId[][];
  private readonly labels: string[];

  constructor(
    private readonly random: RandomSource,
    base: FlatGraph,
    readonly options: Pick<GraphOptions, "maxArity" | "start"> & { onCycles?: boolean },
  ) {
    this.root = base.root;
    this.labels = base.labels.slice(0, base.size);
    this.wanted = base.doms.slice(0, base.size);
    this.args = base.nodes().map((n) => base.args(n));
  }

  add(label: string, ...args: NodeId[]): NodeId {
    this.labels.push(label);
    this.wanted.push(NONE);
    return this.args.push(args) - 1;
  }

  /** Adds a copy of a whole state, and gives the number that each of its nodes has here. */
  graft(graph: FlatGraph): NodeId[] {
    const places = graph.nodes().map((n) => this.args.length + n);
    for (const n of graph.nodes()) {
      this.add(graph.labels[n], ...graph.args(n).map((arg) => places[arg]));
      this.wanted[places[n]] = places[graph.doms[n]] ?? NONE;
    }
    return places;
  }

  /** Adds a constructor. */
  node(...args: NodeId[]): NodeId {
    return this.add(withArity("C", args.length), ...args);
  }

  isChoice(n: NodeId): boolean {
    return this.labels[n] === CHOICE;
  }

  /** Gives a node other arguments, and the label of that arity. */
  setArgs(n: NodeId, args: NodeId[]): void {
    if (args.length !== this.args[n].length) this.labels[n] = withArity(this.labels[n][0], args.length);
    this.args[n] = args;
  }

  /**
   * Adds a list of `length` cells that ends in `end`, and gives its head. Every other cell has an item, on the left and
   * on the right in turn, since an engine may loop on one argument and recurse on the other.
   */
  list(length: number, end: NodeId, item: () => NodeId = () => this.node()): NodeId {
    let top = end;
    for (let i = 0; i < length; i++) {
      top = i % 2 === 0 ? this.node(top) : i % 4 === 1 ? this.node(item(), top) : this.node(top, item());
    }
    return top;
  }

  /** A shallow tree with one edge to each of `leaves`. */
  tree(leaves: readonly NodeId[], arity: number = this.options.maxArity): NodeId {
    let level = leaves;
    do {
      const below = level;
      level = Array.from({ length: Math.ceil(below.length / arity) }, (_, i) =>
        this.node(...below.slice(i * arity, (i + 1) * arity)),
      );
    } while (level.length > 1);
    return level[0];
  }

  /** Makes `child` reachable from `holder`: as a further argument, or through a new node on one of its edges. */
  hang(holder: NodeId, child: NodeId): void {
    const { random } = this;
    const args = this.args[holder];
    if (!this.isChoice(holder) && args.length < this.options.maxArity) {
      this.setArgs(holder, args.toSpliced(random.between(0, args.length), 0, child));
    } else {
      const index = random.between(0, args.length - 1);
      args[index] = this.node(args[index], child);
    }
  }

  /** The nodes that `n` reaches, itself included. */
  below(n: NodeId): Set<NodeId> {
    const reached = new Set([n]);
    for (const each of reached) for (const arg of this.args[each]) reached.add(arg);
    return reached;
  }

  /** The state, numbered canonically, and the number that each node of the builder has in it. */
  finish(): Pick<LivePart, "graph" | "renamed"> {
    const { graph, original, renamed } = livePart(
      Object.assign(FlatGraph.of(this.labels, this.args), { root: this.root }),
    );
    const tree = new DominatorTree(graph);
    for (let n = 1; n < graph.size; n++) {
      const wanted = renamed[this.wanted[original[n]]] ?? NONE;
      const isKept = this.options.start !== "immediate" && wanted !== NONE && tree.dominates(wanted, n);
      graph.doms[n] = isKept ? wanted : tree.immediate[n];
    }
    if (this.options.start === "nested") makeNested(graph);
    return { graph, renamed };
  }
}
