/** The running record of one search: what it reached, and of each kind of fault the failure of lowest rank so far. */

import type { Case } from "../../model/formats/data.js";
import { toData } from "../../model/formats/graphs.js";
import { toStepData } from "../../model/formats/steps.js";
import type { Op } from "../../model/step.js";
import type { Precision } from "../../properties/precision.js";
import { noPrecision, SAMPLED_PRECISION } from "../../properties/precision.js";
import { SITUATIONS, type Situations } from "../../properties/situations.js";
import { noCounts } from "../../reports/counts.js";
import type { Counterexample, Counts } from "../../reports/report.js";
import { isBefore } from "../../support/order.js";
import type { SentCase } from "../drivers/driver.js";
import type { CheckedRun } from "./checked-run.js";

/**
 * The program or the loop that a fault was met in. Its counterexample has only the last step, so a replay runs this.
 */
type WholeRun = Pick<Counterexample, "program" | "loop">;

/** The cases that `shortenHistories` leaves. */
const SHORT_HISTORY = 16;

export class Tally {
  readonly counts: Counts = noCounts();
  /** Of the steps so far that lost precision, the one of lowest rank. */
  precisionLoss: Counterexample | undefined;
  private readonly kept = new Map<string, { finding: Counterexample; preceding: SentCase[] }>();
  /** The steps of a trace that are neither rewrites nor bubbling steps, by name. */
  private readonly uncheckedSteps = new Map<string, number>();
  /** For each set of situations, the steps that met just that set. */
  private readonly reached = new Map<Situations, number>();

  /** `onFailure` is told of the first failure of each kind. */
  constructor(private readonly onFailure?: (kind: string) => void) {}

  get steps(): number {
    return this.counts.checked.rewrite + this.counts.checked.bubble;
  }

  /** The failure that is kept of each kind. Its `history` is all that its engine had been sent before. */
  get findings(): Counterexample[] {
    const saved = new Map<SentCase, Case>();
    const save = (sent: SentCase): Case => {
      const known = saved.get(sent) ?? { graph: toData(sent.graph), steps: sent.steps.map(toStepData) };
      saved.set(sent, known);
      return known;
    };
    return [...this.kept.values()].map(({ finding, preceding }) =>
      preceding.length > 0 ? { ...finding, history: preceding.map(save) } : finding,
    );
  }

  /** Keeps only the last few cases of each history. Saving a long one takes seconds, and so does running it again. */
  shortenHistories(): void {
    for (const entry of this.kept.values()) entry.preceding = entry.preceding.slice(-SHORT_HISTORY);
  }

  countSteps(op: Op, situations: Situations, steps: number): void {
    if (steps === 0) return;
    this.counts.checked[op] += steps;
    this.reached.set(situations, (this.reached.get(situations) ?? 0) + steps);
  }

  countUncheckedStep(name: string): void {
    this.uncheckedSteps.set(name, (this.uncheckedSteps.get(name) ?? 0) + 1);
  }

  /** Adds a note, unless it is there already. */
  note(text: string): void {
    if (!this.counts.notes.includes(text)) this.counts.notes.push(text);
  }

  countFailure(kind: string): void {
    this.counts.failures[kind] = (this.counts.failures[kind] ?? 0) + 1;
    if (this.counts.failures[kind] === 1) this.onFailure?.(kind);
  }

  /** Counts the steps, the precision and the faults of a run. */
  countRun(run: CheckedRun, found: Counterexample["found"], whole?: WholeRun): void {
    this.countChecks(run);
    if (run.precisionLoss && isBetter(found, this.precisionLoss))
      this.precisionLoss = run.precisionCounterexample(found);
    this.countFaults(run, found, whole);
  }

  /** Counts the steps and the precision of a run, and not its faults. */
  countChecks({ situations, precision, reported, hasUnseenStates }: CheckedRun): void {
    situations.forEach((op, set, steps) => {
      this.countSteps(op, set, steps);
    });
    this.countPrecision(precision);
    if (reported.steps > 0 && precision.stored > 0) this.note(SAMPLED_PRECISION);
    if (!hasUnseenStates) return;
    const { steps = 0, states = 0 } = this.counts.reported ?? {};
    this.counts.reported = { steps: steps + reported.steps, states: states + reported.states };
  }

  private countPrecision(precision: Precision): void {
    if (precision.stored + precision.clones === 0) return;
    const total = this.counts.precision ?? noPrecision();
    for (const key of Object.keys(total) as (keyof Precision)[]) total[key] += precision[key];
    this.counts.precision = total;
  }

  countFaults(run: CheckedRun, found: Counterexample["found"], whole?: WholeRun): void {
    for (const { kind } of run.faults) this.countFailure(kind);
    this.keep(run, found, whole);
  }

  /** Keeps each fault of a run that ranks before the one kept of its kind. It counts nothing. */
  keep(run: CheckedRun, found: Counterexample["found"], whole?: WholeRun): void {
    const isWanted = ({ kind }: { kind: string }): boolean => isBetter(found, this.kept.get(kind)?.finding);
    if (!run.faults.some(isWanted)) return;
    for (const finding of run.counterexamples(found).filter(isWanted))
      this.kept.set(finding.kind, { finding: { ...finding, ...whole }, preceding: run.preceding });
  }

  /** The counts, with every situation that steps of the given kinds can meet, reached or not. */
  total(ops: readonly Op[]): Counts {
    const situations = SITUATIONS.flatMap(({ name, op }, bit) => {
      const steps = [...this.reached].reduce((sum, [set, count]) => ((set >> bit) & 1 ? sum + count : sum), 0);
      return op === undefined || ops.includes(op) ? [[name, steps]] : [];
    });
    const unchecked = this.uncheckedSteps.size > 0 && { uncheckedSteps: Object.fromEntries(this.uncheckedSteps) };
    return { ...this.counts, ...unchecked, situations: Object.fromEntries(situations) };
  }
}

/** Whether what was `found` ranks before `holder`, which is the best so far. */
export function isBetter(found: Counterexample["found"], holder?: Pick<Counterexample, "found">): boolean {
  return !holder || isBefore(found.rank, holder.found.rank);
}
