/**
 * The mutable graph that the engines work on. As the paper asks, it keeps both relations in both directions:
 * successors with predecessors, and dominators with the nodes they dominate. Apart from `load` and the search for dead
 * cycles, no operation looks beyond the nodes it is given, their neighbours, and the garbage that it leaves.
 *
 * A step makes nodes and redirects edges, then calls `collect` to erase the garbage, and ends with `commit`. The paper
 * reads D of the old graph while it writes D of the new one, so `setDominator` takes effect only at `commit`.
 *
 * A node is known by its address (see layout.ts). Until the next `load` no address is used again, so an erased node can
 * still be read. As in the paper, L(n) is a node's label, S(n) its successors and D(n) its stored dominator.
 */
import type { GraphView, NodeId } from "../graph.js";
import * as graph from "../graph.js";
import * as arrays from "./cells.js";
import { DeadCycles } from "./dead-cycles.js";
import * as layout from "./layout.js";
import { Edge, type HeapImage, Node, State } from "./layout.js";
import { NodeMap } from "./node-map.js";

// V8 reads an imported name again at each use, but compiles a module's own constant into the code.
const { NONE } = graph;
const { emptyCells, grown } = arrays;
const { edgeOf, linkDominated, linkEdge, unlinkDominated, unlinkEdge } = layout;

export class Heap implements GraphView {
  root: NodeId = 0;
  /** The first free address. */
  size = 0;
  /** Scratch space for the `map` of the bubbling algorithm. */
  readonly map = new NodeMap();
  private cells: Int32Array = emptyCells();
  /** The image that was loaded last. Loading it again need not copy its labels. */
  private image: HeapImage | undefined = undefined;
  private labels: string[] = [];
  private labelCount = 0;
  /** Nodes from this address on were created by the step under way. */
  private firstFresh = 0;
  /** The dominators to store at `commit`, as pairs: a node, then its dominator. */
  private writes: Int32Array = emptyCells();
  private writeCount = 0;
  /** A stack of the nodes that may be garbage. */
  private readonly suspects: NodeId[] = [];
  private suspectCount = 0;
  /** The first `erasedCount` of these are the nodes that the step under way has erased. */
  readonly erased: NodeId[] = [];
  erasedCount = 0;
  /** Whether any node since the last `load` may have been on a cycle. */
  private hasCycles = false;
  private readonly deadCycles = new DeadCycles(this);

  /** `doms` holds the stored dominators, by the node numbers of the graph that the image was made from. */
  load(image: HeapImage, doms: readonly NodeId[]): void {
    const { addresses } = image;
    this.size = this.writeCount = this.suspectCount = this.erasedCount = 0;
    this.allocate(image.cells.length);
    const { cells } = this;
    cells.set(image.cells);
    for (let n = 0; n < addresses.length; n++) if (doms[n] >= 0) linkDominated(cells, addresses[n], addresses[doms[n]]);
    if (image !== this.image) this.labels = image.labels.slice();
    this.image = image;
    this.labelCount = addresses.length;
    this.root = image.root;
    if (this.hasCycles) this.deadCycles.clear();
    this.hasCycles = image.hasCycles;
    this.firstFresh = this.size;
  }

  /** L(n). */
  label(n: NodeId): string {
    return this.labels[this.cells[n + Node.Label]];
  }

  arity(n: NodeId): number {
    return this.cells[n + Node.Arity];
  }

  /** One entry of S(n). */
  arg(n: NodeId, index: number): NodeId {
    return this.cells[edgeOf(n, index) + Edge.Target];
  }

  /** D(n), as it was before the step. */
  dominatorOf(n: NodeId): NodeId {
    return this.cells[n + Node.Dominator];
  }

  /** S⁻¹(n) is a list of edges that ends in NONE. */
  firstEdgeInto(n: NodeId): number {
    return this.cells[n + Node.FirstEdgeIn];
  }

