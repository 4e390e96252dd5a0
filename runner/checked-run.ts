/**
 * A load and then steps, with every answer checked, up to the first that fails. Cases, programs and traces all go
 * through this. They differ only in where the steps and the answers come from.
 *
 * A step that is answered with changes is checked locally, in the time of the step. The local check can only accept: a
 * step that it declines is put to the full check, which decides. The whole state is held against the reported changes
 * whenever the steps have paid for it, and at the end.
 */

import { DominatorTree } from "../model/dominance.js";
import { fits, pastLimits } from "../model/formats/capabilities.js";
import { unreportedChange } from "../model/formats/changes.js";
import { toData } from "../model/formats/graphs.js";
import { IdIndex } from "../model/formats/ids.js";
import type { RecordedCase } from "../model/formats/recorded-case.js";
import { toStepData } from "../model/formats/steps.js";
import type { Id } from "../model/graph.js";
import { type FlatGraph, NONE, type NodeId } from "../model/graph.js";
import { type Action, applyStep, type FlatStep, type Outcome } from "../model/step.js";
import { positionOf } from "../model/walk.js";
import type { Checker, Fault } from "../properties/checker.js";
import { type Moment, titleOf } from "../properties/kinds.js";
import { LocalChecker } from "../properties/local/local-checker.js";
import type { Mirror } from "../properties/local/mirror.js";
import { lostPrecision, measureState, measureStep, noPrecision, type Precision } from "../properties/precision.js";
import { allSituationsOf, MET, StepCounts } from "../properties/situations.js";
import type { Counterexample } from "../reports/report.js";
import { InputError } from "../support/errors.js";
import {
  type Answer,
  Breakdown,
  isChanges,
  type Reply,
  reconciled,
  type SentCase,
  type Source,
} from "./drivers/driver.js";
import { answerByChanges } from "./drivers/replies.js";
import type { YieldTimer } from "./jobs/yield-timer.js";
import { LARGE, ReplyTimes } from "./reply-times.js";

/** What it takes to check a run: the source of its answers, a checker, and the signal to stop. */
export interface Harness {
  driver: Source;
  checker: Checker;
  signal: AbortSignal;
  yieldTimer?: YieldTimer;
  /** Whether every step gets the whole state and the full check. */
  inFull?: boolean;
}

export interface RunOptions {
  /** Whether to count the dominators that are immediate, or to take any other for a fault. */
  precision?: "measured" | "demanded";
  /** The seconds that the engine took over half as large a case. */
  usualReply?: number;
  /** How many steps from the start get the whole state and the full check, even if they are answered with changes. */
  stepsInFull?: number;
}

/** Repeating a run as a case costs its steps times its nodes. Past this, only its program or its loop is run again. */
const MOST_TO_REPEAT = 4_000_000;

/** A step whose position may be left out. Positions are as long as the graph is deep, so few are worked out. */
export type RunStep = FlatStep | Action;

export class CheckedRun {
  /** The faults of the latest answer. */
  faults: Fault[] = [];
  steps = 0;
  /** The nodes of the states before all the steps. */
  nodes = 0;
  readonly situations = new StepCounts();
  readonly precision: Precision = noPrecision();
  /** Under `precision`: a node of the latest state that does not store its immediate dominator, if the full check saw one. */
  loose: NodeId | undefined;
  /** The first step that left such a node. */
  loss: { saved(): RecordedCase; fault: Fault } | undefined;
  /** The steps that were accepted on their changes alone, and the whole states that were asked for after some. */
  readonly reported = { steps: 0, states: 0 };
  readonly seconds: ReplyTimes;
  /** The latest step that got the full check. */
  protected outcome: Outcome | undefined;

  /** The latest whole state, numbered canonically; and the same as the engine gave it, with its ids. */
  private whole: FlatGraph;
  private answer: FlatGraph;
  private ids: IdIndex | undefined;
  /** While changes are being accepted, this has the state instead. */
  private local: LocalChecker | undefined;
  private lastLocal: { step: RunStep; node: Id } | undefined;
  private readonly history: readonly SentCase[];

