/** A node of the checker's own graph. Edges and dominators can be followed both ways, and changed in constant time. */
import type { GraphNode, Id } from "../../model/data.js";
import type { NodeId } from "../../model/graph.js";
import type { TreeNode } from "./forest.js";

export class Edge {
  /** Its neighbours among the edges into `target`. */
  next: Edge | undefined = undefined;
  private previous: Edge | undefined = undefined;

  constructor(
    readonly source: Cell,
    public target: Cell,
  ) {
    this.attach();
  }

  /** Takes the edge out of its target's list. It still names that target. */
  detach(): void {
    if (this.next) this.next.previous = this.previous;
    if (this.previous) this.previous.next = this.next;
    else this.target.firstIn = this.next;
  }

  moveTo(target: Cell): void {
    this.detach();
    this.target = target;
    this.attach();
  }

  private attach(): void {
    const { target } = this;
    this.previous = undefined;
    this.next = target.firstIn;
    if (this.next) this.next.previous = this;
    target.firstIn = this;
  }
}

export class Cell {
  /** What the engine calls it. A cell that the step under way made has no id until the engine's report gives one. */
  id: Id | undefined = undefined;
  readonly edges: Edge[];
  firstIn: Edge | undefined = undefined;
  dominator: Cell | undefined = undefined;
  /** The cells that store this one are a list, which goes on through `nextDominated`. */
  firstDominated: Cell | undefined = undefined;
  nextDominated: Cell | undefined = undefined;
  private previousDominated: Cell | undefined = undefined;
  isErased = false;
  /** Its place on the known paths that show cells on cycles to be live. */
  treeNode: TreeNode<Cell> | undefined = undefined;
  /** What the engine says of it, while a report is being checked. */
  reported: GraphNode | undefined = undefined;
  /** Scratch space: its number in the last snapshot, or its index in the region of the last step that had it there. */
  place = 0;

  constructor(
    readonly n: NodeId,
    readonly label: string,
    arity: number,
    /** If not, counting its edges tells when it is garbage. */
    readonly mayBeOnCycle: boolean,
  ) {
    this.edges = new Array<Edge>(arity);
  }

  get isShared(): boolean {
    return this.firstIn?.next !== undefined;
  }

  connect(index: number, target: Cell): void {
    this.edges[index] = new Edge(this, target);
  }

  store(dominator: Cell | undefined): void {
    this.leaveDominator();
    this.dominator = dominator;
    if (!dominator) return;
    this.previousDominated = undefined;
    this.nextDominated = dominator.firstDominated;
    if (this.nextDominated) this.nextDominated.previousDominated = this;
    dominator.firstDominated = this;
  }

  /** Takes the cell out of its dominator's list. It still names that dominator. */
  leaveDominator(): void {
    if (!this.dominator) return;
    if (this.nextDominated) this.nextDominated.previousDominated = this.previousDominated;
    if (this.previousDominated) this.previousDominated.nextDominated = this.nextDominated;
    else this.dominator.firstDominated = this.nextDominated;
  }
}