  nextEdgeInto(edge: number): number {
    return this.cells[edge + Edge.NextIn];
  }

  sourceOf(edge: number): NodeId {
    return this.cells[edge + Edge.Source];
  }

  hasOneIncomingEdge(n: NodeId): boolean {
    const first = this.firstEdgeInto(n);
    return first !== NONE && this.nextEdgeInto(first) === NONE;
  }

  /** D⁻¹(n), as it was before the step, is a list of nodes that ends in NONE. */
  firstDominatedBy(n: NodeId): NodeId {
    return this.cells[n + Node.FirstDominated];
  }

  nextDominated(z: NodeId): NodeId {
    return this.cells[z + Node.NextDominated];
  }

  isErased(n: NodeId): boolean {
    return this.cells[n + Node.State] === State.Erased;
  }

  /** Whether `n` is the root or on no cycle, and so cannot be part of a dead cycle. */
  isAnchor(n: NodeId): boolean {
    return n === this.root || this.cells[n + Node.State] === State.Acyclic;
  }

  isFresh(n: NodeId): boolean {
    return n >= this.firstFresh;
  }

  /**
   * A fresh node in the replacement of the node `replaced`. It may be on a cycle if `replaced` may, or if the
   * replacement is `cyclic` itself.
   */
  create(label: string, arity: number, replaced: NodeId, cyclic = false): NodeId {
    this.labels[this.labelCount] = label;
    if (cyclic) this.hasCycles = true;
    return this.add(this.labelCount++, arity, cyclic ? State.MayCycle : this.cells[replaced + Node.State]);
  }

  /** A fresh node with the label of `x`. */
  clone(x: NodeId, arity: number = this.arity(x)): NodeId {
    return this.add(this.cells[x + Node.Label], arity, this.cells[x + Node.State]);
  }

  /** Sets an argument of a fresh node. Each must be set before `collect`. */
  connect(n: NodeId, index: number, target: NodeId): void {
    const edge = edgeOf(n, index);
    this.cells[edge + Edge.Source] = n;
    this.link(edge, target);
  }

  /** Gives the fresh `clone` the arguments of `x`, with map[y] in place of each argument y that is mapped. */
  connectLike(clone: NodeId, x: NodeId): void {
    const { cells, map } = this;
    for (let at = Node.Size, end = edgeOf(0, cells[x + Node.Arity]); at < end; at += Edge.Size) {
      const target = cells[x + at + Edge.Target];
      const mapped = map.get(target);
      cells[clone + at + Edge.Source] = clone;
      this.link(clone + at, mapped < 0 ? target : mapped);
    }
  }

  /** Moves every edge into `from` over to `to`. */
  redirect(from: NodeId, to: NodeId): void {
    if (this.root === from) this.root = to;
    const first = this.firstEdgeInto(from);
    for (let edge = first; edge >= 0; edge = this.firstEdgeInto(from)) {
      this.unlink(edge);
      this.link(edge, to);
    }
    if (this.hasCycles) this.deadCycles.redirected(from, to, first < 0 ? NONE : this.sourceOf(first));
    this.suspects[this.suspectCount++] = from;
  }

  setDominator(n: NodeId, dominator: NodeId): void {
    if (this.writeCount === this.writes.length) this.growWrites();
    const { writes, writeCount } = this;
    writes[writeCount] = n;
    writes[writeCount + 1] = dominator;
    this.writeCount = writeCount + 2;
  }

  /** Erases what the step has made unreachable, so that no predecessor list holds garbage. */
  collect(): void {
    // The suspects so far are the nodes that `redirect` replaced.
    const replacedCount = this.suspectCount;
    for (let n = this.firstFresh; n < this.size; n = edgeOf(n, this.arity(n))) {
      if (this.mayBeGarbage(n)) this.suspects[this.suspectCount++] = n;
    }
    if (this.hasCycles) {
      // Fresh garbage goes first, so that no edge of it is preferred.
      this.eraseSuspects(replacedCount);
      this.preferFreshEdges();
    }
    this.eraseSuspects(0);
  }

