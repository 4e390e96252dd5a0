/**
 * Triage turns a finding, which is a failure as the search met it, into a counterexample that is fit to report.
 * 1. Each finding is repeated on a fresh engine. One that does not fail again is flaky, and refutes nothing.
 * 2. Each that did is shrunk, within a budget.
 * 3. Each wrong dominator is confirmed by independent oracles.
 */
import { SHORT_RUN_STEPS } from "../../generators/random/runs.js";
import type { Start } from "../../model/dominance.js";
import { isHang } from "../../properties/kinds.js";
import type { Solver } from "../../properties/smt/solver.js";
import { smallestFirst } from "../../reports/counts.js";
import type { Counterexample } from "../../reports/report.js";
import { Inconclusive, reasonOf } from "../../support/errors.js";
import { type Driver, secondsToWait } from "../drivers/driver.js";
import { type EngineSpec, withDriver } from "../drivers/open.js";
import { withGrace } from "../jobs/signals.js";
import { withClause } from "../run/clauses.js";
import { LARGE_CASE } from "../run/reply-times.js";
import { Budget } from "./budget.js";
import { confirmAll } from "./confirm.js";
import { repeatWithHistory } from "./history.js";
import { minimise } from "./minimise.js";
import { Reproducer } from "./reproducer.js";

/**
 * The units of `Budget` for shrinking: for all the failures together, for all under `--fail-fast`, and the least for
 * each.
 */
const UNITS = { all: 24_000, failingFast: 4000, each: 1000 };

export interface TriageOptions {
  engine: EngineSpec;
  signal: AbortSignal;
  replyTimeout?: number;
  /** What the stored dominators of the start state must still satisfy after shrinking. */
  start?: Start;
  shrink?: boolean;
  /** Only the first failure that repeats is wanted. */
  failFast?: boolean;
  /** After this long nothing more is shrunk. Once one finding has repeated, costly attempts at the others end too. */
  seconds?: number;
  solver: Solver;
}

export interface Triaged {
  counterexamples: Counterexample[];
  flaky: Counterexample[];
  problems: string[];
}

export async function triage(findings: readonly Counterexample[], options: TriageOptions): Promise<Triaged> {
  const signal = withGrace(options.signal);
  const triaging = new Triaging(findings, options, signal);
  const problems: string[] = [];
  try {
    const { engine, replyTimeout } = options;
    if (findings.length > 0) await withDriver(engine, { signal, replyTimeout }, (driver) => triaging.run(driver));
  } catch (error) {
    if (!(error instanceof Inconclusive)) problems.push(reasonOf(error));
    triaging.giveUp(reasonOf(error));
  }
  const inOrder = (settled: ReadonlyMap<Counterexample, Counterexample>): Counterexample[] =>
    findings.flatMap((finding) => settled.get(finding) ?? []);
  const confirmed = await confirmAll(inOrder(triaging.repeated), options.solver);
  return { ...confirmed, flaky: inOrder(triaging.flaky), problems: [...problems, ...confirmed.problems] };
}

class Triaging {
  /** From each finding to the form in which it is reported. */
  readonly repeated = new Map<Counterexample, Counterexample>();
  readonly flaky = new Map<Counterexample, Counterexample>();
  private readonly untried: Counterexample[];
  private readonly budget: Budget;
  /** The seconds that each finding took to repeat. As long is set aside for repeating its shrunk form. */
  private readonly seconds = new Map<Counterexample, number>();

  constructor(
    findings: readonly Counterexample[],
    private readonly options: TriageOptions,
    private readonly signal: AbortSignal,
  ) {
    const { failFast, seconds = Number.POSITIVE_INFINITY } = options;
    this.untried = smallestFirst(findings);
    this.budget = new Budget(failFast ? UNITS.failingFast : UNITS.all, performance.now() + 1000 * seconds);
  }

  /** Every failure is repeated before any is shrunk, since a verdict needs only that, and time may be short. */
  async run(driver: Driver): Promise<void> {
    const { untried, repeated, options } = this;
    for (; untried.length > 0; untried.shift()) await this.repeat(driver, untried[0]);
    if (options.shrink !== false) await this.shrinkAll(driver);
    for (const [finding, again] of repeated) repeated.set(finding, withClause(driver, again));
  }

