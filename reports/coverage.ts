/** What a search covered and what it did not, in words. */

import { describeLimits, FEATURES, type Feature } from "../model/formats/capabilities.js";
import type { Op } from "../model/step.js";
import { grouped, plural } from "../support/text.js";
import type { Counts, Reach, Report } from "./report.js";

export const SHORTFALLS: Record<NonNullable<Reach["stopped"]>, string> = {
  slow: "replies got slow",
  limits: "the engine's limits",
  failure: "a failure",
};

const FEATURE_CASES: Record<Feature, string> = {
  cycles: "steps at nodes on cycles",
  "choice-rules": "rewrites of ?, and ? inside patterns",
};

const STEP_NOUNS: Record<Op, string> = { rewrite: "rewrite", bubble: "bubbling step" };

/** As in "1,200 rewrites and 1 bubbling step". */
export function stepsText({ checked }: Counts, ops: readonly Op[]): string {
  return ops.map((op) => plural(checked[op], STEP_NOUNS[op])).join(" and ");
}

/** As in "a large graph 2,048 (not 5,000: replies got slow)". */
export function reachText({ dimension, reached, bound, stopped }: Reach): string {
  const lack = reached < bound ? `not ${grouped(bound)}` : stopped && "with runs left out";
  return `${dimension} ${grouped(reached)}${lack ? ` (${lack}${stopped ? `: ${SHORTFALLS[stopped]}` : ""})` : ""}`;
}

/** What `--quick` leaves out, if it was given. */
export function laterRounds({ quick }: Report["options"]): string[] {
  return quick ? ["the later rounds, with more and larger cases: leave out --quick"] : [];
}

/** What cannot be seen between two whole states of an engine that reports changes, and how to see it. */
export function unseenBetweenStates({ reported }: Counts): string[] {
  if (!reported || reported.steps <= reported.states) return [];
  const checked = `${plural(reported.steps, "step")} were checked as reported, and the whole state ${plural(reported.states, "time")}`;
  return [
    `a wrong dominator that is not reported, and is gone by the next whole state (${checked}): add --every-state`,
  ];
}

/** The steps of traces whose structure nothing can be held to. */
export function uncheckedStructure({ uncheckedSteps = {} }: Counts): string[] {
  const named = Object.entries(uncheckedSteps).sort(([, a], [, b]) => b - a);
  if (named.length === 0) return [];
  const total = named.reduce((sum, [, steps]) => sum + steps, 0);
  const names = named.slice(0, 8).map(([name, steps]) => `${name} ${grouped(steps)}`);
  const listed = `${names.join(", ")}${named.length > names.length ? ", …" : ""}`;
  return [`the structure after ${plural(total, "transition")} that gave no rule and no bubbling step: ${listed}`];
}

/** The cases that a search with these features and limits leaves out, each with how to get them. */
export function uncheckedBy(
  { features, limits = {}, flags }: NonNullable<Report["engine"]>,
  options: Report["options"],
): string[] {
  // A report of an earlier release, or of an engine that did not start, knows of no features.
  if (!features) return [];
  const where = flags[0] === "--engine-command" ? "the reply to hello" : "the engine";
  const lacking = FEATURES.filter((feature) => options.features === false || !features.includes(feature));
  const cases = (feature: Feature): string =>
    feature === "cycles" && !options.cyclic ? `cyclic graphs, and ${FEATURE_CASES.cycles}` : FEATURE_CASES[feature];
  const remedy = (feature: Feature): string =>
    features.includes(feature) ? "leave out --no-features" : `add "${feature}" to "features" in ${where}`;
  return [
    ...lacking.map((feature) => `${cases(feature)}: ${remedy(feature)}`),
    ...(describeLimits(limits) ? [`states past the engine's own limits of ${describeLimits(limits)}`] : []),
  ];
}
