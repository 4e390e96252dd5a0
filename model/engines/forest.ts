/**
 * A forest over the heap's addresses, as Sleator and Tarjan's link-cut trees. Each operation takes logarithmic time,
 * amortised. A tree is split into paths, and each path is held in a splay tree, ordered from the top of the path down.
 * "Top" is the root of a tree of the forest, and "root" is the root of a splay tree.
 */
import { NONE, type NodeId } from "../graph.js";
import { emptyCells, grown } from "./cells.js";

// The fields of a node's record. It is shorter than the node's record in the heap, so it can lie at the same address.
/** The node's children in its splay tree, which hold the nodes above it and below it on its path. */
const [ABOVE, BELOW] = [0, 1];
/** The node's parent in its splay tree. For the root, it is the node from which the whole path hangs. */
const UP = 2;
/** The node's parent in the forest. */
const PARENT = 3;

export class Forest {
  private cells: Int32Array = emptyCells();
  private size = 0;

  /** Makes room for the addresses below `size`. A new node is a tree of its own. */
  extend(size: number): void {
    if (size > this.cells.length) this.cells = grown(this.cells, 2 * size);
    this.size = size;
  }

  clear(): void {
    this.cells.fill(NONE, 0, this.size);
    this.size = 0;
  }

  parentOf(n: NodeId): NodeId {
    return this.cells[n + PARENT];
  }

  topOf(n: NodeId): NodeId {
    const { cells } = this;
    if (cells[n + PARENT] === NONE) return n;
    this.expose(n);
    let top = n;
    while (cells[top + ABOVE] !== NONE) top = cells[top + ABOVE];
    this.splay(top);
    return top;
  }

  /** Hangs `n` from `parent`. `n` must be the top of a tree that does not hold `parent`. */
  link(n: NodeId, parent: NodeId): void {
    this.expose(n);
    this.expose(parent);
    this.cells[n + UP] = this.cells[n + PARENT] = parent;
  }

  /** Makes `n` the top of a tree. */
  cut(n: NodeId): void {
    const { cells } = this;
    if (cells[n + PARENT] === NONE) return;
    this.expose(n);
    cells[cells[n + ABOVE] + UP] = NONE;
    cells[n + ABOVE] = cells[n + PARENT] = NONE;
  }

  /** Makes `n` the root of a splay tree that holds the path from the top to `n`. */
  private expose(n: NodeId): void {
    const { cells } = this;
    for (let at = n, below = NONE; at !== NONE; below = at, at = cells[at + UP]) {
      this.splay(at);
      cells[at + BELOW] = below;
    }
    this.splay(n);
  }

  private splay(n: NodeId): void {
    for (let side = this.sideOf(n); side !== NONE; side = this.sideOf(n)) {
      const up = this.cells[n + UP];
      const upSide = this.sideOf(up);
      if (upSide !== NONE) this.rotate(upSide === side ? up : n);
      this.rotate(n);
    }
  }

  /** Which child `n` is in its splay tree, or NONE for the root. */
  private sideOf(n: NodeId): number {
    const { cells } = this;
    const up = cells[n + UP];
    if (up === NONE) return NONE;
    if (cells[up + ABOVE] === n) return ABOVE;
    return cells[up + BELOW] === n ? BELOW : NONE;
  }

  private rotate(n: NodeId): void {
    const { cells } = this;
    const up = cells[n + UP];
    const side = this.sideOf(n);
    const upSide = this.sideOf(up);
    const inner = cells[n + 1 - side];
    if (upSide !== NONE) cells[cells[up + UP] + upSide] = n;
    cells[n + UP] = cells[up + UP];
    cells[n + 1 - side] = up;
    cells[up + UP] = n;
    cells[up + side] = inner;
    if (inner !== NONE) cells[inner + UP] = up;
  }
}
