/**
 * Whether a step's site is on a cycle, which is only counted and decides no verdict. One search may cover the whole graph,
 * so long searches are made only as often as the steps pay for them. A cycle that a short search misses is then not counted.
 */
import type { Cell } from "./cell.js";

/** The edges that a short search follows. Each step pays for twice as many. */
const SHORT_SEARCH = 8;
/** The edges that are paid for at the start, so that a short run is counted exactly. */
const FIRST_CREDIT = 100_000;

export class CycleSearch {
  constructor(private credit: number = FIRST_CREDIT) {}

  /** It is asked once for each step. A true answer is always right. */
  findsCycleThrough(site: Cell): boolean {
    this.credit += 2 * SHORT_SEARCH;
    const floor = this.credit > 0 ? Number.NEGATIVE_INFINITY : this.credit - SHORT_SEARCH;
    return site.mayBeOnCycle && this.reachesItself(site, floor);
  }

  private reachesItself(site: Cell, floor: number): boolean {
    const ancestors = new Set([site]);
    for (const ancestor of ancestors) {
      for (let edge = ancestor.firstIn; edge; edge = edge.next) {
        if (this.credit-- === floor) return false;
        if (edge.source === site) return true;
        if (edge.source.mayBeOnCycle) ancestors.add(edge.source);
      }
    }
    return false;
  }
}
