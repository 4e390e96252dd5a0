/**
 * Finds the garbage that reference counting misses: cycles that the root no longer reaches.
 *
 * An *anchor* is the root, or a cell that is on no cycle. Counting references finds such a cell when it dies, so until
 * then it is taken to be live, with all that it reaches. A cell is garbage if a search backwards from it meets no
 * anchor. The paths that searches find are remembered in a forest, so that a later search can end where it meets one.
 * Each edge of that forest is an edge of the mirror.
 *
 * Stored dominators cannot tell what is garbage: a cell that stores the root may die while the root lives.
 */
import type { Cell } from "./cell.js";
import { TreeNode } from "./forest.js";

export class DeadCycles {
  constructor(private readonly graph: { readonly rootCell: Cell }) {}

  /**
   * If no anchor reaches `cell`, returns it and all the cells that reach it, which are garbage. Otherwise returns none.
   */
  garbageAround(cell: Cell): Iterable<Cell> {
    if (this.isAnchored(cell)) return [];
    /** For each cell that reaches `cell`, the next cell on its way there. */
    const next = new Map<Cell, Cell | undefined>().set(cell, undefined);
    for (const reached of next.keys()) {
      for (let edge = reached.firstIn; edge; edge = edge.next) {
        const { source } = edge;
        if (next.has(source)) continue;
        next.set(source, reached);
        if (!this.isAnchored(source)) continue;
        for (let from = source, to = next.get(from); to; from = to, to = next.get(from)) this.rememberEdge(from, to);
        return [];
      }
    }
    return next.keys();
  }

  /** Remembers this edge as the way to `target`, if a remembered path from an anchor to `source` avoids `target`. */
  rememberEdge(source: Cell, target: Cell): void {
    if (this.isAnchor(target)) return;
    const node = treeNodeOf(target);
    const former = node.parent;
    node.hang(undefined);
    node.hang(this.isAnchored(source) ? treeNodeOf(source) : former);
  }

  /**
   * Must be called before the edges into `from` are redirected to `to`. If `from` was the root, `to` must already have
   * taken its place.
   */
  redirect(from: Cell, to: Cell): void {
    const source = from.treeNode?.parent?.value ?? from.firstIn?.source;
    from.treeNode?.hang(undefined);
    if (to === this.graph.rootCell) to.treeNode?.hang(undefined);
    else this.rememberEdge(source as Cell, to);
  }

  /** Must be called when no edge leads from `source` to `target` any more. */
  unlinked(source: Cell, target: Cell): void {
    const { treeNode } = target;
    if (treeNode?.parent?.value === source) treeNode.hang(undefined);
  }

  private isAnchor(cell: Cell): boolean {
    return !cell.mayBeOnCycle || cell === this.graph.rootCell;
  }

  /** Whether the cell is an anchor, or a remembered path leads to it from one. */
  private isAnchored(cell: Cell): boolean {
    return this.isAnchor(cell.treeNode?.top().value ?? cell);
  }
}

function treeNodeOf(cell: Cell): TreeNode<Cell> {
  cell.treeNode ??= new TreeNode(cell);
  return cell.treeNode;
}
