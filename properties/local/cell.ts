/**
 * A *cell* is a node of the mirror. Its edges and its stored dominator lie in doubly linked lists, so both can be
 * followed backwards, and changed in constant time.
 */
import type { GraphNode } from "../../model/formats/data.js";
import { type Id, NONE, type NodeId } from "../../model/graph.js";
import type { TreeNode } from "./forest.js";

/** The head of a list. Its members know their owner only through it, so all of them can change owner at once. */
class List<Member> {
  first: Member | undefined = undefined;

  constructor(public owner: Cell) {}
}

export class Edge {
  /** Its neighbours among the edges into `target`. */
  next: Edge | undefined = undefined;
  private previous: Edge | undefined = undefined;

  constructor(
    readonly source: Cell,
    private list: List<Edge>,
  ) {
    this.attach();
  }

  get target(): Cell {
    return this.list.owner;
  }

  /** Takes the edge out of its target's list. `target` can still be read afterwards. */
  detach(): void {
    if (this.next) this.next.previous = this.previous;
    if (this.previous) this.previous.next = this.next;
    else this.list.first = this.next;
  }

  moveTo(list: List<Edge>): void {
    this.detach();
    this.list = list;
    this.attach();
  }

  private attach(): void {
    const { list } = this;
    this.previous = undefined;
    this.next = list.first;
    if (this.next) this.next.previous = this;
    list.first = this;
  }
}

export class Cell {
  /** What the engine calls it. A cell that the step under way made has no id until the engine's report gives one. */
  id: Id | undefined = undefined;
  readonly edges: Edge[];
  private edgesIn = new List<Edge>(this);
  /** The cells that store this one as their dominator. The list goes on through `nextDominated`. */
  private dominated: List<Cell> | undefined = undefined;
  /** The list that this cell is in: the `dominated` of its stored dominator. */
  private storedIn: List<Cell> | undefined = undefined;
  nextDominated: Cell | undefined = undefined;
  private previousDominated: Cell | undefined = undefined;
  isErased = false;
  /** Its node in the forest of paths that dead-cycles.ts remembers. */
  treeNode: TreeNode<Cell> | undefined = undefined;
  /** The nodes of an earlier state that it stands for, as earlier-dominance.ts explains. */
  asDominator: NodeId = NONE;
  asDominated: NodeId = NONE;
  /** What the engine says of it, while a report is being checked. */
  reported: GraphNode | undefined = undefined;
  /** Scratch space: its number in the last snapshot, or its index in the region of the last step that had it there. */
  place = 0;

  constructor(
    /** Its number in the mirror. */
    readonly n: NodeId,
    readonly label: string,
    arity: number,
    /** If this is false, the cell is on no cycle, and is garbage only once no edge leads to it. */
    readonly mayBeOnCycle: boolean,
  ) {
    // Stryker disable next-line ArrayDeclaration: an array of the right length only saves memory
    this.edges = new Array<Edge>(arity);
  }

  get firstIn(): Edge | undefined {
    return this.edgesIn.first;
  }

  get dominator(): Cell | undefined {
    return this.storedIn?.owner;
  }

  get firstDominated(): Cell | undefined {
    return this.dominated?.first;
  }

  get isShared(): boolean {
    return this.firstIn?.next !== undefined;
  }

  connect(index: number, target: Cell): void {
    this.edges[index] = new Edge(this, target.edgesIn);
  }

  /** Redirects the edges into this cell to `other`, one by one. */
  giveEdgesTo(other: Cell): void {
    for (let edge = this.firstIn; edge; edge = this.firstIn) edge.moveTo(other.edgesIn);
  }

  /**
   * Redirects the edges into `other` to this cell, by swapping their lists. It takes time only for the edges that led
   * to this cell before.
   */
  takeEdgesOf(other: Cell): void {
    this.giveEdgesTo(other);
    const emptied = this.edgesIn;
    this.edgesIn = other.edgesIn;
    this.edgesIn.owner = this;
    other.edgesIn = emptied;
    emptied.owner = other;
  }

  /** The cells that stored the erased cell `other` now store this one. No cell may have stored this one before. */
  takeDominatedOf(other: Cell): void {
    const { dominated } = other;
    this.dominated = dominated;
    if (dominated) dominated.owner = this;
  }

  store(dominator: Cell | undefined): void {
    this.leaveDominator();
    this.storedIn = undefined;
    if (!dominator) return;
    dominator.dominated ??= new List(dominator);
    this.storedIn = dominator.dominated;
    this.previousDominated = undefined;
    this.nextDominated = this.storedIn.first;
    if (this.nextDominated) this.nextDominated.previousDominated = this;
    this.storedIn.first = this;
  }

  /** Takes the cell out of its dominator's list. `dominator` can still be read afterwards. */
  leaveDominator(): void {
    if (!this.storedIn) return;
    if (this.nextDominated) this.nextDominated.previousDominated = this.previousDominated;
    if (this.previousDominated) this.previousDominated.nextDominated = this.nextDominated;
    else this.storedIn.first = this.nextDominated;
  }
}
