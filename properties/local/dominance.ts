/**
 * Dominance after a step, decided near the step. A search goes up from a node, and ends wherever the correct attribute
 * from before the step, or the truth about an earlier state, settles the question. That rests on two lemmas of
 * docs/proof.md: an old node outside the region dominates all that it did, and the made nodes too if it dominated the
 * replaced one; and the replacement dominates the made nodes, and all that the replaced one did.
 */
import type { Cell, Edge } from "./cell.js";
import type { EarlierDominance } from "./earlier-dominance.js";
import type { LocalStep } from "./local-step.js";

/** It must be asked before any cell stores a new dominator. */
export class LocalDominance {
  /** The edges that the searches have followed. */
  followed = 0;
  /** For a cell that was searched from, the dominator that was looked for. */
  private searched: Map<Cell, Cell> | undefined = undefined;

  constructor(
    private readonly step: LocalStep,
    private readonly earlier: EarlierDominance,
  ) {}

  /**
   * Whether `d` properly dominates `n`. Both must be live, and `n` must not be the root. After one false answer, no other
   * can be relied on.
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
