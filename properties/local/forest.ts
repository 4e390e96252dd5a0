/**
 * Sleator and Tarjan's link-cut trees. They can be joined, split, and asked for their *top*, in amortised logarithmic
 * time. (The top is the root of a tree. "Root" is kept for graphs and splay trees.) A tree is divided into paths, and
 * each path is held in a splay tree. The engines' heap has a forest of its own, so that one bug cannot be in both an
 * engine and its check.
 */
export class TreeNode<T> {
  parent: TreeNode<T> | undefined = undefined;
  /**
   * Its parent in the splay tree. At the root of a splay tree, it is instead the `parent` of the path's highest node.
   */
  private up: TreeNode<T> | undefined = undefined;
  /** Its children in the splay tree. Nodes to the left are nearer the top. */
  private left: TreeNode<T> | undefined = undefined;
  private right: TreeNode<T> | undefined = undefined;

  constructor(readonly value: T) {}

  top(): TreeNode<T> {
    this.expose();
    let top: TreeNode<T> = this;
    while (top.left) top = top.left;
    top.splay();
    return top;
  }

  /**
   * Moves the node and its subtree under `parent`, which must be outside that subtree. With no parent, the node becomes
   * a top.
   */
  hang(parent: TreeNode<T> | undefined): void {
    this.expose();
    if (this.left) this.left.up = undefined;
    this.left = undefined;
    parent?.expose();
    this.up = this.parent = parent;
  }

  /** Makes the node the root of a splay tree that holds the path from the top to it. */
  private expose(): void {
    this.splay();
    for (let { up } = this; up; { up } = this) {
      up.splay();
      up.right = this;
      this.rotate();
    }
  }

  private get splayParent(): TreeNode<T> | undefined {
    const { up } = this;
    return up?.left === this || up?.right === this ? up : undefined;
  }

  private splay(): void {
    for (let up = this.splayParent; up; up = this.splayParent) {
      const grandparent = up.splayParent;
      if (grandparent) ((grandparent.left === up) === (up.left === this) ? up : this).rotate();
      this.rotate();
    }
  }

  private rotate(): void {
    const up = this.up as TreeNode<T>;
    const grandparent = up.up;
    const isLeft = up.left === this;
    const inner = isLeft ? this.right : this.left;
    if (isLeft) {
      up.left = inner;
      this.right = up;
    } else {
      up.right = inner;
      this.left = up;
    }
    if (inner) inner.up = up;
    if (grandparent?.left === up) grandparent.left = this;
    if (grandparent?.right === up) grandparent.right = this;
    this.up = grandparent;
    up.up = this;
  }
}
