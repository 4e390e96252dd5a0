/** Enters a checked run in the tally of its harness. */
import { SAMPLED_PRECISION } from "../../properties/precision.js";
import type { CheckedRun } from "./checked-run.js";
import type { Found, WholeRun } from "./finding.js";
import { isBetter } from "./tally.js";

/** Counts the steps, the precision and the faults of a run. */
export function countRun(run: CheckedRun, found: Found, whole?: WholeRun): void {
  const { tally } = run.harness;
  countChecks(run);
  if (run.precisionLoss && isBetter(found, tally.precisionLoss)) tally.precisionLoss = run.precisionFinding(found);
  countFaults(run, found, whole);
}

/** Counts the steps and the precision of a run, and not its faults. */
export function countChecks({ harness, situations, precision, reported, hasUnseenStates }: CheckedRun): void {
  const { tally } = harness;
  situations.forEach((op, set, steps) => {
    tally.countSteps(op, set, steps);
  });
  tally.countPrecision(precision);
  if (reported.steps > 0 && precision.stored > 0) tally.note(SAMPLED_PRECISION);
  if (!hasUnseenStates) return;
  const { steps = 0, states = 0 } = tally.counts.reported ?? {};
  tally.counts.reported = { steps: steps + reported.steps, states: states + reported.states };
}

export function countFaults(run: CheckedRun, found: Found, whole?: WholeRun): void {
  for (const { kind } of run.faults) run.harness.tally.countFailure(kind);
  keepFaults(run, found, whole);
}

export function keepFaults(run: CheckedRun, found: Found, whole?: WholeRun): void {
  const { tally } = run.harness;
  if (!run.faults.some(({ kind }) => tally.wants(kind, found))) return;
  for (const finding of run.findings(found, whole)) tally.keep(finding, run.preceding);
}
