/**
 * Finds the garbage that reference counting misses: cycles that the root no longer reaches.
 *
 * An *anchor* is the root, or a node that is on no cycle. Reference counting decides whether an anchor is garbage, and
 * any other node is garbage if no anchor reaches it. So a search goes backwards from a node until it meets an anchor.
 * The path that it finds is kept in a forest, and a later search can stop at any node whose tree has an anchor at the top.
 *
 * No stored dominator is read, since the algorithm under test may store wrong ones.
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
  /** The known paths. A node's parent in this forest always has an edge to it in the heap. */
  private readonly paths = new Forest();

  constructor(private readonly heap: Predecessors) {}

  clear(): void {
    this.paths.clear();
  }

  /** The garbage around `n`: nothing if an anchor reaches `n`, and otherwise `n` and every node that reaches it. */
  around(n: NodeId): Iterable<NodeId> {
    const { heap } = this;
    if (this.isAnchored(n)) return [];
    // For each node that reaches `n`, the next node on its way there.
    const next = new Map<NodeId, NodeId>().set(n, NONE);
    for (const reached of next.keys()) {
      for (let edge = heap.firstEdgeInto(reached); edge !== NONE; edge = heap.nextEdgeInto(edge)) {
        const source = heap.sourceOf(edge);
        if (next.has(source)) continue;
        next.set(source, reached);
        if (!this.isAnchored(source)) continue;
        for (let from = source; from !== n; from = next.get(from) as NodeId)
          this.prefer(from, next.get(from) as NodeId);
        return [];
      }
    }
    return next.keys();
  }

  /** Makes `source` the parent of `target` in the forest, if a known path from an anchor to `source` avoids `target`. */
  prefer(source: NodeId, target: NodeId): void {
    if (this.heap.isAnchor(target)) return;
    const { forest } = this;
    const former = forest.parentOf(target);
    forest.cut(target);
    const parent = this.isAnchored(source) ? source : former;
    if (parent !== NONE) forest.link(target, parent);
  }

  /** The heap has moved the edges into `from` over to `to`. `parent` is the source of one of them, or NONE. */
  redirected(from: NodeId, to: NodeId, parent: NodeId): void {
    const { forest } = this;
    const source = forest.parentOf(from) === NONE ? parent : forest.parentOf(from);
    forest.cut(from);
    if (this.heap.isAnchor(to)) forest.cut(to);
    else if (source !== NONE) this.prefer(source, to);
  }

  /** The heap no longer has an edge from `source` to `target`. */
  unlinked(source: NodeId, target: NodeId): void {
    const { forest } = this;
    if (forest.parentOf(target) === source) forest.cut(target);
  }

  /** The paths, with room for each node of the heap. */
  private get forest(): Forest {
    this.paths.extend(this.heap.size);
    return this.paths;
  }

  /** Whether a known path leads from an anchor to `n`. */
  private isAnchored(n: NodeId): boolean {
    return this.heap.isAnchor(this.forest.topOf(n));
  }
}