  /**
   * Settles the findings that could not be tried. A wrong graph is its own evidence, and so counts as repeated. A crash
   * or a hang may have been the machine's doing, and so counts as flaky.
   */
  giveUp(reason: string): void {
    for (const finding of this.untried.splice(0)) {
      if (finding.after) this.repeated.set(finding, withoutHistory(finding));
      else this.flaky.set(finding, { ...withoutHistory(finding), untried: reason });
    }
  }

  /** Looks for the failure on a fresh engine: by itself, or after what the engine was sent before, or in its whole run. */
  private async repeat(driver: Driver, finding: Counterexample): Promise<void> {
    const { repeated, flaky, budget } = this;
    if (this.options.failFast && repeated.size > 0) return;
    const wait = secondsOfSilence(finding, driver.replyTimeout);
    let isOutOfTime = false;
    // The deadline applies only once some finding has repeated, since the verdict depends on the first.
    const goesOn = (): boolean => {
      isOutOfTime ||= repeated.size > 0 && !budget.hasSeconds(wait);
      return !isOutOfTime;
    };
    // Repeating is not charged to the budget for shrinking.
    const reproducer = new Reproducer(driver, finding, this.signal, new Budget(0));
    // After `SHORT_RUN_STEPS`, the steps of an engine that reports its changes were checked on those reports alone.
    const hasUnseenStates =
      driver.declared.changes &&
      finding.steps.length > SHORT_RUN_STEPS &&
      finding.property !== "precision" &&
      wait === 0;
    const again =
      (hasUnseenStates && goesOn() ? await reproducer.repeatedInFull(withoutHistory(finding)) : undefined) ??
      (wait === 0 || goesOn() ? await reproducer.repeated(withoutHistory(finding)) : undefined) ??
      (await repeatWithHistory(reproducer, goesOn)) ??
      (goesOn() ? await reproducer.repeatedInWholeRun() : undefined);
    this.seconds.set(finding, reproducer.seconds);
    if (again) repeated.set(finding, again);
    else
      flaky.set(finding, {
        ...withoutHistory(finding),
        ...(isOutOfTime ? { untried: "no time was left for it" } : {}),
      });
  }

  /**
   * The smallest goes first. Each may spend half of the budget that is left, and the last all of it. A failure that
   * needs its whole program or loop is not shrunk.
   */
  private async shrinkAll(driver: Driver): Promise<void> {
    const { repeated, options } = this;
    const origins = new Map([...repeated].map(([finding, again]) => [again, finding]));
    const waiting = smallestFirst([...origins.keys()].filter(({ program, loop }) => !program && !loop));
    // If triage is stopped, those whose turn has not come keep this mark.
    for (const again of waiting) repeated.set(origins.get(again) as Counterexample, { ...again, partlyShrunk: true });
    for (const again of waiting) {
      const finding = origins.get(again) as Counterexample;
      const budget = this.budget.part(again === waiting.at(-1) ? 1 : 0.5, {
        least: UNITS.each,
        reserve: this.seconds.get(finding),
      });
      const start = again.property === "precision" ? "immediate" : (options.start ?? "correct");
      repeated.set(finding, await minimise(new Reproducer(driver, again, this.signal, budget), start));
    }
  }
}

/** The seconds that must be waited to see this failure: the time-out of a reply for a hang, and otherwise 0. */
export function secondsOfSilence({ kind, graph, recent }: Counterexample, replyTimeout: number): number {
  const size = Math.max(graph.nodes.length, recent?.at(-1)?.nodes.length ?? 0);
  return isHang(kind) ? secondsToWait(replyTimeout, size > LARGE_CASE) : 0;
}

function withoutHistory({ history, ...finding }: Counterexample): Counterexample {
  return finding;
}

/**
 * Shrinks a step that loses precision, which is to say that it stores a dominator that is correct but not immediate.
 * The step only illustrates a count, so it is kept even if it does not repeat.
 */
export async function triageLoss(
  loss: Counterexample | undefined,
  options: TriageOptions,
): Promise<Counterexample | undefined> {
  return loss && ((await triage([loss], options)).counterexamples[0] ?? loss);
}
