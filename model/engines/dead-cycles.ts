/**
 * Finds the garbage that counting references misses. An *anchor* is the root, or a node that is on no cycle, and a node is
 * garbage if no anchor reaches it. The paths from anchors that searches have found are kept in a forest, so that a later
 * search ends where it meets one. No stored dominator is read, since an algorithm may store wrong ones.
 */
import { NONE, type NodeId } from "../graph.js";
import { Forest } from "./forest.js";

interface Predecessors {
  readonly size: number;
  firstEdgeInto(n: NodeId): number;
  nextEdgeInto(edge: number): number;
  sourceOf(edge: number): NodeId;
  isAnchor(n: NodeId): boolean;
}

export class DeadCycles {
  /** Each of its edges is an edge of the heap. */
  private readonly paths = new Forest();

  constructor(private readonly heap: Predecessors) {}

  clear(): void {
    this.paths.clear();
  }

  /** `n` and all that reach it, if no anchor does. Otherwise none. */
  around(n: NodeId): Iterable<NodeId> {
    const { heap } = this;
    if (this.isAnchored(n)) return [];
    /** For each node that reaches `n`, the next node on its way there. */
    const next = new Map<NodeId, NodeId>().set(n, NONE);
    for (const held of next.keys()) {
      for (let edge = heap.firstEdgeInto(held); edge !== NONE; edge = heap.nextEdgeInto(edge)) {
        const source = heap.sourceOf(edge);
        if (next.has(source)) continue;
        next.set(source, held);
        if (!this.isAnchored(source)) continue;
        for (let from = source; from !== n; from = next.get(from) as NodeId)
          this.prefer(from, next.get(from) as NodeId);
        return [];
      }
    }
    return next.keys();
  }

  /** Keeps this edge as the way to `target`, if the forest has a path from an anchor to `source` that avoids `target`. */
  prefer(source: NodeId, target: NodeId): void {
    if (this.heap.isAnchor(target)) return;
    const { forest } = this;
    const former = forest.parentOf(target);
    forest.cut(target);
    const parent = this.isAnchored(source) ? source : former;
    if (parent !== NONE) forest.link(target, parent);
  }

  /** The edges into `from` now lead to `to`. `parent` is the source of one of them, or NONE. */
  redirected(from: NodeId, to: NodeId, parent: NodeId): void {
    const { forest } = this;
    const source = forest.parentOf(from) === NONE ? parent : forest.parentOf(from);
    forest.cut(from);
    if (this.heap.isAnchor(to)) forest.cut(to);
    else if (source !== NONE) this.prefer(source, to);
  }

  /** No edge leads from `source` to `target` any more. */
  unlinked(source: NodeId, target: NodeId): void {
    const { forest } = this;
    if (forest.parentOf(target) === source) forest.cut(target);
  }

  /** The paths, with room for each node of the heap. */
  private get forest(): Forest {
    this.paths.extend(this.heap.size);
    return this.paths;
  }

  private isAnchored(n: NodeId): boolean {
    return this.heap.isAnchor(this.forest.topOf(n));
  }
}