  constructor(
    protected readonly harness: Harness,
    readonly start: FlatGraph,
    private readonly options: RunOptions = {},
  ) {
    this.whole = this.answer = start;
    this.history = harness.driver.history;
    this.seconds = new ReplyTimes(options.usualReply);
  }

  /** The latest correct state. It costs nothing to ask for, and the next step may change it in place. */
  get view(): FlatGraph | Mirror {
    return this.local?.mirror ?? this.whole;
  }

  /** The latest correct state, numbered canonically. */
  get state(): FlatGraph {
    return this.local?.mirror.snapshot() ?? this.whole;
  }

  /** The latest correct state, under the engine's ids. */
  get named(): FlatGraph {
    return this.local?.recorded() ?? this.answer;
  }

  get breakdown(): Fault | undefined {
    return this.faults.find((fault) => fault.property === "protocol");
  }

  /** Whether steps were taken on an engine's word. The heap of a built-in one notes each write, and leaves nothing out. */
  get hasUnseenStates(): boolean {
    const { state, direct } = this.harness.driver;
    return this.reported.steps > 0 && state !== undefined && !direct;
  }

  /** What the engine was sent before the saved case. Requests sent ahead may have caused a breakdown, so then those too. */
  get preceding(): SentCase[] {
    if (!this.isSavedWhole && this.nodes > MOST_TO_REPEAT) return [];
    const own = this.history.findLastIndex(({ graph }) => graph === this.start);
    const isOwnNeeded = !this.isSavedWhole || (this.breakdown && own < this.history.length - 1);
    return this.history.slice(0, own < 0 || isOwnNeeded ? undefined : own);
  }

  /** Whether the next step is checked locally. */
  private get isLocal(): boolean {
    const { driver, inFull } = this.harness;
    return driver.declared.changes && !inFull && this.steps >= (this.options.stepsInFull ?? 0);
  }

  protected get isSavedWhole(): boolean {
    return this.steps <= 1;
  }

  /** The node of `view` that the engine calls `id`, or NONE. */
  nodeNamed(id: Id): NodeId {
    if (this.local) return this.local.mirror.byId.get(id)?.n ?? NONE;
    this.ids ??= new IdIndex(this.answer.ids ?? this.answer.nodes());
    return this.ids.placeOf(id);
  }

  /** The moment is "graph" if the start is no request, but a graph that stands alone. */
  async load(moment: "load" | "graph" = "load"): Promise<this> {
    const { start, harness } = this;
    const { driver, checker } = harness;
    this.refuseUnless(fits(start, driver.declared.limits));
    this.seconds.ask();
    const answer = this.heard(moment, start.size, await driver.load(start, start.size > LARGE));
    if (!answer) return this;
    if (start.size > LARGE) await this.pause();
    const { state, faults } = await checker.load(start, this.shown(answer), moment);
    this.adopt(state, answer, faults);
    // Where steps are checked locally, precision is sampled, and each load is a sample.
    if (moment === "graph" || this.isLocal) this.measure();
    return this;
  }

  /**
   * Takes a step at `site`, which is a node of `view`. An `InputError` means that it is not valid. An engine in this
   * thread answers at once, and waiting for nothing would take as long as the step, so there may be no promise.
   */
  step(step: RunStep, site: NodeId, outcome?: Outcome): Promise<void> | undefined {
    return this.isLocal ? this.stepLocally(step, site) : this.stepInFull(step, site, outcome);
  }

  /** Makes the full check that is owed after accepted changes. */
  async finish(): Promise<void> {
    const { local, lastLocal } = this;
    if (!local || !lastLocal || local.stepsSinceWhole === 0 || this.faults.length > 0) return;
    const { driver } = this.harness;
    if (!driver.state) return local.checkInFull(local.recorded());
    const expected = local.mirror.snapshot();
    this.seconds.ask();
    const actual = await driver.state(expected.size > LARGE);
    this.reported.states++;
    if (actual instanceof Breakdown || unreportedChange(expected, actual) !== undefined) {
      const answer = reconciled(local.recorded(), actual);
      if (!(answer instanceof Breakdown)) throw new Error("the local check accepted changes that give another state");
      return this.judge(outcomeAt(local.recorded(1), lastLocal.node, lastLocal.step), answer);
    }
    this.seconds.hear();
    local.checkInFull(actual);
    if (!local.mirror.hasIdsOf(actual)) this.local = this.localCheckerOf(actual);
  }

