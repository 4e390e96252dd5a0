/** From a failure that repeats to a small one that does. */
import { editableCaseOf } from "../../generators/shrinking/editable-case.js";
import { shrink } from "../../generators/shrinking/shrink.js";
import type { Start } from "../../model/dominance.js";
import { toFlat } from "../../model/formats/graphs.js";
import type { RecordedCase } from "../../model/formats/recorded-case.js";
import { recordedOutcomes } from "../../model/formats/recorded-case.js";
import { CHOICE } from "../../model/graph.js";
import type { Outcome } from "../../model/step.js";
import { livePart } from "../../model/walk.js";
import { isHang } from "../../properties/kinds.js";
import type { Counterexample } from "../../reports/report.js";
import { COST } from "./budget.js";
import { shortenHistory } from "./history.js";
import type { Attempted, Reproducer } from "./reproducer.js";

/** Seconds after which a candidate is taken to hang. The final case is held to the full wait. */
const SHRINKING_TIMEOUT = 0.3;
/** The cases of a history are shrunk too, if it has no more than this many. */
const SHORT_HISTORY = 3;

/** It spends the reproducer's budget, and marks the result if that runs out. */
export async function minimise(reproducer: Reproducer, start: Start): Promise<Counterexample> {
  const { driver, finding, budget } = reproducer;
  const isSpent = (): boolean => reproducer.budget.isSpent;
  let isCutShort = false;
  const labels = new Set<string>();

  /** Shrinks one case of a counterexample's sequence: that of the history at `index`, or the last. */
  const shrinkCase = async (
    whole: Counterexample,
    index: number,
    afresh: boolean,
  ): Promise<Counterexample | undefined> => {
    const cases: RecordedCase[] = [...(whole.history ?? []), whole];
    const outcomes = [...recordedOutcomes(cases[index])];
    const matchesChoice = ({ step }: Outcome): boolean =>
      step.op === "rewrite" && step.rule.lhs.slice(1).some(({ label, args }) => label === CHOICE && args.length > 0);
    const allowed = {
      onCycles: outcomes.some(({ before, site }) => before.cyclicNodes().has(site)),
      choicesInPatterns: outcomes.some(matchesChoice),
    };
    const editable = editableCaseOf(livePart(toFlat(cases[index].graph)).graph, outcomes);
    const attempt = (candidate: Attempted): Promise<Counterexample | undefined> =>
      reproducer.attempt((cases as Attempted[]).with(index, candidate), afresh);
    const consider = (size: number): Promise<void> | undefined => {
      reproducer.budget.spend(COST.node * size);
      return reproducer.pause();
    };
    const shrunk = await shrink(editable, { start, allowed, attempt, isSpent, consider });
    for (const label of shrunk?.labels ?? []) labels.add(label);
    return shrunk?.result;
  };

  const shrinkAll = async (afresh: boolean): Promise<Counterexample> => {
    labels.clear();
    // A long history is what most keeps a case from being read, so it gets most of the budget.
    reproducer.budget = budget.part(0.75);
    let best = await shortenHistory(reproducer, finding);
    isCutShort = best.history !== undefined && isSpent();
    reproducer.budget = budget;
    const length = best.history?.length ?? 0;
    for (let index = length; index >= (length > SHORT_HISTORY ? length : 0) && !isSpent(); index--) {
      const { history = [] } = best;
      // Edits keep the last step of a case, but an earlier case may be needed only for its load.
      if (history[index]?.steps.length > 0)
        best =
          (await reproducer.attempt([...history.with(index, { ...history[index], steps: [] }), best], true)) ?? best;
      if (index <= (best.history?.length ?? 0)) best = (await shrinkCase(best, index, afresh)) ?? best;
    }
    isCutShort ||= isSpent();
    return best;
  };

  // A fresh engine for each candidate is slow. It is needed only if the engine turns out to remember the earlier ones.
  for (const afresh of finding.history ? [true] : [false, true]) {
    if (isSpent()) break;
    const { replyTimeout } = driver;
    if (isHang(finding.kind)) driver.replyTimeout = Math.min(replyTimeout, SHRINKING_TIMEOUT);
    const small = await shrinkAll(afresh).finally(() => {
      driver.replyTimeout = replyTimeout;
    });
    const repeated = small === finding ? finding : await reproducer.repeated(small);
    if (repeated)
      return {
        ...repeated,
        ...(labels.size > 0 && { labels: [...labels] }),
        ...(isCutShort ? { partlyShrunk: true } : {}),
      };
  }
  return { ...finding, partlyShrunk: true };
}
