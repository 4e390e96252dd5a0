/** A heap that counts what an engine does to it, for the paper's claims about cost. */
import { NONE, type NodeId } from "../graph.js";
import { Heap } from "./heap.js";
import type { State } from "./layout.js";

export class MeteredHeap extends Heap {
  /** Nodes that were made, or had a link to or from them changed, or had one of their lists walked. */
  readonly touched = new Set<NodeId>();
  /** How many fields of each kind were written, and how many entries were removed from the inverse lists. */
  readonly written = { labels: 0, successors: 0, dominators: 0, removals: 0 };

  override firstEdgeInto(n: NodeId): number {
    return super.firstEdgeInto(this.touch(n));
  }

  override firstDominatedBy(n: NodeId): NodeId {
    return super.firstDominatedBy(this.touch(n));
  }

  override nextDominated(z: NodeId): NodeId {
    return super.nextDominated(this.touch(z));
  }

  protected override add(label: number, arity: number, state: State): NodeId {
    this.written.labels++;
    return this.touch(super.add(label, arity, state));
  }

  /** Each successor written is also one entry added to a predecessor list. */
  protected override link(edge: number, target: NodeId): void {
    this.written.successors++;
    this.touch(this.sourceOf(edge));
    super.link(edge, this.touch(target));
  }

  protected override unlink(edge: number): void {
    this.written.removals++;
    super.unlink(edge);
  }

  protected override leaveDominator(n: NodeId): void {
    this.written.removals++;
    super.leaveDominator(this.touch(n));
  }

  /** Each dominator written is also one entry added to an inverse list. */
  protected override store(n: NodeId, dominator: NodeId): void {
    if (dominator !== NONE && dominator !== this.dominatorOf(n)) {
      this.written.dominators++;
      this.touch(n);
      this.touch(dominator);
    }
    super.store(n, dominator);
  }

  private touch(n: NodeId): NodeId {
    this.touched.add(n);
    return n;
  }
}
