/** The lines of a trace that hold changes, for as long as the local check accepts them. */
import type { Changes, NodeStep, Step } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { toAction } from "../../model/step.js";
import { Signature } from "../../model/validate.js";
import { nodeAt } from "../../model/walk.js";
import { LocalChecker } from "../../properties/local/local-checker.js";
import { noPrecision, SAMPLED_PRECISION } from "../../properties/precision.js";
import type { Situations } from "../../properties/situations.js";
import { MET } from "../../properties/situations.js";
import type { Tally } from "../tally.js";

export class LocalTrace {
  private readonly precision = noPrecision();
  private readonly local: LocalChecker;
  /** The arities of the last whole state and of the rules since. A clash may be with a dead node, so it proves nothing. */
  private readonly signature = new Signature();

  /** `whole` must be a correct state, under the trace's ids. */
  constructor(
    whole: FlatGraph,
    private readonly tally: Tally,
  ) {
    this.local = new LocalChecker(whole, this.precision);
    this.signature.addGraph(whole);
  }

  /** The number of live nodes that the line reports; or undefined if it is for the full check to judge. */
  accept(step: Step | NodeStep, changed: Changes, isLater: boolean): number | undefined {
    const { local, precision } = this;
    const { clones, leastClones } = precision;
    const situations = this.take(step);
    if (situations === undefined || !local.accepts(changed)) {
      Object.assign(precision, { clones, leastClones });
      return undefined;
    }
    this.tally.countSteps(step.op, situations | (isLater ? MET.laterStep : 0), 1);
    if (local.isFullCheckDue) local.checkInFull(local.recorded());
    return changed.nodes.filter(({ id }) => local.mirror.byId.has(id)).length;
  }

  /** Checks the state after the accepted lines in full, and gives it. */
  finish(): FlatGraph {
    const { local, tally, precision } = this;
    const state = local.recorded();
    if (local.stepsSinceWhole > 0) local.checkInFull(state);
    tally.countPrecision(precision);
    if (precision.stored > 0) tally.note(SAMPLED_PRECISION);
    return state;
  }

  private take(step: Step | NodeStep): Situations | undefined {
    const { mirror } = this.local;
    try {
      const action = toAction(step);
      const site = "at" in step ? mirror.cell(nodeAt(mirror, step.at)) : mirror.byId.get(step.node);
      this.signature.addStep(action);
      return site && this.local.take(site, action);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
