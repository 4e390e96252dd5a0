/**
 * What the true dominators of an earlier state still prove. It answers at once for a dominator that is far away, where a
 * search would go up all the way. It is worked out again whenever searches have cost as much as that does.
 *
 * A cell stands for a node of that state in two ways. If the `asDominator` of d properly dominated the `asDominated` of n,
 * then d properly dominates n now. Each step keeps this true, by the two lemmas that dominance.ts names.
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

  /** It must be told of each step, once that is taken. */
  follow(step: LocalStep): void {
    const { replaced, replacement, region, made } = step;
    if (step.isMade(replacement)) replacement.asDominator = replaced.asDominator;
    for (const cell of made) cell.asDominated = replaced.asDominated;
    for (const cell of region) cell.asDominator = NONE;
  }

  /** Counts the edges that the searches of an accepted step followed in excess of its size. */
  charge(edges: number): void {
    this.charged += edges;
    if (this.charged > EDGES_PER_CELL * this.mirror.live) this.renew();
  }

  /** Makes the present state the earlier one. No step may be under way. */
  renew(): void {
    const { mirror } = this;
    this.tree = new DominatorTree(mirror.snapshot());
    for (const cell of mirror.byId.values()) cell.asDominator = cell.asDominated = cell.place;
    this.charged = 0;
  }
}
