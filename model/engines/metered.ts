/** A heap that counts what an engine does to it, for the paper's claims about cost. */
import { NONE, type NodeId } from "../graph.js";
import { Heap } from "./heap.js";

export class MeteredHeap extends Heap {
  /** Nodes that had an attribute read or written. */
  readonly touched = new Set<NodeId>();
  readonly written = { labels: 0, successors: 0, dominators: 0, removals: 0 };

  override argumentOf(n: NodeId, index: number): NodeId {
    return super.argumentOf(this.touch(n), index);
  }

  override dominatorOf(n: NodeId): NodeId {
    return super.dominatorOf(this.touch(n));
  }

  override firstEdgeInto(n: NodeId): number {
    return super.firstEdgeInto(this.touch(n));
  }

  override firstDominatedBy(n: NodeId): NodeId {
    return super.firstDominatedBy(this.touch(n));
  }

  override nextDominated(z: NodeId): NodeId {
    return super.nextDominated(this.touch(z));
  }

  override create(label: string, arity: number, like: NodeId, cyclic?: boolean): NodeId {
    this.written.labels++;
    return this.touch(super.create(label, arity, like, cyclic));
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

  protected override store(n: NodeId, dominator: NodeId): void {
    const old = this.graph.doms[n];
    if (old === dominator) return;
    if (old !== NONE) this.written.removals++;
    if (dominator !== NONE) {
      this.written.dominators++;
      this.touch(dominator);
    }
    super.store(this.touch(n), dominator);
  }

  private touch(n: NodeId): NodeId {
    this.touched.add(n);
    return n;
  }
}