  /** One counterexample for each fault. */
  counterexamples(found: Counterexample["found"]): Counterexample[] {
    const saved = this.saved();
    return this.faults.map((fault) => this.counterexampleOf(fault, saved, found));
  }

  lossOfPrecision(found: Counterexample["found"]): Counterexample | undefined {
    return this.loss && this.counterexampleOf(this.loss.fault, this.loss.saved(), found);
  }

  /** The case that ends in the step of `outcome`, which was the `_steps`th. Here that is the step alone. */
  saved(outcome: Outcome | undefined = this.outcome, _steps: number = this.steps): RecordedCase {
    return { graph: toData(outcome?.before ?? this.start), steps: outcome ? [toStepData(outcome.step)] : [] };
  }

  private async stepInFull(step: RunStep, site: NodeId, known?: Outcome): Promise<void> {
    const { driver } = this.harness;
    const node = this.local ? (this.local.mirror.cell(site).id as Id) : this.answer.idOf(site);
    if (this.local) await this.leaveLocal();
    const before = this.answer;
    const outcome = known ?? applyStep(this.whole, positioned(step, before, node));
    const size = Math.max(before.size, outcome.graph.size);
    this.refuseUnless(fits(outcome.graph, driver.declared.limits));
    // On a large graph each stage of a step takes long enough to keep a stop waiting.
    if (size > LARGE) await this.pause();
    this.count(step, allSituationsOf(outcome, false), before.size);
    this.seconds.ask();
    const pending = driver.step(outcome.step, node, size > LARGE);
    const state = driver.pipelined ? driver.state?.(size > LARGE) : undefined;
    await this.judge(outcome, await this.wholeAnswer(before, await pending, state));
  }

  private stepLocally(step: RunStep, site: NodeId): Promise<void> | undefined {
    const { driver } = this.harness;
    this.local ??= this.localCheckerOf(this.answer);
    const { local } = this;
    const cell = local.mirror.cell(site);
    const node = cell.id as Id;
    const size = local.mirror.live;
    let situations: number;
    try {
      situations = local.take(cell, step);
    } catch (error) {
      // The full check says why the step is not valid.
      if (error instanceof InputError) return this.stepInFull(step, site);
      throw error;
    }
    const { live } = local.mirror;
    const { nodes = live, arity } = driver.declared.limits;
    const isTooWide =
      arity !== undefined && step.op === "rewrite" && step.rule.rhs.some(({ args }) => args.length > arity);
    this.refuseUnless(live <= nodes && !isTooWide);
    this.count(step, situations, size);
    this.lastLocal = { step, node };
    this.seconds.ask();
    const reply = driver.step(step as FlatStep, node, Math.max(size, live) > LARGE);
    if (!(reply instanceof Promise)) return this.judgeLocally(local, step, node, reply);
    return reply.then((given) => this.judgeLocally(local, step, node, given));
  }

  private judgeLocally(local: LocalChecker, step: RunStep, node: Id, reply: Reply): Promise<void> | undefined {
    if (!isChanges(reply) || !local.accepts(reply)) return this.judgeDeclined(local.recorded(), step, node, reply);
    this.seconds.hear();
    this.loose = undefined;
    this.reported.steps++;
    return local.isFullCheckDue ? this.finish() : undefined;
  }

  private async judgeDeclined(before: FlatGraph, step: RunStep, node: Id, reply: Reply): Promise<void> {
    // The local check has counted the clones of this step.
    const { clones, leastClones } = this.precision;
    await this.judge(outcomeAt(before, node, step), await this.wholeAnswer(before, reply));
    Object.assign(this.precision, { clones, leastClones });
  }

