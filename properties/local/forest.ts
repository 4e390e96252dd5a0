/**
 * Trees that can be joined, split and asked for their tops in logarithmic time, amortised: Sleator and Tarjan's link-cut
 * trees. A tree is divided into paths, and each path is a splay tree whose order runs from the top down. The engines'
 * heap has a forest of its own, so that no one fault can be in both an engine and its check.
 */
export class TreeNode<T> {
  parent: TreeNode<T> | undefined = undefined;
  /** Its parent in the splay tree. The root of a splay tree has the parent of its path here. */
  private up: TreeNode<T> | undefined = undefined;
  /** Its children in the splay tree. */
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

  /** Moves the node, with all that hangs from it, under `parent`, which must not be among those. Without one, it becomes a top. */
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
