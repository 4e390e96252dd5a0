/**
 * Whether a step's site is on a cycle, which is only counted and decides no verdict. One search may cover the whole graph,
 * so long searches are made only as often as the steps pay for them. A cycle that a short search misses is then not counted.
 */
import type { Cell } from "./cell.js";

/** The edges that a short search follows. Each step pays for twice as many. */
const SHORT = 8;
/** The edges that are paid for at the start, so that a short run is counted exactly. */
const ADVANCE = 100_000;

export class CycleSearch {
  constructor(private credit: number = ADVANCE) {}

  /** It is asked once for each step. A true answer is always right. */
  finds(site: Cell): boolean {
    this.credit += 2 * SHORT;
    const floor = this.credit > 0 ? Number.NEGATIVE_INFINITY : this.credit - SHORT;
    return site.mayBeOnCycle && this.reachesItself(site, floor);
  }

  private reachesItself(site: Cell, floor: number): boolean {
    const holders = new Set([site]);
    for (const holder of holders) {
      for (let edge = holder.firstIn; edge; edge = edge.next) {
        if (this.credit-- === floor) return false;
        if (edge.source === site) return true;
        if (edge.source.mayBeOnCycle) holders.add(edge.source);
      }
    }
    return false;
  }
}
