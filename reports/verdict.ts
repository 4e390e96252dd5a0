/** From what was counted and found to verdicts. Everything that is not a clear pass or a clear failure is inconclusive. */
import type { Op } from "../model/step.js";
import { momentOf } from "../properties/kinds.js";
import { VERSION } from "../support/package.js";
import { noCounts } from "./counts.js";
import { FORMAT } from "./format.js";
import type { Claim, Counterexample, Counts, Reach, Report, Verdict } from "./report.js";

export const PROPOSITIONS: Record<Op, { id: string; title: string }> = {
  rewrite: { id: "proposition-1", title: "Proposition 1 (fix_dominator)" },
  bubble: { id: "proposition-2", title: "Proposition 2 (bubble)" },
};

export const NOTHING_CHECKED = "nothing was checked";

export type Evidence = Counts & { counterexamples: Counterexample[]; flaky: Counterexample[] };

/** The verdict on the given evidence, where `checked` is how many things were looked at. */
export function judgement(
  { problems, counterexamples, flaky }: Pick<Evidence, "problems" | "counterexamples" | "flaky">,
  checked: number,
): Pick<Claim, "verdict" | "kinds" | "detail"> {
  if (counterexamples.length > 0)
    return { verdict: "refuted", kinds: [...new Set(counterexamples.map((c) => c.kind))] };
  if (flaky.some(({ untried }) => untried === undefined))
    return { verdict: "inconclusive", detail: "flaky: a failure did not happen again" };
  if (flaky.length > 0) return { verdict: "inconclusive", detail: "a failure was seen, but could not be tried again" };
  if (problems.length > 0) return { verdict: "inconclusive", detail: problems[0] };
  return checked > 0 ? { verdict: "holds" } : { verdict: "inconclusive", detail: NOTHING_CHECKED };
}

/** The verdict on one kind of step. A fault on `load` counts against both. */
export function judgementOn(op: Op, evidence: Evidence): Pick<Claim, "verdict" | "kinds" | "detail"> {
  const concerns = ({ kind }: Counterexample): boolean => [op, "load", "graph"].includes(momentOf(kind));
  const { problems, counterexamples, flaky, checked } = evidence;
  const own = counterexamples.filter((each) => concerns(each) && !isUnreportedWithout(op, each));
  // An unreported change in the other kind of step does not refute this kind. But the failures that followed it were put
  // down to it, and one of those may be a fault of this kind.
  const doubts = counterexamples.some((each) => isUnreportedWithout(op, each))
    ? ["a change that was not reported in another kind of step may hide a fault in this kind"]
    : [];
  return judgement(
    { problems: [...problems, ...doubts], counterexamples: own, flaky: flaky.filter(concerns) },
    checked[op],
  );
}

/** Whether this is a change that was not reported, in a case whose steps are all of the other kind than `op`. */
function isUnreportedWithout(op: Op, { kind, steps, history, program, loop }: Counterexample): boolean {
  if (kind !== "unreported-change" || program || loop) return false;
  const sent = steps.concat(history?.flatMap((earlier) => earlier.steps) ?? []);
  return sent.length > 0 && sent.every((step) => step.op !== op);
}

/** The profiles that did less than they would on a correct, quick engine with the same limits. */
export function shortProfiles({ reach }: Counts): Reach[] {
  return reach?.filter(({ reached, bound, stopped }) => (stopped ? stopped !== "limits" : reached < bound)) ?? [];
}

/** The weakest of the verdicts. */
export function overall(claims: readonly Claim[]): Verdict {
  const order: Verdict[] = ["refuted", "inconclusive", "holds", "proved"];
  return order.find((verdict) => claims.some((claim) => claim.verdict === verdict)) ?? "inconclusive";
}

type Failures = Pick<Evidence, "counterexamples" | "flaky">;

/** Marks each failure with the flags that select its engine, which its `replay` command needs. */
export function attributedTo({ flags }: { flags: string[] }, { counterexamples, flaky }: Failures): Failures {
  const marked = (each: Counterexample): Counterexample => ({ ...each, engineFlags: flags });
  return { counterexamples: counterexamples.map(marked), flaky: flaky.map(marked) };
}

/** A report of these fields as they are. A command that has looked at anything ends with `conclude` instead. */
export function reportOf(command: string, fields: Partial<Report> & Pick<Report, "claims">): Report {
  const { engine, options = {}, seed, shard, claims, counterexamples = [], flaky = [], ...rest } = fields;
  const head = { format: FORMAT, tool: "bubblecheck", version: VERSION, command, verdict: overall(claims) } as const;
  const found = engine ? attributedTo(engine, { counterexamples, flaky }) : { counterexamples, flaky };
  return { ...head, engine, options, seed, shard, claims, ...found, ...noCounts(), ...rest };
}
