/**
 * The local check. The full check (../checker.ts) reads the whole graph after every step, which is too slow for a long
 * run on a large graph. For an engine that reports only the nodes that it changed, this check takes time in proportion
 * to the step:
 *
 * 1. `take` makes the step in place on the *mirror*, the checker's own copy of the state (mirror.ts, local-step.ts).
 * 2. `accepts` compares the engine's report with the mirror (acceptance.ts), and decides near the step whether each
 * dominator that may have changed is correct (dominance.ts).
 *
 * It never refutes an engine. It keeps the last whole state and the reports since, so that a step which it does not
 * accept can be given to the full check.
 */

import { DominatorTree } from "../../model/dominance.js";
import { withChanges } from "../../model/formats/changes.js";
import type { Changes } from "../../model/formats/data.js";
import type { FlatGraph } from "../../model/graph.js";
import type { Action } from "../../model/step.js";
import { quote } from "../../support/text.js";
import { measureState, type Precision } from "../precision.js";
import type { Situations } from "../situations.js";
import { Acceptance } from "./acceptance.js";
import type { Cell } from "./cell.js";
import { CycleSearch } from "./cycle-search.js";
import { LocalDominance } from "./dominance.js";
import { EarlierDominance } from "./earlier-dominance.js";
import { LocalStep } from "./local-step.js";
import { countClones, situationsAfter, situationsBefore } from "./measures.js";
import { Mirror } from "./mirror.js";

/**
 * A full check is due once the steps since the last one have handled `workPerCell` cells for each live cell, plus
 * `slack`. So full checks add only a constant factor to a run. One is also due once the state has doubled, plus
 * `slack`: a large structure might otherwise be built and dropped again between two full checks.
 */
const FULL_CHECK = { workPerCell: 16, slack: 4000 };
/**
 * For each cell that a step handles, its searches for dominators may follow this many edges. Any more are charged to
 * `EarlierDominance`.
 */
const FREE_EDGES_PER_CELL = 4;

export class LocalChecker {
  readonly mirror: Mirror;
  private readonly acceptance = new Acceptance();
  private readonly cycles = new CycleSearch();
  private readonly earlier: EarlierDominance;
  private reports: Changes[] = [];
  /** The cells that the steps since the last whole state have handled: those of their regions and their reports. */
  private work = 0;
  private taken: LocalStep | undefined = undefined;

  /** `whole` must be a correct state without garbage, under the engine's ids. Clones are counted in `precision`. */
  constructor(
    private whole: FlatGraph,
    private readonly precision: Precision,
  ) {
    this.mirror = new Mirror(whole);
    this.earlier = new EarlierDominance(this.mirror);
  }

  get isWholeStateDue(): boolean {
    const { liveCount } = this.mirror;
    const { workPerCell, slack } = FULL_CHECK;
    return this.work > workPerCell * liveCount + slack || liveCount > 2 * this.whole.size + slack;
  }

  /** The steps that were accepted since the last whole state. */
  get stepsSinceWhole(): number {
    return this.reports.length;
  }

  /**
   * Takes a step on the mirror, and returns the situations that it meets. An `InputError` means that it is not valid.
   */
  take(site: Cell, action: Action): Situations {
    const step = new LocalStep(this.mirror, site, action);
    const before = situationsBefore(step, this.cycles);
    if (action.op === "bubble") countClones(this.precision, step);
    step.take();
    this.earlier.follow(step);
    this.taken = step;
    return before | situationsAfter(step);
  }

  /**
   * Whether `changes` is a correct report of the step just taken. If it is not, the mirror is spoilt, and only
   * `recorded` may still be called.
   */
  accepts(changes: Changes): boolean {
    const step = this.taken as LocalStep;
    const truth = new LocalDominance(step, this.earlier);
    if (!this.acceptance.accepts(step, truth, changes)) return false;
    this.reports.push(changes);
    const handled = step.region.length + changes.nodes.length;
    this.work += handled;
    this.earlier.charge(Math.max(0, truth.followed - FREE_EDGES_PER_CELL * handled));
    return true;
  }

  /**
   * The state after the accepted steps, or `back` steps earlier. It is built from the engine's reports, not the mirror.
   */
  recorded(back = 0): FlatGraph {
    const reports = this.reports.slice(0, this.reports.length - back);
    return reports.length > 0 ? withChanges(this.whole, reports) : this.whole;
  }

  /**
   * Checks every dominator of `state`, which must be the mirror's graph, and makes it the last whole state. A wrong one
   * is a bug in the local check. The state is also counted in `precision`.
   */
  checkWholeState(state: FlatGraph): void {
    const truth = new DominatorTree(state);
    for (let n = 1; n < state.size; n++) {
      if (!truth.dominates(state.doms[n], n))
        throw new Error(`the local check accepted a wrong dominator on node ${quote(state.idOf(n))}`);
    }
    measureState(this.precision, state, truth);
    [this.whole, this.reports, this.work] = [state, [], 0];
  }
}
