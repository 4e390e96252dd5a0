/** The verdict on `--min-immediate`. */

import type { Precision } from "../properties/precision.js";
import { grouped, plural } from "../support/text.js";
import type { Claim, Counterexample, Counts } from "./report.js";
import { judgement } from "./verdict.js";

/** Rounded down, so that a share below the bound is never printed as equal to it. */
export function percentImmediate({ stored, immediate }: Precision): string {
  return `${Math.floor((1000 * immediate) / stored) / 10}%`;
}

function shareText(precision: Precision): string {
  if (precision.stored === 0) return "no state was measured";
  return `${percentImmediate(precision)} of ${plural(precision.stored, "stored dominator")} are immediate`;
}

export function precisionText(precision: Precision): string {
  const { clones, leastClones } = precision;
  return `${shareText(precision)}${clones > 0 ? `; ${plural(clones, "clone")}, where ${grouped(leastClones)} would do` : ""}`;
}

export function isTooLow(precision: Precision | undefined, least: number | undefined): boolean {
  return !!precision && least !== undefined && 100 * precision.immediate < least * precision.stored;
}

/** `loss` is a step to show if the share is too low. */
export interface PrecisionDemand {
  minImmediate?: number;
  loss?: Counterexample;
}

/** The claim that at least `minImmediate` percent are immediate, if that is demanded. */
export function precisionClaim(
  { precision, problems }: Counts,
  { minImmediate, loss }: PrecisionDemand,
  engine?: string,
): Claim | undefined {
  if (minImmediate === undefined) return undefined;
  // The share of a run that was cut short is not that of the whole.
  const isRefuted = problems.length === 0 && isTooLow(precision, minImmediate);
  return {
    id: "precision",
    title: `At least ${minImmediate}% of stored dominators are immediate`,
    ...judgement({ problems, counterexamples: isRefuted && loss ? [loss] : [], flaky: [] }, precision?.stored ?? 0),
    ...(isRefuted && { verdict: "refuted" }),
    bounds: precision ? precisionText(precision) : "no state was measured",
    engine,
  };
}
