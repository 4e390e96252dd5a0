/**
 * A turn on an engine that reports changes. The local check can only accept a step. One that it does not accept is put to
 * the full check, which decides. The engine's whole state is asked for whenever the steps have paid for it, and at the end.
 */
import type { State } from "../../curry/evaluation/fair-search.js";
import type { LocatedStep } from "../../curry/evaluation/located-step.js";
import { unreportedChange } from "../../model/changes.js";
import type { Changes, Id } from "../../model/data.js";
import { OPS } from "../../model/data.js";
import type { FlatGraph } from "../../model/graph.js";
import { fits, pastLimits } from "../../model/scope.js";
import { LocalChecker } from "../../properties/local/local-checker.js";
import { measureState, noPrecision, SAMPLED_PRECISION } from "../../properties/precision.js";
import { MET, type Situations } from "../../properties/situations.js";
import type { Counterexample, SavedProgram } from "../../reports/report.js";
import type { Harness } from "../case-run.js";
import { CaseRun, LARGE } from "../case-run.js";
import type { Answer, ChangeRequests } from "../drivers/driver.js";
import { Breakdown, isChanges, reconciled } from "../drivers/driver.js";
import { answerByChanges } from "../drivers/protocol.js";
import type { Tally } from "../tally.js";
import type { Turn } from "./turn.js";

/** Running a turn again with the full check costs its steps times its nodes. Past this, only the program is run again. */
const MOST_TO_REPEAT = 20_000_000;

export class LocalTurn implements Turn {
  failed: CaseRun | undefined;
  private local!: LocalChecker;
  private last: LocatedStep | undefined;
  private readonly precision = noPrecision();
  private readonly steps = { rewrite: new Map<Situations, number>(), bubble: new Map<Situations, number>() };
  /** The nodes of the states after all the steps. */
  private nodes = 0;
  /** The steps that were accepted on their changes alone, and the whole states that were asked for after some. */
  private readonly reported = { steps: 0, states: 0 };

  constructor(
    private readonly harness: Harness,
    private readonly requests: ChangeRequests,
    private readonly start: FlatGraph,
  ) {}

  get state(): State {
    return this.local.mirror;
  }

  async load(): Promise<void> {
    const { start, requests } = this;
    const { limits } = this.harness.driver.declared;
    if (!fits(start, limits)) throw pastLimits(limits);
    const answer = await requests.load(start, start.size > LARGE);
    if (answer instanceof Breakdown || unreportedChange(start, answer) !== undefined)
      return this.adopt(await this.answered(start, answer).load(), answer);
    // The engine has just what it was sent. The copy knows its cycles already.
    const state = Object.assign(start.copy(), { ids: answer.ids });
    this.local = new LocalChecker(state, this.precision);
    this.local.checkInFull(state);
  }

  step(step: LocatedStep): Promise<void> | undefined {
    const { local } = this;
    const site = local.mirror.cell(step.trail.node);
    const node = site.id as Id;
    const situations = local.take(site, step) | (this.last ? MET.laterStep : 0);
    const { live } = local.mirror;
    const { limits } = this.harness.driver.declared;
    const isTooWide =
      step.op === "rewrite" && step.rule.rhs.some(({ args }) => args.length > (limits.arity ?? args.length));
    if (isTooWide || live > (limits.nodes ?? live)) throw pastLimits(limits);
    const counts = this.steps[step.op];
    counts.set(situations, (counts.get(situations) ?? 0) + 1);
    this.last = step;
    this.nodes += live;
    const reply = this.requests.step(node, step, live > LARGE);
    return reply instanceof Promise ? reply.then((given) => this.judge(step, given)) : this.judge(step, reply);
  }

  async finish(): Promise<void> {
    const { local, last } = this;
    if (this.failed || !last || local.stepsSinceWhole === 0) return;
    const expected = local.mirror.snapshot();
    const actual = await this.requests.state(expected.size > LARGE);
    this.reported.states++;
    if (actual instanceof Breakdown || unreportedChange(expected, actual) !== undefined) {
      const answer = reconciled(local.recorded(), actual);
      if (!(answer instanceof Breakdown)) throw new Error("the local check accepted changes that give another state");
      return this.judgeInFull(local.recorded(1), last, answer);
    }
    local.checkInFull(actual);
    if (!local.mirror.hasIdsOf(actual)) this.local = new LocalChecker(actual, this.precision);
  }

  count(tally: Tally, found: Counterexample["found"], program: SavedProgram): void {
    for (const op of OPS) {
      for (const [situations, steps] of this.steps[op]) {
        tally.countSteps(op, situations, steps);
        tally.counts.programs.steps += steps;
      }
    }
    // The heap of a built-in engine notes each write itself, so its reports leave nothing out.
    if (!this.harness.driver.direct) tally.countReported(this.reported.steps, this.reported.states);
    tally.countPrecision(this.precision);
    if (this.precision.stored > 0) tally.note(SAMPLED_PRECISION);
    if (this.failed) tally.countFaults(this.failed, found, program);
  }

  private judge(step: LocatedStep, reply: Changes | Answer): Promise<void> | undefined {
    if (!isChanges(reply)) return this.judgeInFull(this.local.recorded(), step, reply);
    if (!this.local.accepts(reply)) return this.judgeChangesInFull(step, reply);
    this.reported.steps++;
    return this.local.isFullCheckDue ? this.finish() : undefined;
  }

  private async judgeChangesInFull(step: LocatedStep, changes: Changes): Promise<void> {
    const before = this.local.recorded();
    const actual = await this.requests.state(before.size > LARGE);
    await this.judgeInFull(before, step, answerByChanges(before, changes, actual));
  }

  private async judgeInFull(before: FlatGraph, step: LocatedStep, answer: Answer): Promise<void> {
    const run = this.answered(before.copy(), answer);
    await run.step(step);
    this.adopt(run, answer);
  }

  /** A case whose one request has been answered already. */
  private answered(start: FlatGraph, answer: Answer): CaseRun {
    const { declared, history } = this.harness.driver;
    const given = async (): Promise<Answer> => answer;
    const driver = { declared, history: this.nodes > MOST_TO_REPEAT ? [] : history, load: given, step: given };
    return new CaseRun({ ...this.harness, driver }, start);
  }

  private adopt(run: CaseRun, answer: Answer): void {
    if (run.faults.length > 0) {
      this.failed = run;
      return;
    }
    measureState(this.precision, run.state);
    this.local = new LocalChecker(answer as FlatGraph, this.precision);
  }
}
