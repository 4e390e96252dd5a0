/**
 * A run is one `load` and then steps. Every answer is checked, and the caller stops at the first fault. Cases, loops,
 * programs and traces all go through this class, and differ only in where the steps and the answers come from.
 *
 * A step is checked in one of two ways:
 *
 * - The full check applies the specification (model/step.ts) to a copy of the state, and has the `Checker` compare the
 *   result with the engine's whole graph. Its cost grows with the graph.
 * - The local check is for an engine that replies with only the nodes that it changed. It takes the step on a mirror of
 *   the engine's graph, and its cost grows with the step. It can only accept: a step that it declines goes to the full
 *   check, which decides.
 *
 * The local check cannot see a change that the engine leaves out of its reply. So `checkWholeState` asks for the whole
 * graph from time to time, and the caller must call it once more after the last step.
 */

import { DominatorTree } from "../../model/dominance.js";
import { type EngineLimits, fits, pastLimits } from "../../model/formats/capabilities.js";
import { unreportedChange } from "../../model/formats/changes.js";
import { toData } from "../../model/formats/graphs.js";
import type { RecordedCase } from "../../model/formats/recorded-case.js";
import { toStepData } from "../../model/formats/steps.js";
import { type FlatGraph, type Id, NONE, type NodeId } from "../../model/graph.js";
import { type Action, applyStep, type FlatStep, type Outcome } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import type { Fault } from "../../properties/checker.js";
import type { Moment } from "../../properties/kinds.js";
import { LocalChecker } from "../../properties/local/local-checker.js";
import type { Mirror } from "../../properties/local/mirror.js";
import { lostPrecision, measureState, measureStep, noPrecision, type Precision } from "../../properties/precision.js";
import { MET, type Situations, StepCounts, situationsOfStep } from "../../properties/situations.js";
import { InputError } from "../../support/errors.js";
import { type Answer, Breakdown, isChanges, type Reply, reconciled, type SentCase } from "../drivers/driver.js";
import { answerByChanges } from "../drivers/replies.js";
import type { Found, StepsFinding, WholeRun } from "./finding.js";
import type { Harness } from "./harness.js";
import { LARGE_CASE, ReplyTimes } from "./reply-times.js";
import { RunState } from "./run-state.js";

export interface RunOptions {
  /**
   * "measured" counts the stored dominators that are immediate. "demanded" also makes it a fault to store any other.
   */
  precision?: "measured" | "demanded";
  /** The seconds of the engine's slowest reply on a case of half the size. `ReplyTimes` tells a hang by it. */
  usualReply?: number;
  /** So many steps from the start get the full check, even if the engine reports its changes. */
  stepsInFull?: number;
}

/**
 * Sending a run again as a case costs the sum of the sizes of its states. If that is more nodes than this, a
 * counterexample gets no history, and can be repeated only alone or from its program or its loop.
 */
const MOST_NODES_TO_REPEAT = 4_000_000;

/**
 * A step whose position may be left out. A position is as long as the graph is deep, so it is worked out only on need.
 */
type RunStep = FlatStep | Action;

export class CheckedRun {
  /** The faults of the latest answer. */
  faults: Fault[] = [];
  steps = 0;
  /** The sum, over the steps, of the nodes in the state before each. */
  nodesSummed = 0;
  readonly situations = new StepCounts();
  readonly precision: Precision = noPrecision();
  /**
   * A node of the present state that does not store its immediate dominator. It is NONE if there is no such node, and
   * undefined if the precision of this state was not measured.
   */
  impreciseNode: NodeId | undefined;
  /** The first step that was seen to leave such a node. */
  precisionLoss: { saved(): RecordedCase; fault: Fault } | undefined;
  /** How many steps the local check accepted, and how many whole states `checkWholeState` asked for. */
  readonly reported = { steps: 0, states: 0 };
  readonly seconds: ReplyTimes;
  /** The present state. It is correct for as long as there are no `faults`. */
  readonly current: RunState;

  /** The latest step that got the full check. */
  private outcome: Outcome | undefined;
  /** The latest step that got the local check, and the engine's id for its site. */
  private lastLocal: { step: RunStep; id: Id } | undefined;
  /** A driver begins a new list when it restarts, so this one outlasts a breakdown. */
  private readonly history: readonly SentCase[];

  constructor(
    readonly harness: Harness,
    readonly start: FlatGraph,
    private readonly options: RunOptions = {},
  ) {
    this.current = new RunState(start);
    this.history = harness.driver.history;
    this.seconds = new ReplyTimes(options.usualReply, harness.budget);
  }

