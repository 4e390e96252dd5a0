/**
 * Follows an engine that reports changes, and checks each step in the time of the step. It keeps the last whole state and
 * the reports since, from which the full check can be given any step that is not accepted here.
 */

import { DominatorTree } from "../../model/dominance.js";
import { withChanges } from "../../model/formats/changes.js";
import type { Changes } from "../../model/formats/data.js";
import type { FlatGraph } from "../../model/graph.js";
import type { Action } from "../../model/step.js";
import { quote } from "../../support/text.js";
import type { OracleName } from "../oracles/oracle.js";
import type { Precision } from "../precision.js";
import { measureState } from "../precision.js";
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
 * A full check is due when the steps since the last have handled this many cells for each live one, and some more. It is
 * also due when the state has doubled, since a structure may be dropped before that much work is done beside it.
 */
const FULL_CHECK = { workPerCell: 16, slack: 4000 };
/** The searches for dominators may follow this many edges for each cell that a step handles, and still count as near. */
const FREE_EDGES_PER_CELL = 4;

export class LocalChecker {
  readonly mirror: Mirror;
  private readonly acceptance = new Acceptance();
  private readonly cycles = new CycleSearch();
  private readonly earlier: EarlierDominance;
  private reports: Changes[] = [];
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

  get isFullCheckDue(): boolean {
    const { live } = this.mirror;
    const { workPerCell, slack } = FULL_CHECK;
    return this.work > workPerCell * live + slack || live > 2 * this.whole.size + slack;
  }

  /** The steps that were accepted since the last whole state. */
  get stepsSinceWhole(): number {
    return this.reports.length;
  }

  /** Takes a step on the mirror, and gives what it exercises. An `InputError` means that it is not valid. */
  take(site: Cell, action: Action): Situations {
    const step = new LocalStep(this.mirror, site, action);
    const before = situationsBefore(step, this.cycles);
    if (action.op === "bubble") countClones(this.precision, step);
    step.take();
    this.earlier.follow(step);
    this.taken = step;
    return before | situationsAfter(step);
  }

  /** Whether these are the changes of the step just taken. If not, `recorded` is all that this checker is still good for. */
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

  /** The state after the accepted steps, or `back` of them earlier. It owes nothing to the mirror. */
  recorded(back = 0): FlatGraph {
    const reports = this.reports.slice(0, this.reports.length - back);
    return reports.length > 0 ? withChanges(this.whole, reports) : this.whole;
  }

  /** The full check of `state`, which is the mirror's. It also samples the precision. */
  checkInFull(state: FlatGraph): void {
    const truth = new DominatorTree(state);
    for (let n = 1; n < state.size; n++) {
      if (!truth.dominates(state.doms[n], n))
        throw new Error(`the local check accepted a wrong dominator on node ${quote(state.idOf(n))}`);
    }
    measureState(this.precision, state, truth);
    [this.whole, this.reports, this.work] = [state, [], 0];
  }
}

/** Whoever names another oracle means it to be used, and a verdict on precision must not rest on a sample. */
export function needsFullChecks(options: { oracle: OracleName; minImmediate?: number; everyState?: boolean }): boolean {
  return options.everyState === true || options.oracle !== "fast" || options.minImmediate !== undefined;
}
