/**
 * From a failure of an engine that repeats to a small one that does. Some failures show only after other cases, because
 * the engine keeps something across `load`, such as a stale cache. Those cases are its history, which is shrunk too.
 */

import { withoutEachChunk } from "../../generators/shrinking/chunks.js";
import { editableCaseOf } from "../../generators/shrinking/editable-case.js";
import { dropChunks } from "../../generators/shrinking/greedy.js";
import type { Allowed } from "../../generators/shrinking/interpreter.js";
import { shrink } from "../../generators/shrinking/shrink.js";
import { startsAs } from "../../generators/starts.js";
import type { Start } from "../../model/dominance.js";
import type { Case } from "../../model/formats/data.js";
import { toFlat } from "../../model/formats/graphs.js";
import { type RecordedCase, recordedOutcomes } from "../../model/formats/recorded-case.js";
import { CHOICE } from "../../model/graph.js";
import type { Outcome } from "../../model/step.js";
import { livePart } from "../../model/walk.js";
import { isHang } from "../../properties/kinds.js";
import type { StepsFinding } from "../run/finding.js";
import { COST } from "./budget.js";
import { type Attempted, Reproducer } from "./reproducer.js";
import type { Remarked } from "./triage.js";

/** While a hang is shrunk, a candidate is taken to hang after so many seconds. The result is held to the full wait. */
const SHRINKING_TIMEOUT = 0.3;
/** The cases of a history are shrunk too, if it has no more than this many. */
const SHORT_HISTORY = 3;

/** It spends the reproducer's budget, and marks the result `partlyShrunk` if that runs out. */
export async function minimise(whole: Reproducer, start: Start): Promise<Remarked<StepsFinding>> {
  const finding = (await lastStepAlone(whole, start)) ?? whole.finding;
  const reproducer = new Reproducer(whole.harness, finding, whole.budget);
  const { driver } = reproducer.harness;
  // Restarting the engine for each candidate is slow. So that is done only if the failure has a history, or if shrinking
  // without restarts gives no case that fails on a fresh engine.
  for (const afresh of finding.origin.history.length > 0 ? [true] : [false, true]) {
    if (reproducer.budget.isSpent) break;
    const { replyTimeout } = driver;
    if (isHang(finding.kind)) driver.replyTimeout = Math.min(replyTimeout, SHRINKING_TIMEOUT);
    const pass = new ShrinkingPass(reproducer, start, afresh);
    const small = await pass.run().finally(() => {
      driver.replyTimeout = replyTimeout;
    });
    const repeated = small !== finding && (await reproducer.afresh(casesOf(small)));
    if (repeated)
      return {
        finding: repeated,
        ...(pass.labels.size > 0 && { labels: [...pass.labels] }),
        ...(pass.isCutShort && { partlyShrunk: true }),
      };
  }
  return { finding, partlyShrunk: true };
}

/**
 * The failure of the last step by itself, from the state before it. This is the boldest edit and the cheapest, so it is
 * tried even if no time is left. A hang is not tried, since that is not cheap.
 */
async function lastStepAlone(reproducer: Reproducer, start: Start): Promise<StepsFinding | undefined> {
  const { kind, origin } = reproducer.finding;
  const { steps, states, recent } = origin.case;
  const graph = (states ?? recent)?.at(-1);
  if (steps.length < 2 || !graph || isHang(kind) || !startsAs(toFlat(graph), start)) return undefined;
  return reproducer.afresh([{ graph, steps: steps.slice(-1) }]);
}

/** The history, and then the failing case. */
function casesOf({ origin }: StepsFinding): RecordedCase[] {
  return [...origin.history, origin.case];
}

/** Shortens the history of the finding, shrinks the failing case, and then shrinks the cases of a short history. */
class ShrinkingPass {
  /** The labels that could not be made short without losing the failure. */
  readonly labels = new Set<string>();
  /** Whether a budget ran out, or a case could not be edited. */
  isCutShort = false;

