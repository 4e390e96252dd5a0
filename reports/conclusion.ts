/**
 * The end of every command, where its evidence becomes a report. A command brings its own claims. Whatever those are:
 * - a confirmed counterexample means `refuted`, and a flaky failure or a problem rules out a pass;
 * - every failure that was counted is shown, or explained;
 * - the report says what its counts show to have gone unchecked.
 */
import { noCounts } from "./counts.js";
import { uncheckedStructure, unseenBetweenStates } from "./coverage.js";
import { type PrecisionDemand, precisionClaim } from "./precision.js";
import type { Claim, Report } from "./report.js";
import { type Evidence, judgement, overall, reportOf } from "./verdict.js";

/** What a command makes of the evidence. Each verdict should come from `judgement`, which passes nothing unchecked. */
export type Claimed = Pick<Report, "claims" | "summary" | "unchecked">;

export function conclude(
  command: string,
  given: Partial<Omit<Report, keyof Claimed>>,
  claimsOn: (evidence: Evidence) => Claimed,
  demand: PrecisionDemand = {},
): Report {
  const found = { ...noCounts(), counterexamples: [], flaky: [], ...given };
  const evidence = { ...found, problems: [...new Set([...found.problems, ...lostFailures(found)])] };
  const { claims, summary, unchecked: ownGaps = [] } = claimsOn(evidence);
  const precision = precisionClaim(evidence, demand, given.engine?.name);
  const loss = precision?.verdict === "refuted" && demand.loss ? [demand.loss] : [];
  const unchecked = [...uncheckedStructure(evidence), ...ownGaps, ...unseenBetweenStates(evidence)];
  return reportOf(command, {
    claims: [...claims, ...unclaimed(claims, evidence), ...(precision ? [precision] : [])],
    ...(summary !== undefined && { summary }),
    ...evidence,
    counterexamples: [...evidence.counterexamples, ...loss],
    ...(unchecked.length > 0 && { unchecked }),
  });
}

/** Each kind of fault that was counted must have a case in the report, or its verdict would be lost. */
function lostFailures({ failures, counterexamples, flaky, stopped }: Evidence): string[] {
  const shown = new Set([...counterexamples, ...flaky].map(({ kind }) => kind));
  // An unreported change is shown in place of the failures that followed it, and `--fail-fast` keeps only one failure.
  if (shown.has("unreported-change") || (shown.size > 0 && stopped === "fail-fast")) return [];
  return Object.keys(failures)
    .filter((kind) => !shown.has(kind))
    .map((kind) => `internal error: a ${kind} fault was counted, but no case of it was kept`);
}

/** One more claim, if the evidence is worse than any of the claims shows. */
function unclaimed(claims: readonly Claim[], evidence: Evidence): Claim[] {
  const rest = { id: "rest", title: "Nothing else went wrong", ...judgement(evidence, 1), bounds: "all that was run" };
  return rest.verdict !== "holds" && overall([...claims, rest]) !== overall(claims) ? [rest] : [];
}
