/**
 * Decides dominance after a step, without looking at the whole graph. To show that d dominates n, a search follows
 * edges backwards from n, and must meet d on every branch before it meets the root. A branch also ends at a cell that d
 * is already known to dominate, from the dominators stored before the step or from earlier-dominance.ts.
 *
 * That knowledge carries over the step by two lemmas of docs/proof.md:
 * - The replacement dominates the made nodes, and all that the replaced node dominated.
 * - An old node outside the region dominates all that it did, and the made nodes too if it dominated the replaced one.
 */
import type { Cell, Edge } from "./cell.js";
import type { EarlierDominance } from "./earlier-dominance.js";
import type { LocalStep } from "./local-step.js";

/**
 * An instance serves one step. It reads the dominators stored before that step, so none may be updated while it is in
 * use.
 */
export class LocalDominance {
  /** The edges that the searches have followed. */
  followed = 0;
  /** For each cell that a search has visited, the dominator that the search was looking for. */
  private searched: Map<Cell, Cell> | undefined = undefined;

  constructor(
    private readonly step: LocalStep,
    private readonly earlier: EarlierDominance,
  ) {}

  /**
   * Whether `d` properly dominates `n`. Both must be live, and `n` must not be the root. A search takes the cells that
   * earlier ones visited to be dominated, so after one false answer no later answer can be trusted.
   */
  dominates(d: Cell, n: Cell): boolean {
    if (d === n) return false;
    if (this.isSettled(d, n) || ((n.firstIn as Edge).source === d && !n.isShared)) return true;
    this.searched ??= new Map();
    const { searched } = this;
    const stack = [n];
    for (let cell = stack.pop(); cell; cell = stack.pop()) {
      if (cell === this.step.mirror.rootCell) return false;
      for (let edge = cell.firstIn; edge; edge = edge.next) {
        const { source } = edge;
        this.followed++;
        if (source === d || searched.get(source) === d || this.isSettled(d, source)) continue;
        searched.set(source, d);
        stack.push(source);
      }
    }
    return true;
  }

  /**
   * Whether the lemmas show, with no search, that `d` dominates `n`. This climbs the old stored dominators from `n`
   * until it is outside the region. A false answer says nothing.
   */
  private isSettled(d: Cell, n: Cell): boolean {
    const { step } = this;
    if (d === step.mirror.rootCell || this.earlier.proves(d, n)) return true;
    const { replaced, replacement } = step;
    for (let above = step.isMade(n) ? replaced : n.dominator; above; above = above.dominator) {
      if (!step.inRegion(above)) return above === d;
      // The destination dominates the whole region.
      if (step.action.op === "bubble") above = replaced;
      if (above === replaced && d === replacement) return true;
    }
    return false;
  }
}