  /** The present state, without a copy being made. The next step may change it in place. */
  get view(): FlatGraph | Mirror {
    return this.current.view;
  }

  /** The present state, numbered canonically. After a local check, this costs a copy of the graph. */
  get state(): FlatGraph {
    return this.current.canonical;
  }

  get breakdown(): Fault | undefined {
    return this.faults.find((fault) => fault.property === "protocol");
  }

  /**
   * Whether the engine could have made a change, left it out of its reply, and undone it between two whole states. A
   * built-in engine cannot, since its heap records every write. A trace has no state but what is written in it.
   */
  get hasUnseenStates(): boolean {
    const { state, direct } = this.harness.driver;
    return this.reported.steps > 0 && state !== undefined && !direct;
  }

  /** Sends the start and checks the answer. The moment is "graph" if no engine was asked, as for a graph in a trace. */
  async load(moment: "load" | "graph" = "load"): Promise<this> {
    const { start, harness } = this;
    const { driver, checker } = harness;
    this.requireWithinLimits(fits(start, driver.declared.limits));
    this.seconds.start();
    const answer = await driver.load(start, start.size > LARGE_CASE);
    if (answer instanceof Breakdown) {
      this.recordBreakdown(answer, moment, start.size);
      return this;
    }
    this.seconds.stop();
    if (start.size > LARGE_CASE) await this.harness.yieldTimer.pauseIfDue();
    const { state, faults } = await checker.load(start, this.withoutAddresses(answer), moment);
    this.current.setWhole(state, answer);
    this.faults = faults;
    harness.onChecked?.({ state, faults });
    // The local check does not measure the state after each step. It samples whole states, and this is the first.
    if (moment === "graph" || this.isNextStepLocal) this.measurePrecision();
    return this;
  }

  /**
   * Takes a step at `site`, which is a node of `view`, and throws an `InputError` if the step is not valid. A caller
   * that has applied the specification already passes its `outcome`.
   *
   * There is no promise if the step is done at once, as it is on a built-in engine under the local check. An `await`
   * would take as long as such a step.
   */
  step(step: RunStep, site: NodeId, outcome?: Outcome): Promise<void> | undefined {
    return this.isNextStepLocal ? this.stepLocally(step, site) : this.stepInFull(step, site, outcome);
  }

  /**
   * Confirms the steps that were accepted locally since the last whole state, if there are any. The engine's whole
   * state must be what its reported changes add up to, and all the dominators in it are checked again.
   */
  async checkWholeState(): Promise<void> {
    const { lastLocal } = this;
    const { local } = this.current;
    if (!local || !lastLocal || local.stepsSinceWhole === 0 || this.faults.length > 0) return;
    const { driver } = this.harness;
    // A trace cannot be asked for its state.
    if (!driver.state) return local.checkWholeState(local.recorded());
    const expected = local.mirror.snapshot();
    this.seconds.start();
    const actual = await driver.state(expected.size > LARGE_CASE);
    this.reported.states++;
    if (actual instanceof Breakdown || unreportedChange(expected, actual) !== undefined) {
      // The engine is blamed only if its state also differs from the sum of its replies, which owes nothing to the
      // mirror.
      const answer = reconciled(local.recorded(), actual);
      if (!(answer instanceof Breakdown)) throw new Error("the local check accepted changes that give another state");
      // Any step since the last whole state may be the wrong one. The fault is reported at the latest.
      return this.judgeInFull(outcomeAt(local.recorded(1), lastLocal.id, lastLocal.step), answer);
    }
    this.seconds.stop();
    local.checkWholeState(actual);
    // An engine may renumber its nodes in any whole graph.
    if (!local.mirror.hasIdsOf(actual)) this.current.local = this.localCheckerOf(actual);
  }

  /** One finding for each fault. Their history is left empty, since it is costly: see `preceding`. */
  findings(found: Found, whole?: WholeRun): StepsFinding[] {
    const saved = this.saved();
    return this.faults.map((fault) => this.findingOf(fault, saved, found, whole));
  }

  /** `precisionLoss`, as a finding. */
  precisionFinding(found: Found): StepsFinding | undefined {
    const loss = this.precisionLoss;
    return loss && this.findingOf(loss.fault, loss.saved(), found);
  }

  /**
   * A case that ends in the step of `outcome`, which was the last of `_steps` steps. This class keeps no earlier steps,
   * so its case is that one step and the state before it. `CaseRun` saves them all.
   */
  saved(outcome: Outcome | undefined = this.outcome, _steps: number = this.steps): RecordedCase {
    return { graph: toData(outcome?.before ?? this.start), steps: outcome ? [toStepData(outcome.step)] : [] };
  }