  /** The state after a reply. If the engine can be asked for its whole state, changes are held against that. */
  private async wholeAnswer(before: FlatGraph, reply: Reply, asked?: Promise<Answer>): Promise<Answer> {
    if (!isChanges(reply)) return asked && !(reply instanceof Breakdown) ? reconciled(reply, await asked) : reply;
    const isLarge = Math.max(before.size, reply.nodes.length) > LARGE;
    return answerByChanges(before, reply, await (asked ?? this.harness.driver.state?.(isLarge)));
  }

  /** The full check of a step. */
  private async judge(outcome: Outcome, given: Answer): Promise<void> {
    const size = Math.max(outcome.before.size, outcome.graph.size);
    this.outcome = outcome;
    const answer = this.heard(outcome.step.op, size, given);
    if (!answer) return;
    if (size > LARGE) await this.pause();
    this.adopt(outcome.graph, answer, await this.harness.checker.step(outcome, this.shown(answer)));
    this.measure(outcome);
  }

  /** The graph of an answer. A breakdown becomes the fault, and gives nothing. */
  private heard(moment: Moment, size: number, answer: Answer): FlatGraph | undefined {
    if (!(answer instanceof Breakdown)) {
      this.seconds.hear();
      return answer;
    }
    // An engine that was stopped from here has not failed.
    this.harness.signal.throwIfAborted();
    this.seconds.excuse(answer, size, this.steps);
    const { cause, message, stderr } = answer;
    const kind = cause === "unreported-change" ? cause : (`${moment}-${cause}` as const);
    this.faults = [{ kind, property: "protocol", message, ...(stderr ? { stderr } : {}) }];
    return undefined;
  }

  private adopt(state: FlatGraph, answer: FlatGraph, faults: Fault[]): void {
    this.whole = state;
    this.answer = answer;
    this.faults = faults;
    this.ids = this.local = undefined;
  }

  private async leaveLocal(): Promise<void> {
    await this.finish();
    const { named } = this;
    this.adopt(named.copy(), named, this.faults);
  }

  private localCheckerOf(answer: FlatGraph): LocalChecker {
    return new LocalChecker(answer, this.options.precision ? this.precision : noPrecision());
  }

  private measure(outcome?: Outcome): void {
    const { precision, whole, steps, options } = this;
    if (!options.precision || this.faults.length > 0) return;
    const { truth } = this.harness.checker;
    const tree = truth instanceof DominatorTree ? truth : undefined;
    this.loose = outcome ? measureStep(precision, outcome, tree) : measureState(precision, whole, tree);
    if (this.loose === NONE || !outcome) return;
    this.loss ??= { saved: () => this.saved(outcome, steps), fault: lostPrecision(whole, this.loose) };
    if (options.precision === "demanded") this.faults = [this.loss.fault];
  }

  private count({ op }: RunStep, situations: number, size: number): void {
    this.situations.add(op, this.steps++ > 0 ? situations | MET.laterStep : situations);
    this.nodes += size;
  }

  /** The ids of a built-in engine are addresses, which would mean nothing in a report. */
  private shown(answer: FlatGraph): FlatGraph {
    return this.harness.driver.direct ? answer.copy() : answer;
  }

  private refuseUnless(isWithinLimits: boolean): void {
    if (!isWithinLimits) throw pastLimits(this.harness.driver.declared.limits);
  }

  private pause(): Promise<void> | undefined {
    const { yieldTimer } = this.harness;
    return yieldTimer?.due ? yieldTimer.pause() : undefined;
  }

  private counterexampleOf(
    { kind, property, ...evidence }: Fault,
    saved: RecordedCase,
    found: Counterexample["found"],
  ): Counterexample {
    const { name } = this.harness.driver.declared;
    return {
      kind,
      title: titleOf(kind),
      property,
      ...(name !== undefined && { engine: name }),
      ...saved,
      ...evidence,
      found,
    };
  }
}

/** `step` with its position, which is worked out if it has none. `named` calls its node `node`. */
function positioned(step: RunStep, named: FlatGraph, node: Id): FlatStep {
  return "at" in step ? step : { ...step, at: positionOf(named, named.ids?.indexOf(node) ?? Number(node)) };
}

function outcomeAt(named: FlatGraph, node: Id, step: RunStep): Outcome {
  return applyStep(named.copy(), positioned(step, named, node));
}
