/**
 * Finds whether a step's site is on a cycle. The answer only goes into the counts of situations, and decides no
 * verdict. One search may cover the whole graph, so searches are rationed: each step earns credit, and each edge
 * followed spends some. With credit in hand a search runs to its end. Without, it is cut short, and may miss a cycle.
 */
import type { Cell } from "./cell.js";

/** The edges that a search may follow without credit. Each step earns credit for twice as many. */
const SHORT_SEARCH = 8;
/** The credit at the start, which is enough for a short run to be counted exactly. */
const FIRST_CREDIT = 100_000;

export class CycleSearch {
  constructor(private credit: number = FIRST_CREDIT) {}

  /** Must be called once for each step. A true answer is always right. */
  findsCycleThrough(site: Cell): boolean {
    this.credit += 2 * SHORT_SEARCH;
    const floor = this.credit > 0 ? Number.NEGATIVE_INFINITY : this.credit - SHORT_SEARCH;
    return site.mayBeOnCycle && this.reachesItself(site, floor);
  }

  /** Searches backwards from `site`, and gives up when the credit has fallen to `floor`. */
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