  /** The cases to send before `saved()`, if the fault does not show on a fresh engine without them. */
  get preceding(): SentCase[] {
    const { history } = this;
    // If only the last step is saved, the run itself must come before it.
    if (!this.savesEveryStep) return this.nodesSummed > MOST_NODES_TO_REPEAT ? [] : [...history];
    const place = history.findLastIndex(({ graph }) => graph === this.start);
    // Requests that were sent ahead may be the cause of a breakdown.
    const mayBeCausedLater = this.breakdown !== undefined && place < history.length - 1;
    return place === NONE || mayBeCausedLater ? [...history] : history.slice(0, place);
  }

  protected get savesEveryStep(): boolean {
    return this.steps <= 1;
  }

  private get isNextStepLocal(): boolean {
    const { driver, inFull } = this.harness;
    return driver.declared.changes && !inFull && this.steps >= (this.options.stepsInFull ?? 0);
  }

  // The full check

  private async stepInFull(step: RunStep, site: NodeId, known?: Outcome): Promise<void> {
    const { current } = this;
    const { driver } = this.harness;
    const id = current.idOf(site);
    if (current.local) await this.leaveLocal();
    const before = current.withEngineIds;
    const outcome = known ?? applyStep(current.canonical, positioned(step, before, id));
    const isLarge = Math.max(before.size, outcome.graph.size) > LARGE_CASE;
    this.requireWithinLimits(fits(outcome.graph, driver.declared.limits));
    // On a large graph each stage of a step is slow, so a signal to stop is let in between the stages.
    if (isLarge) await this.harness.yieldTimer.pauseIfDue();
    this.countStep(step, situationsOfStep(outcome), before.size);
    this.seconds.start();
    const reply = driver.step(outcome.step, id, isLarge);
    const askedState = driver.pipelined ? driver.state?.(isLarge) : undefined;
    await this.judgeInFull(outcome, await this.wholeAnswer(before, await reply, askedState));
  }

  /**
   * The engine's whole state after `reply`. Reported changes are applied to `before`, and the result must agree with
   * the state that the engine gives when asked. `askedState` is that state, if the request for it went along with the
   * step.
   */
  private async wholeAnswer(before: FlatGraph, reply: Reply, askedState?: Promise<Answer>): Promise<Answer> {
    if (reply instanceof Breakdown) return reply;
    if (!isChanges(reply)) return askedState ? reconciled(reply, await askedState) : reply;
    const isLarge = Math.max(before.size, reply.nodes.length) > LARGE_CASE;
    return answerByChanges(before, reply, await (askedState ?? this.harness.driver.state?.(isLarge)));
  }

  private async judgeInFull(outcome: Outcome, answer: Answer): Promise<void> {
    const size = Math.max(outcome.before.size, outcome.graph.size);
    this.outcome = outcome;
    if (answer instanceof Breakdown) return this.recordBreakdown(answer, outcome.step.op, size);
    this.seconds.stop();
    if (size > LARGE_CASE) await this.harness.yieldTimer.pauseIfDue();
    this.faults = await this.harness.checker.step(outcome, this.withoutAddresses(answer));
    // The checker has copied the engine's dominators into `outcome.graph`.
    this.current.setWhole(outcome.graph, answer);
    this.harness.onChecked?.({ state: outcome.graph, outcome, faults: this.faults });
    this.measurePrecision(outcome);
  }

  /** Measures the state of the latest full check, and the step that led to it if there was one. */
  private measurePrecision(outcome?: Outcome): void {
    const { precision, state, steps, options } = this;
    if (!options.precision || this.faults.length > 0) return;
    const { truth } = this.harness.checker;
    const tree = truth instanceof DominatorTree ? truth : undefined;
    this.impreciseNode = outcome ? measureStep(precision, outcome, tree) : measureState(precision, state, tree);
    if (this.impreciseNode === NONE || !outcome) return;
    this.precisionLoss ??= { saved: () => this.saved(outcome, steps), fault: lostPrecision(state, this.impreciseNode) };
    if (options.precision === "demanded") this.faults = [this.precisionLoss.fault];
  }

  /** The ids of a built-in engine are heap addresses, which would mean nothing in a report. A copy has no ids. */
  private withoutAddresses(answer: FlatGraph): FlatGraph {
    return this.harness.driver.direct ? answer.copy() : answer;
  }

  // The local check

