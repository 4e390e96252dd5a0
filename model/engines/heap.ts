/**
 * The mutable graph that the engines work on. As the paper asks, it keeps both relations in both directions:
 * successors with predecessors, and dominators with the nodes they dominate. Apart from `load`, no operation looks
 * beyond the nodes it is given and their neighbours.
 *
 * The paper reads D of the old graph while it writes D of the new one. Here `setDominator` takes effect at `commit`.
 */
import { FlatGraph, NONE, type NodeId } from "../graph.js";
import { Lists, NodeMap } from "./lists.js";

export class Heap {
  /** The nodes, garbage among them. */
  readonly graph = new FlatGraph();
  /** Scratch space for the `map` of the bubbling algorithm. */
  readonly map = new NodeMap();
  private readonly incoming = new Lists();
  private readonly sources: NodeId[] = [];
  private readonly dominated = new Lists();
  private readonly erased: boolean[] = [];
  private erasedCount = 0;
  /** False only for nodes that are known to be on no cycle, where counting references is enough. */
  private readonly mayCycle: boolean[] = [];
  /** Nodes from this one on were created by the step under way. */
  private firstFresh = 0;
  /** The dominators to store at `commit`, as pairs: a node, then its dominator. */
  private readonly writes: NodeId[] = [];
  /** Nodes that lost an incoming edge, and so may be garbage. */
  private readonly suspects: NodeId[] = [];
  private writeCount = 0;
  private suspectCount = 0;

  load(source: FlatGraph): void {
    const cyclic = source.cyclicNodes();
    const graph = this.graph.assign(source);
    this.incoming.reserve(graph.edgeCount);
    this.dominated.reserve(graph.size);
    for (let n = 0; n < graph.size; n++) this.register(n, cyclic.size > 0 && cyclic.has(n));
    for (let edge = 0; edge < graph.edgeCount; edge++) this.incoming.add(graph.targets[edge], edge);
    for (let n = 0; n < graph.size; n++) if (graph.doms[n] !== NONE) this.dominated.add(graph.doms[n], n);
    this.firstFresh = graph.size;
    this.erasedCount = this.writeCount = this.suspectCount = 0;
  }

  /** L(n). */
  labelOf(n: NodeId): string {
    return this.graph.labels[n];
  }

  arityOf(n: NodeId): number {
    return this.graph.arity(n);
  }

  /** One entry of S(n). */
  argumentOf(n: NodeId, index: number): NodeId {
    return this.graph.arg(n, index);
  }

  /** D(n), as it was before the step. */
  dominatorOf(n: NodeId): NodeId {
    return this.graph.doms[n];
  }

  /** S⁻¹(n) is a list of edges that ends in NONE. */
  firstEdgeInto(n: NodeId): number {
    return this.incoming.first[n];
  }

  nextEdgeInto(edge: number): number {
    return this.incoming.next[edge];
  }

  sourceOf(edge: number): NodeId {
    return this.sources[edge];
  }

  hasOneIncomingEdge(n: NodeId): boolean {
    return this.nextEdgeInto(this.firstEdgeInto(n)) === NONE;
  }

  /** D⁻¹(n), as it was before the step, is a list of nodes that ends in NONE. */
  firstDominatedBy(n: NodeId): NodeId {
    return this.dominated.first[n];
  }

  nextDominated(z: NodeId): NodeId {
    return this.dominated.next[z];
  }

  isErased(n: NodeId): boolean {
    return this.erased[n];
  }

  isFresh(n: NodeId): boolean {
    return n >= this.firstFresh;
  }

  isMostlyGarbage(): boolean {
    return this.erasedCount > 1000 && this.erasedCount > 0.9 * this.graph.size;
  }

  /** A fresh node that takes the place of `like`, or of a part of it, and so may be on a cycle if `like` is. */
  create(label: string, arity: number, like: NodeId, cyclic = false): NodeId {
    const n = this.graph.add(label, arity);
    this.incoming.reserve(this.graph.edgeCount);
    this.dominated.reserve(this.graph.size);
    this.register(n, cyclic || this.mayCycle[like]);
    return n;
  }

  /** Sets an argument of a fresh node. */
  connect(n: NodeId, index: number, target: NodeId): void {
    this.link(this.graph.firstEdge[n] + index, target);
  }

  /** Moves every edge into `from` over to `to`. */
  redirect(from: NodeId, to: NodeId): void {
    if (this.graph.root === from) this.graph.root = to;
    for (let edge = this.firstEdgeInto(from); edge !== NONE; edge = this.firstEdgeInto(from)) {
      this.unlink(edge);
      this.link(edge, to);
    }
    this.suspects[this.suspectCount++] = from;
  }

  setDominator(n: NodeId, dominator: NodeId): void {
    this.writes[this.writeCount++] = n;
    this.writes[this.writeCount++] = dominator;
  }

  /** Erases what the step has made unreachable, so that no predecessor list holds garbage. */
  collect(): void {
    for (let n = this.firstFresh; n < this.graph.size; n++) this.eraseIfUnreachable(n);
    while (this.suspectCount > 0) this.eraseIfUnreachable(this.suspects[--this.suspectCount]);
  }

  /** Ends a step. Of two dominators set for one node, the later stands. */
  commit(): void {
    for (let i = 0; i < this.writeCount; i += 2) {
      const n = this.writes[i];
      this.store(n, this.erased[n] ? NONE : this.writes[i + 1]);
    }
    this.store(this.graph.root, NONE);
    this.writeCount = 0;
    this.firstFresh = this.graph.size;
  }

  protected link(edge: number, target: NodeId): void {
    this.graph.setTarget(edge, target);
    this.incoming.add(target, edge);
  }

  protected unlink(edge: number): void {
    this.incoming.remove(this.graph.targets[edge], edge);
  }

  protected store(n: NodeId, dominator: NodeId): void {
    const { doms } = this.graph;
    if (doms[n] !== NONE) this.dominated.remove(doms[n], n);
    if (dominator !== NONE) this.dominated.add(dominator, n);
    doms[n] = dominator;
  }

  private register(n: NodeId, mayCycle: boolean): void {
    const { firstEdge } = this.graph;
    this.incoming.empty(n);
    this.dominated.empty(n);
    this.erased[n] = false;
    this.mayCycle[n] = mayCycle;
    for (let edge = firstEdge[n]; edge < firstEdge[n + 1]; edge++) this.sources[edge] = n;
  }

  private eraseIfUnreachable(n: NodeId): void {
    if (this.erased[n] || n === this.graph.root) return;
    if (this.firstEdgeInto(n) === NONE) this.erase(n);
    else if (this.mayCycle[n]) this.eraseIfOnlyCyclesHold(n);
  }

  /** A cycle is garbage when the search for a way into it meets only nodes on cycles, and not the root. */
  private eraseIfOnlyCyclesHold(n: NodeId): void {
    const holders = new Set([n]);
    for (const holder of holders) {
      if (holder === this.graph.root || !this.mayCycle[holder]) return;
      for (let edge = this.firstEdgeInto(holder); edge !== NONE; edge = this.nextEdgeInto(edge)) {
        holders.add(this.sourceOf(edge));
      }
    }
    for (const holder of holders) this.erase(holder);
  }

  private erase(n: NodeId): void {
    const { firstEdge, targets } = this.graph;
    this.erased[n] = true;
    this.erasedCount++;
    this.setDominator(n, NONE);
    for (let edge = firstEdge[n]; edge < firstEdge[n + 1]; edge++) {
      this.unlink(edge);
      this.suspects[this.suspectCount++] = targets[edge];
    }
  }
}
