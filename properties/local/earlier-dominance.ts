/**
 * The true dominator tree of an earlier state, and what it still proves. When a cell stores a dominator far above it, a
 * search would climb all the way there, but the tree answers at once. The tree is first built, and later rebuilt, when
 * long searches have cost as much as building it does.
 *
 * Each cell names two nodes of that earlier state, `asDominator` and `asDominated`. The invariant is: if
 * `d.asDominator` properly dominated `n.asDominated` then, d properly dominates n now. `follow` keeps it through each
 * step, by the two lemmas that dominance.ts states.
 */
import { DominatorTree } from "../../model/dominance.js";
import { NONE } from "../../model/graph.js";
import type { Cell } from "./cell.js";
import type { LocalStep } from "./local-step.js";
import type { Mirror } from "./mirror.js";

/** Working out the dominators costs about as much as following this many edges for each live cell. */
const EDGES_PER_CELL = 4;

export class EarlierDominance {
  private tree: DominatorTree | undefined = undefined;
  private charged = 0;

  constructor(private readonly mirror: Mirror) {}

  /** Whether it follows that `d` properly dominates `n`. A false answer says nothing. */
  proves(d: Cell, n: Cell): boolean {
    return d.asDominator !== NONE && (this.tree as DominatorTree).dominates(d.asDominator, n.asDominated);
  }

  /**
   * Must be called after each step. The made cells inherit from the replaced one, and a cell of the region, which may
   * no longer dominate what it did, stops standing for a dominator.
   */
  follow(step: LocalStep): void {
    const { replaced, replacement, region, made } = step;
    if (step.isMade(replacement)) replacement.asDominator = replaced.asDominator;
    for (const cell of made) cell.asDominated = replaced.asDominated;
    for (const cell of region) cell.asDominator = NONE;
  }

  /** Counts edges that long searches have followed, and rebuilds the tree once they have paid for that. */
  charge(edges: number): void {
    this.charged += edges;
    if (this.charged > EDGES_PER_CELL * this.mirror.liveCount) this.renew();
  }

  /** Makes the present state the earlier one. No step may be under way. */
  renew(): void {
    const { mirror } = this;
    this.tree = new DominatorTree(mirror.snapshot());
    for (const cell of mirror.byId.values()) cell.asDominator = cell.asDominated = cell.place;
    this.charged = 0;
  }
}
