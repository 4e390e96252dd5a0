/**
 * Finds the garbage that counting edges misses. An *anchor* is the root, or a cell that is on no cycle, and a cell is
 * garbage if no anchor reaches it. The paths from anchors that searches have found are kept as trees, so that a later
 * search ends where it meets one. Each edge of such a tree is an edge of the mirror.
 *
 * Stored dominators cannot settle this: a cell that stores the root may die while the root lives.
 */
import type { Cell } from "./cell.js";
import { TreeNode } from "./forest.js";

export class DeadCycles {
  constructor(private readonly graph: { readonly rootCell: Cell }) {}

  /** `cell` and all that reach it, if no anchor does. Otherwise none. */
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

  /** Keeps this edge as the way to `target`, if a known path from an anchor to `source` avoids `target`. */
  rememberEdge(source: Cell, target: Cell): void {
    if (this.isAnchor(target)) return;
    const node = treeNodeOf(target);
    const former = node.parent;
    node.hang(undefined);
    node.hang(this.isAnchored(source) ? treeNodeOf(source) : former);
  }

  /** The edges into `from` are about to lead to `to`, which is the root already if `from` was. */
  redirect(from: Cell, to: Cell): void {
    const source = from.treeNode?.parent?.value ?? from.firstIn?.source;
    from.treeNode?.hang(undefined);
    if (to === this.graph.rootCell) to.treeNode?.hang(undefined);
    else this.rememberEdge(source as Cell, to);
  }

  /** No edge leads from `source` to `target` any more. */
  unlinked(source: Cell, { treeNode }: Cell): void {
    if (treeNode?.parent?.value === source) treeNode.hang(undefined);
  }

  private isAnchor(cell: Cell): boolean {
    return !cell.mayBeOnCycle || cell === this.graph.rootCell;
  }

  private isAnchored(cell: Cell): boolean {
    return this.isAnchor(cell.treeNode?.top().value ?? cell);
  }
}

function treeNodeOf(cell: Cell): TreeNode<Cell> {
  cell.treeNode ??= new TreeNode(cell);
  return cell.treeNode;
}