  private stepLocally(step: RunStep, site: NodeId): Promise<void> | undefined {
    const { current } = this;
    const { driver } = this.harness;
    current.local ??= this.localCheckerOf(current.withEngineIds);
    const { local } = current;
    const cell = local.mirror.cell(site);
    const id = cell.id as Id;
    const sizeBefore = local.mirror.liveCount;
    let situations: Situations;
    try {
      situations = local.take(cell, step);
    } catch (error) {
      // The specification says why the step is not valid.
      if (error instanceof InputError) return this.stepInFull(step, site);
      throw error;
    }
    const sizeAfter = local.mirror.liveCount;
    this.requireWithinLimits(stepFits(step, sizeAfter, driver.declared.limits));
    this.countStep(step, situations, sizeBefore);
    this.lastLocal = { step, id };
    this.seconds.start();
    // Only the step of a trace may lack its position, and a trace does not read it.
    const reply = driver.step(step as FlatStep, id, Math.max(sizeBefore, sizeAfter) > LARGE_CASE);
    if (!(reply instanceof Promise)) return this.judgeLocally(local, step, id, reply);
    return reply.then((given) => this.judgeLocally(local, step, id, given));
  }

  private judgeLocally(local: LocalChecker, step: RunStep, id: Id, reply: Reply): Promise<void> | undefined {
    if (!isChanges(reply) || !local.accepts(reply)) return this.judgeDeclined(local.recorded(), step, id, reply);
    this.seconds.stop();
    this.impreciseNode = undefined;
    this.reported.steps++;
    return local.isWholeStateDue ? this.checkWholeState() : undefined;
  }

  /** Puts a step that the local check did not accept to the full check. */
  private async judgeDeclined(before: FlatGraph, step: RunStep, id: Id, reply: Reply): Promise<void> {
    // The local check has counted the clones of this step, and the full check would count them again.
    const { clones, leastClones } = this.precision;
    await this.judgeInFull(outcomeAt(before, id, step), await this.wholeAnswer(before, reply));
    Object.assign(this.precision, { clones, leastClones });
  }

  private localCheckerOf(answer: FlatGraph): LocalChecker {
    return new LocalChecker(answer, this.options.precision ? this.precision : noPrecision());
  }

  /** Turns the state back into a whole graph, as the full check needs it. */
  private async leaveLocal(): Promise<void> {
    await this.checkWholeState();
    const answer = this.current.withEngineIds;
    this.current.setWhole(answer.copy(), answer);
  }

  // Both checks

  /** Makes a breakdown the fault of the run, or throws if the engine may not be to blame for it. */
  private recordBreakdown(breakdown: Breakdown, moment: Moment, size: number): void {
    // A signal to stop ends the engine's process, which then looks as if it had crashed.
    this.harness.signal.throwIfAborted();
    this.seconds.throwIfOutgrown(breakdown, size, this.steps);
    const { cause, message, stderr } = breakdown;
    const kind = cause === "unreported-change" ? cause : (`${moment}-${cause}` as const);
    this.faults = [{ kind, property: "protocol", message, ...(stderr ? { stderr } : {}) }];
  }

  private countStep({ op }: RunStep, situations: Situations, sizeBefore: number): void {
    this.situations.add(op, this.steps > 0 ? situations | MET.laterStep : situations);
    this.steps++;
    this.nodesSummed += sizeBefore;
    this.harness.budget?.countStep(sizeBefore);
  }

  private requireWithinLimits(isWithin: boolean): void {
    if (!isWithin) throw pastLimits(this.harness.driver.declared.limits);
  }

  private findingOf(fault: Fault, saved: RecordedCase, found: Found, whole: WholeRun = { is: "case" }): StepsFinding {
    return {
      ...fault,
      found,
      origin: { ...whole, case: saved, history: [], engine: this.harness.driver.declared.name },
    };
  }
}

/** As `fits`, for the state after a step from one that did fit. Only a rule's right side can bring a greater arity. */
function stepFits(step: RunStep, sizeAfter: number, { nodes = sizeAfter, arity }: EngineLimits): boolean {
  const isTooWide =
    arity !== undefined && step.op === "rewrite" && step.rule.rhs.some(({ args }) => args.length > arity);
  return sizeAfter <= nodes && !isTooWide;
}

/** `step` with a position. If it has none, it gets that of the node of `graph` that the engine calls `id`. */
function positioned(step: RunStep, graph: FlatGraph, id: Id): FlatStep {
  return "at" in step ? step : { ...step, at: positionOf(graph, graph.ids?.indexOf(id) ?? Number(id)) };
}

/** What the specification makes of `step` at the node of `graph` that the engine calls `id`. */
export function outcomeAt(graph: FlatGraph, id: Id, step: RunStep): Outcome {
  return applyStep(graph.copy(), positioned(step, graph, id));
}
