/** The running record of one search: what it reached, and the best failure of each kind so far. */
import type { Op } from "../model/data.js";
import { isBefore } from "../model/order.js";
import type { Outcome } from "../model/step.js";
import {
  attributeSituations,
  LATER_STEP,
  SITUATIONS,
  type Situations,
  situationsOf,
} from "../properties/situations.js";
import { noCounts } from "../reports/counts.js";
import type { Counterexample, Counts } from "../reports/report.js";
import type { CaseRun } from "./case-run.js";

export class Tally {
  readonly counts: Counts = noCounts();
  readonly findings = new Map<string, Counterexample>();
  private readonly reached = new Map<Situations, number>();

  get steps(): number {
    return this.counts.checked.rewrite + this.counts.checked.bubble;
  }

  countSteps(op: Op, situations: Situations, steps: number): void {
    if (steps === 0) return;
    this.counts.checked[op] += steps;
    this.reached.set(situations, (this.reached.get(situations) ?? 0) + steps);
  }

  countStep(outcome: Outcome, isLater: boolean): void {
    this.countSteps(
      outcome.step.op,
      situationsOf(outcome) | attributeSituations(outcome) | (isLater ? LATER_STEP : 0),
      1,
    );
  }

  /** Adds a note, unless it is there already. */
  note(text: string): void {
    if (!this.counts.notes.includes(text)) this.counts.notes.push(text);
  }

  countFailure(kind: string): void {
    this.counts.failures[kind] = (this.counts.failures[kind] ?? 0) + 1;
  }

  /** Counts the steps and the faults of a case. */
  countRun(run: CaseRun, found: Counterexample["found"]): void {
    for (const [i, outcome] of run.outcomes.entries()) this.countStep(outcome, i > 0);
    this.countFaults(run, found);
  }

  countFaults(run: CaseRun, found: Counterexample["found"]): void {
    for (const { kind } of run.faults) this.countFailure(kind);
    this.keep(run, found);
  }

  keep(run: CaseRun, found: Counterexample["found"]): void {
    if (!run.faults.some(({ kind }) => this.wants(kind, found))) return;
    for (const finding of run.counterexamples(found))
      if (this.wants(finding.kind, found)) this.findings.set(finding.kind, finding);
  }

  private wants(kind: string, found: Counterexample["found"]): boolean {
    const holder = this.findings.get(kind);
    return !holder || isBefore(found.rank, holder.found.rank);
  }

  /** The counts, with every situation that steps of the given kinds can meet, reached or not. */
  total(ops: readonly Op[]): Counts {
    const situations = SITUATIONS.flatMap(({ name, op }, bit) => {
      const steps = [...this.reached].reduce((sum, [set, count]) => ((set >> bit) & 1 ? sum + count : sum), 0);
      return op === undefined || ops.includes(op) ? [[name, steps]] : [];
    });
    return { ...this.counts, situations: Object.fromEntries(situations) };
  }
}
