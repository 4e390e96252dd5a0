/** The running record of one search: what it reached, and of each kind of fault the findings of lowest rank. */

import type { Case } from "../../model/formats/data.js";
import { toData } from "../../model/formats/graphs.js";
import { toStepData } from "../../model/formats/steps.js";
import type { Op } from "../../model/step.js";
import { noPrecision, type Precision } from "../../properties/precision.js";
import { SITUATIONS, type Situations } from "../../properties/situations.js";
import { bestOfEachKind, noCounts, sumCounts } from "../../reports/counts.js";
import type { Counts, Report } from "../../reports/report.js";
import { reasonOf } from "../../support/errors.js";
import { compareLists } from "../../support/order.js";
import type { SentCase } from "../drivers/driver.js";
import { Stopped } from "../jobs/signals.js";
import type { Finding, Found, StepsFinding } from "./finding.js";

/** So many findings of one kind are kept, since the best may not happen again. */
export const CANDIDATES = 5;

/** The cases that are left of a history when there is no time for all. */
const SHORT_HISTORY = 16;

export class Tally<Kept extends Finding = StepsFinding> {
  readonly counts: Counts = noCounts();
  /** What the engine declared, once it has started. */
  engine: Report["engine"];
  /** Of the steps so far that lost precision, the one of lowest rank. */
  precisionLoss: StepsFinding | undefined;
  private kept: Kept[] = [];
  /** All that its engine had been sent before each finding. */
  private readonly preceding = new WeakMap<Finding, SentCase[]>();
  /** The steps of a trace that are neither rewrites nor bubbling steps, by name. */
  private readonly uncheckedSteps = new Map<string, number>();
  /** For each set of situations, the steps that met just that set. */
  private readonly reached = new Map<Situations, number>();

  /** `onFailure` is told of the first failure of each kind. */
  constructor(private readonly onFailure?: (kind: string) => void) {}

  get steps(): number {
    return this.counts.checked.rewrite + this.counts.checked.bubble;
  }

  get findings(): Kept[] {
    const saved = new Map<SentCase, Case>();
    const save = (sent: SentCase): Case => {
      const known = saved.get(sent) ?? { graph: toData(sent.graph), steps: sent.steps.map(toStepData) };
      saved.set(sent, known);
      return known;
    };
    // After a time-out or an interrupt there is no time to save a long history, or to run it again.
    const isHurried = this.counts.stopped !== undefined && this.counts.stopped !== "fail-fast";
    return this.kept.map((finding) => {
      const sent = this.preceding.get(finding)?.slice(isHurried ? -SHORT_HISTORY : 0);
      return sent ? { ...finding, origin: { ...finding.origin, history: sent.map(save) } } : finding;
    });
  }

  add(counts: Partial<Counts>): void {
    Object.assign(this.counts, sumCounts([this.counts, counts]));
  }

  /** Records what kept the work from finishing. */
  cutShort(error: unknown): void {
    this.counts.problems.push(reasonOf(error));
    if (error instanceof Stopped) this.counts.stopped = error.stop.is;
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

  countFailure(kind: string, times = 1): void {
    const earlier = this.counts.failures[kind] ?? 0;
    this.counts.failures[kind] = earlier + times;
    if (earlier === 0) this.onFailure?.(kind);
  }

  countPrecision(precision: Precision): void {
    if (precision.stored + precision.clones === 0) return;
    const total = this.counts.precision ?? noPrecision();
    for (const key of Object.keys(total) as (keyof Precision)[]) total[key] += precision[key];
    this.counts.precision = total;
  }

  /** Whether a finding would be kept. Making one copies its graphs, so that is not done for each of a million failures. */
  wants(kind: string, found: Found): boolean {
    return isBetter(found, this.kept.filter((kept) => kept.kind === kind)[CANDIDATES - 1]);
  }

  /** Keeps a finding, if it ranks among the best of its kind. It counts nothing. */
  keep(finding: Kept, preceding?: SentCase[]): void {
    if (preceding) this.preceding.set(finding, preceding);
    this.kept = bestOfEachKind([...this.kept, finding], CANDIDATES);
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
export function isBetter(found: Found, holder?: { found: Found }): boolean {
  return !holder || compareLists(found.rank, holder.found.rank) < 0;
}
