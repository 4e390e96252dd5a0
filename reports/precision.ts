/** The verdict on `--min-immediate`. */

import type { Precision } from "../properties/precision.js";
import { grouped, plural } from "../support/text.js";
import type { Claim, Counterexample, Report } from "./report.js";
import { judgement, reportOf } from "./verdict.js";

/** Rounded down, so that a share below the bound is never printed as equal to it. */
function shareText({ stored, immediate }: Precision): string {
  if (stored === 0) return "no state was measured";
  return `${Math.floor((1000 * immediate) / stored) / 10}% of ${plural(stored, "stored dominator")} are immediate`;
}

export function precisionText(precision: Precision): string {
  const { clones, leastClones } = precision;
  return `${shareText(precision)}${clones > 0 ? `; ${plural(clones, "clone")}, where ${grouped(leastClones)} would do` : ""}`;
}

export function isTooLow(precision: Precision | undefined, least: number | undefined): boolean {
  return !!precision && least !== undefined && 100 * precision.immediate < least * precision.stored;
}

/** The report with a claim that at least `least` percent are immediate, and with `loss` to show if that is false. */
export function withPrecisionClaim(report: Report, least: number | undefined, loss?: Counterexample): Report {
  if (least === undefined) return report;
  const { precision, problems, engine } = report;
  // The share of a run that was cut short is not that of the whole.
  const isRefuted = problems.length === 0 && isTooLow(precision, least);
  const shown = isRefuted && loss ? [loss] : [];
  const claim: Claim = {
    id: "precision",
    title: `At least ${least}% of stored dominators are immediate`,
    ...judgement({ problems, counterexamples: shown, flaky: [] }, precision?.stored ?? 0),
    ...(isRefuted && { verdict: "refuted" }),
    bounds: precision ? precisionText(precision) : "no state was measured",
    engine: engine?.name,
  };
  const { format, tool, version, command, verdict, ...fields } = report;
  return reportOf(command, {
    ...fields,
    claims: [...report.claims, claim],
    counterexamples: [...report.counterexamples, ...shown],
  });
}