  constructor(
    private readonly reproducer: Reproducer,
    private readonly start: Start,
    /** Whether each candidate gets a fresh engine. */
    private readonly afresh: boolean,
  ) {}

  async run(): Promise<StepsFinding> {
    const { budget } = this.reproducer;
    let best = await this.withShorterHistory();
    const last = best.origin.history.length;
    const first = last > SHORT_HISTORY ? last : 0;
    for (let index = last; index >= first && !budget.isSpent; index--) {
      best = (await this.withoutSteps(best, index)) ?? best;
      // An earlier case may have failed first, and then the sequence has become shorter.
      if (index <= best.origin.history.length) best = (await this.shrinkCase(best, index)) ?? best;
    }
    this.isCutShort ||= budget.isSpent;
    return best;
  }

  /** Nothing makes a counterexample harder to read than a long history, so this may spend most of the budget. */
  private async withShorterHistory(): Promise<StepsFinding> {
    const { reproducer } = this;
    const whole = reproducer.budget;
    const budget = whole.part(0.75);
    let best = reproducer.finding;
    const adopts = async (history: readonly Case[]): Promise<boolean> => {
      const shorter = await reproducer.afresh([...history, best.origin.case]);
      best = shorter ?? best;
      return shorter !== undefined;
    };
    reproducer.budget = budget;
    // The largest case is tried alone first, since it leaves the most behind in the engine.
    const { history } = best.origin;
    if (history.length > 2 && !budget.isSpent)
      await adopts([history.reduce((a, b) => (b.graph.nodes.length > a.graph.nodes.length ? b : a))]);
    await dropChunks({
      size: () => best.origin.history.length,
      without: (parts) => withoutEachChunk(best.origin.history, parts),
      adopts,
      goesOn: () => !budget.isSpent,
    });
    reproducer.budget = whole;
    this.isCutShort = best.origin.history.length > 0 && budget.isSpent;
    return best;
  }

  /** A case of the history may be needed only for its load. `shrink` would not see that, since it keeps the last step. */
  private async withoutSteps(whole: StepsFinding, index: number): Promise<StepsFinding | undefined> {
    const { history } = whole.origin;
    if (!history[index]?.steps.length) return undefined;
    return this.reproducer.afresh(casesOf(whole).with(index, { ...history[index], steps: [] }));
  }

  /** Shrinks the case at `index` in the sequence that is the history and then the failing case. */
  private async shrinkCase(whole: StepsFinding, index: number): Promise<StepsFinding | undefined> {
    const { reproducer, start, afresh } = this;
    const cases = casesOf(whole);
    const outcomes = [...recordedOutcomes(cases[index])];
    const editable = editableCaseOf(livePart(toFlat(cases[index].graph)).graph, outcomes);
    const shrunk = await shrink(editable, {
      start,
      allowed: allowedBy(outcomes),
      attempt: (candidate) => reproducer.attempt((cases as Attempted[]).with(index, candidate), { afresh }),
      isSpent: () => reproducer.budget.isSpent,
      consider(size) {
        reproducer.budget.spend(COST.node * size);
        return reproducer.harness.yieldTimer.pauseIfDue();
      },
    });
    // A case is renumbered to be edited, and a fault that depends on its ids may not outlast that.
    this.isCutShort ||= !shrunk;
    for (const label of shrunk?.labels ?? []) this.labels.add(label);
    return shrunk?.result;
  }
}

/** A candidate may step on a cycle, or match a choice, only if the case did. The engine may not take such steps. */
function allowedBy(outcomes: readonly Outcome[]): Allowed {
  const matchesChoice = ({ step }: Outcome): boolean =>
    step.op === "rewrite" && step.rule.lhs.slice(1).some(({ label, args }) => label === CHOICE && args.length > 0);
  return {
    onCycles: outcomes.some(({ before, site }) => before.cyclicNodes().has(site)),
    choicesInPatterns: outcomes.some(matchesChoice),
  };
}
