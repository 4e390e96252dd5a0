/** One case on one live engine: a load, then steps, with every answer checked. It ends at the first that fails. */
import type { Chooser } from "../generators/random/scenarios.js";
import { Outgrown, plural } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { NONE } from "../model/graph.js";
import type { RecordedCase } from "../model/recorded-case.js";
import { fits, pastLimits } from "../model/scope.js";
import type { FlatStep, Outcome } from "../model/step.js";
import { applyStep } from "../model/step.js";
import type { Checker, Fault } from "../properties/checker.js";
import type { Moment } from "../properties/kinds.js";
import { titleOf } from "../properties/kinds.js";
import type { Precision } from "../properties/precision.js";
import { lostPrecision, measureStep, noPrecision } from "../properties/precision.js";
import type { Counterexample } from "../reports/report.js";
import { SOURCES } from "../reports/report.js";
import type { Answer, Driver, SentCase } from "./drivers/driver.js";
import { Breakdown } from "./drivers/driver.js";
import type { YieldTimer } from "./jobs/yield-timer.js";
import { StepRecord } from "./step-record.js";

/** What it takes to run a case: an engine, its checker, and the signal to stop. */
export interface Harness {
  driver: Pick<Driver, "declared" | "history" | "load" | "step" | "changes" | "direct">;
  checker: Checker;
  signal: AbortSignal;
  yieldTimer?: YieldTimer;
}

export interface RunOptions {
  /** Whether to count the dominators that are immediate, or to take any other for a fault. */
  precision?: "measured" | "demanded";
  /** The seconds that the engine took over half as large a case. Without it, silence on a large one proves nothing. */
  usualReply?: number;
}

/** Past this many nodes or steps, a correct engine may be slow. */
export const LARGE = 250;

/** Twice the size costs a cubic engine 8 times as long. A silence must last this many usual replies to be a hang. */
const SLOWDOWN = 20;

export class CaseRun {
  readonly record: StepRecord;
  /** The faults of the latest answer. */
  faults: Fault[] = [];
  /** The latest answer, canonically numbered. */
  state: FlatGraph;
  readonly precision: Precision = noPrecision();
  /** Under `precision`: the case up to the first step that left a dominator that is not the immediate one. */
  loss: { steps: number; fault: Fault } | undefined;
  /** The seconds that the engine took: in all, and over its slowest reply. */
  readonly seconds = { total: 0, slowest: 0 };
  private readonly history: readonly SentCase[];

  constructor(
    private readonly harness: Harness,
    readonly start: FlatGraph,
    private readonly options: RunOptions = {},
  ) {
    this.state = start;
    this.record = new StepRecord(start);
    this.history = harness.driver.history;
  }

  get breakdown(): Fault | undefined {
    return this.faults.find((fault) => fault.property === "protocol");
  }

  /** What the engine was sent before this case. Requests sent ahead may have caused a breakdown, so then those too. */
  get preceding(): SentCase[] {
    const own = this.history.findLastIndex(({ graph }) => graph === this.start);
    return this.history.slice(0, own < 0 || (this.breakdown && own < this.history.length - 1) ? undefined : own);
  }

  async load(): Promise<this> {
    const { driver, checker } = this.harness;
    const answer = await this.ask("load", this.start, (isLarge) => driver.load(this.start, isLarge));
    if (answer) ({ state: this.state, faults: this.faults } = await checker.load(this.start, answer));
    return this;
  }

  async step(step: FlatStep): Promise<Outcome> {
    const { driver, checker } = this.harness;
    const outcome = applyStep(this.state, step);
    const answer = await this.ask(step.op, outcome.graph, (isLarge) => driver.step(step, isLarge));
    this.record.add(outcome);
    if (!answer) return outcome;
    this.faults = await checker.step(outcome, answer);
    this.state = outcome.graph;
    if (this.options.precision && this.faults.length === 0) this.measure(outcome);
    return outcome;
  }