  /** Ends a step. Of two dominators set for one node, the later stands. */
  commit(): void {
    const { writes, writeCount } = this;
    for (let i = 0; i < writeCount; i += 2) if (!this.isErased(writes[i])) this.store(writes[i], writes[i + 1]);
    this.store(this.root, NONE);
    this.writeCount = this.erasedCount = 0;
    this.firstFresh = this.size;
  }

  // MeteredHeap and ReportingHeap override the protected methods, to see what a step changes.

  protected add(label: number, arity: number, state: State): NodeId {
    const n = this.allocate(edgeOf(0, arity));
    const { cells } = this;
    cells[n + Node.Label] = label;
    cells[n + Node.Arity] = arity;
    cells[n + Node.State] = state;
    cells[n + Node.Dominator] = cells[n + Node.FirstEdgeIn] = cells[n + Node.FirstDominated] = NONE;
    return n;
  }

  protected link(edge: number, target: NodeId): void {
    linkEdge(this.cells, edge, target);
  }

  protected unlink(edge: number): void {
    unlinkEdge(this.cells, edge);
  }

  protected leaveDominator(n: NodeId): void {
    unlinkDominated(this.cells, n);
  }

  protected store(n: NodeId, dominator: NodeId): void {
    const { cells } = this;
    if (cells[n + Node.Dominator] === dominator) return;
    if (cells[n + Node.Dominator] >= 0) this.leaveDominator(n);
    if (dominator >= 0) linkDominated(cells, n, dominator);
    else cells[n + Node.Dominator] = NONE;
  }

  private allocate(length: number): number {
    const address = this.size;
    this.size = address + length;
    if (this.size > this.cells.length) this.grow();
    return address;
  }

  private grow(): void {
    this.cells = grown(this.cells, 2 * this.size);
  }

  private growWrites(): void {
    this.writes = grown(this.writes, 2 * this.writeCount);
  }

  private mayBeGarbage(n: NodeId): boolean {
    return this.cells[n + Node.FirstEdgeIn] < 0 || this.cells[n + Node.State] === State.MayCycle;
  }

  /** Pops suspects until `kept` are left, and erases those that are garbage. Their arguments become suspects in turn. */
  private eraseSuspects(kept: number): void {
    while (this.suspectCount > kept) {
      const n = this.suspects[--this.suspectCount];
      if (n === this.root || this.isErased(n)) continue;
      if (this.firstEdgeInto(n) < 0) this.erase(n);
      else if (!this.isAnchor(n)) for (const dead of this.deadCycles.around(n)) this.erase(dead);
    }
  }

  /**
   * Tells the search for dead cycles about the fresh edges. When `f (C x) = f x` walks round a cycle, the only way into
   * the cycle is the edge from the fresh f, and each search would otherwise go all the way round to find it.
   */
  private preferFreshEdges(): void {
    for (let n = this.firstFresh; n < this.size; n = edgeOf(n, this.arity(n))) {
      if (!this.isErased(n)) for (let i = 0; i < this.arity(n); i++) this.deadCycles.prefer(n, this.arg(n, i));
    }
  }

  private erase(n: NodeId): void {
    const { cells } = this;
    cells[n + Node.State] = State.Erased;
    this.erased[this.erasedCount++] = n;
    if (cells[n + Node.Dominator] >= 0) this.leaveDominator(n);
    for (let edge = edgeOf(n, 0), end = edgeOf(n, cells[n + Node.Arity]); edge < end; edge += Edge.Size) {
      const target = cells[edge + Edge.Target];
      this.unlink(edge);
      if (this.hasCycles) this.deadCycles.unlinked(n, target);
      if (this.mayBeGarbage(target)) this.suspects[this.suspectCount++] = target;
    }
  }
}
