/** A heap that can say what a step changed. The id of a node is its address. */
import type { Changes, GraphNode } from "../formats/data.js";
import { NONE, type NodeId } from "../graph.js";
import { Heap } from "./heap.js";
import type { HeapImage, State } from "./layout.js";
import { NodeMap } from "./node-map.js";

export class ReportingHeap extends Heap {
  private readonly changed = new NodeMap();

  /** The live nodes that were made or changed since the last call, or since `load`. */
  changes(): Changes {
    const nodes: GraphNode[] = [];
    for (let i = 0; i < this.changed.size; i++) {
      const id = this.changed.keyAt(i);
      if (this.isErased(id)) continue;
      const args = new Array<NodeId>(this.arity(id));
      for (let k = 0; k < args.length; k++) args[k] = this.arg(id, k);
      const dom = this.dominatorOf(id);
      nodes.push({ id, label: this.label(id), args, dom: dom === NONE ? undefined : dom });
    }
    this.changed.clear();
    return { root: this.root, nodes };
  }

  override load(image: HeapImage, doms: readonly NodeId[]): void {
    super.load(image, doms);
    this.changed.clear();
  }

  protected override add(label: number, arity: number, state: State): NodeId {
    return this.note(super.add(label, arity, state));
  }

  protected override link(edge: number, target: NodeId): void {
    this.note(this.sourceOf(edge));
    super.link(edge, target);
  }

  protected override store(n: NodeId, dominator: NodeId): void {
    if (dominator !== this.dominatorOf(n)) this.note(n);
    super.store(n, dominator);
  }

  private note(n: NodeId): NodeId {
    this.changed.set(n, n);
    return n;
  }
}