  /** Loads the case, and takes the steps that `choose` gives. */
  async follow(choose: Chooser): Promise<this> {
    const { yieldTimer } = this.harness;
    await this.load();
    for (let last: Outcome | undefined; this.faults.length === 0; ) {
      const step = choose(this.state, last);
      if (!step) break;
      if (yieldTimer?.due) await yieldTimer.pause();
      last = await this.step(step);
    }
    return this;
  }

  /** One counterexample for each fault. */
  counterexamples(found: Counterexample["found"]): Counterexample[] {
    const saved = this.record.saved();
    return this.faults.map((fault) => this.counterexampleOf(fault, saved, found));
  }

  lossOfPrecision(found: Counterexample["found"]): Counterexample | undefined {
    return this.loss && this.counterexampleOf(this.loss.fault, this.record.saved(this.loss.steps), found);
  }

  private counterexampleOf(
    { kind, property, ...evidence }: Fault,
    saved: RecordedCase,
    found: Counterexample["found"],
  ): Counterexample {
    return {
      kind,
      title: titleOf(kind),
      property,
      engine: this.harness.driver.declared.name,
      ...saved,
      ...evidence,
      found,
    };
  }

  private measure(outcome: Outcome): void {
    const loose = measureStep(this.precision, outcome);
    if (loose === NONE) return;
    this.loss ??= { steps: this.record.steps.length, fault: lostPrecision(outcome.graph, loose) };
    if (this.options.precision === "demanded") this.faults = [this.loss.fault];
  }

  /** The engine's answer to a request that should give `expected`. A breakdown becomes the fault, and gives nothing. */
  private async ask(
    moment: Moment,
    expected: FlatGraph,
    send: (isLarge: boolean) => Promise<Answer>,
  ): Promise<FlatGraph | undefined> {
    const { seconds, harness } = this;
    const { limits } = harness.driver.declared;
    const { yieldTimer } = harness;
    if (!fits(expected, limits)) throw pastLimits(limits);
    const size = Math.max(this.state.size, expected.size);
    // On a large graph each stage of a step takes long enough to keep a stop waiting.
    if (size > LARGE && yieldTimer?.due) await yieldTimer.pause();
    const began = performance.now();
    const answer = await send(size > LARGE);
    const took = (performance.now() - began) / 1000;
    if (!(answer instanceof Breakdown)) {
      seconds.total += took;
      seconds.slowest = Math.max(seconds.slowest, took);
      if (size > LARGE && yieldTimer?.due) await yieldTimer.pause();
      return answer;
    }

    // An engine that was stopped from here has not failed.
    harness.signal.throwIfAborted();
    const { cause, message, stderr, isTooLong } = answer;
    const usual = Math.max(this.options.usualReply ?? took, seconds.slowest);
    const state = `a state of ${plural(size, "node")}`;
    if (cause === "hang" && size > LARGE && took < SLOWDOWN * usual)
      throw new Outgrown(`the engine gave no reply in time on ${state}; it may only be slow, so raise --reply-timeout`);
    if (isTooLong && Math.max(size, this.record.steps.length) > LARGE)
      throw new Outgrown(`the engine's reply on ${state} is too long to be read`);
    const kind = cause === "unreported-change" ? cause : (`${moment}-${cause}` as const);
    this.faults = [{ kind, property: "protocol", message, ...(stderr ? { stderr } : {}) }];
    return undefined;
  }
}

export function runCase(harness: Harness, start: FlatGraph, choose: Chooser, options?: RunOptions): Promise<CaseRun> {
  return new CaseRun(harness, start, options).follow(choose);
}

export function inOrder(steps: readonly FlatStep[]): Chooser {
  let next = 0;
  return () => steps[next++];
}

export function foundBy(
  source: Counterexample["found"]["source"],
  rank: number[] = [],
  place?: string,
): Counterexample["found"] {
  return { source, rank: [SOURCES.indexOf(source), ...rank], ...(place ? { place } : {}) };
}
