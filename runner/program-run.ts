/** Runs a program on an engine, checking every step, and holds its values against those of backtracking. */
import type { State } from "../curry/evaluation/fair-search.js";
import { type Event, evaluate } from "../curry/evaluation/fair-search.js";
import type { SourcedStep } from "../curry/evaluation/strategy.js";
import type { Program } from "../curry/lowering/program.js";
import { differenceOfValues, referenceValues } from "../curry/reference/values.js";
import { toFlat } from "../model/formats/graphs.js";
import { type FlatGraph, NONE } from "../model/graph.js";
import { livePart, nodeAt, pathTo } from "../model/walk.js";
import type { Counterexample, SavedProgram } from "../reports/report.js";
import { Inconclusive } from "../support/errors.js";
import { plural } from "../support/text.js";
import { CheckedRun, type Harness } from "./checked-run.js";
import type { Declaration } from "./drivers/declaration.js";
import { type Answer, Breakdown, isChanges } from "./drivers/driver.js";
import type { YieldTimer } from "./jobs/yield-timer.js";
import type { Tally } from "./tally.js";

export interface EvaluationOptions {
  first?: boolean;
  keepGoing?: boolean;
  maxSteps: number;
  /** The run is also cut short when this says no. */
  goesOn?(): boolean;
  /** The gate's own programs do not count among the user's, nor towards the precision that `--min-immediate` judges. */
  isGenerated?: boolean;
}

/** Where a program comes from, and how a fault in it ranks. */
export interface Origin extends Omit<SavedProgram, "steps"> {
  found(place: string): Counterexample["found"];
}

/** The run has taken as many steps as it was allowed. */
export class OutOfSteps extends Inconclusive {}

export const DEFAULT_MAX_STEPS = 1_000_000;

export class ProgramRun {
  readonly values = new Set<string>();
  /** Why the values may not be all, apart from a fault. */
  readonly problems: string[] = [];
  steps = 0;
  /** The turn in which a check failed. Past it there is no correct state to check from. */
  failed: CheckedRun | undefined;
  /** Whether the search came to its end, or to the first value if only that was asked for. */
  finished = false;
  /** The time on the engine from one `load` to the next. */
  private turn: CheckedRun | undefined;
  /** Past a fault: the latest answer, with the engine's ids. */
  private named: Answer | undefined;
  /** The rule behind the last request, which is to blame for a fault. */
  private source = "a load";

  constructor(
    private readonly harness: Harness & { driver: { declared: Declaration }; tally: Tally; yieldTimer: YieldTimer },
    private readonly program: Program,
    private readonly options: EvaluationOptions,
    private readonly origin: Origin,
  ) {}

  async run(): Promise<void> {
    try {
      await this.evaluate();
    } finally {
      this.countTurn();
    }
  }

  private async evaluate(): Promise<void> {
    const { first, maxSteps, goesOn, isGenerated } = this.options;
    const { yieldTimer, tally } = this.harness;
    const events = evaluate(this.program);
    if (!isGenerated) tally.counts.programs.runs++;
    let state: State | undefined;
    for (let next = events.next(); !next.done; next = events.next(state)) {
      const event = next.value;
      if (yieldTimer.due) await yieldTimer.pause();
      if (event.is === "value") this.values.add(event.value);
      else if (event.is === "stuck") this.problems.push(event.reason);
      else if (event.is === "step" && (this.steps >= maxSteps || goesOn?.() === false)) {
        await this.endTurn();
        throw new OutOfSteps(`the run was cut short at ${plural(this.steps, "step")}`);
      } else if (this.failed) state = await this.unchecked(event, state as FlatGraph | undefined);
      else {
        const pending = event.is === "load" ? this.beginTurn(event.graph) : this.takeStep(event);
        if (pending) await pending;
        state = this.stateOfTurn();
      }
      if (this.hasEnded) return;
      if (first && this.values.size > 0) break;
    }
    await this.endTurn();
    if (this.hasEnded) return;
    this.finished = this.problems.length === 0 || (first === true && this.values.size > 0);
  }

  private async beginTurn(graph: FlatGraph): Promise<void> {
    await this.endTurn();
    if (this.failed) return;
    // To go on past a fault, the run must know the step at which it happens.
    const stepsInFull = this.options.keepGoing ? Number.POSITIVE_INFINITY : 0;
    const precision = this.options.isGenerated ? undefined : "measured";
    this.turn = new CheckedRun(this.harness, graph, { precision, stepsInFull });
    this.source = "a load";
    await this.turn.load();
  }

  private takeStep({ step, source }: SourcedStep): Promise<void> | undefined {
    if (!this.harness.driver.declared.steps.includes(step.op))
      throw new Inconclusive(`the engine does not take ${step.op} steps`);
    this.source = source;
    this.steps++;
    return this.turn?.step(step, step.trail.node);
  }

  /** After a fault, this is the engine's wrong answer, if it gave one. */
  private stateOfTurn(): State | undefined {
    if (this.turn?.faults.length === 0) return this.turn.view;
    this.countTurn();
    const after = this.failed?.faults[0].after;
    return after && livePart(toFlat(after)).graph;
  }

  private async endTurn(): Promise<void> {
    await this.turn?.checkWholeState();
    this.countTurn();
  }

  private countTurn(): void {
    const { turn, source } = this;
    const { file, text, goal, found } = this.origin;
    this.turn = undefined;
    if (!turn) return;
    this.failed = turn.faults.length > 0 ? turn : undefined;
    const place = !this.failed ? `a run of ${file}` : source.includes(file) ? source : `${source}, in a run of ${file}`;
    const { tally } = this.harness;
    tally.countRun(turn, found(place), { program: { file, text, goal, steps: this.steps } });
    if (!this.options.isGenerated) tally.counts.programs.steps += turn.steps;
  }

  /** A wrong dominator is used as it is. One that a step cannot use at all, being dead or no ancestor, becomes the root. */
  private async unchecked(event: Extract<Event, { is: "load" | "step" }>, state?: FlatGraph): Promise<FlatGraph> {
    const { driver, tally } = this.harness;
    const load = (graph: FlatGraph): Promise<FlatGraph> => {
      for (let n = 1; n < graph.size; n++) if (graph.doms[n] === NONE) graph.doms[n] = graph.root;
      return driver.load(graph).then((answer) => this.stateAfter(answer));
    };
    if (event.is === "load") return load(event.graph);
    if (state && event.step.op === "bubble") {
      const c = nodeAt(state, event.step.at);
      const below = Object.assign(state.copy(), { root: state.doms[c] });
      if (below.root === NONE || below.root === c || !pathTo(below, c)) {
        state.doms[c] = state.root;
        await load(state);
        tally.note("past the fault, a choice had no usable dominator, and bubbled to the root");
      }
    }
    this.steps++;
    this.named ??= await driver.state?.();
    const { named } = this;
    if (named instanceof Breakdown) return this.stateAfter(named);
    const reply = await driver.step(event.step, named?.idOf(nodeAt(named, event.step.at)) ?? NONE);
    return this.stateAfter(isChanges(reply) ? ((await driver.state?.()) as Answer) : reply);
  }

  private stateAfter(answer: Answer): FlatGraph {
    this.named = answer;
    this.harness.signal.throwIfAborted();
    if (answer instanceof Breakdown)
      throw new Inconclusive(`past the fault, the engine could not go on: ${answer.message}`);
    return livePart(answer).graph;
  }

  /** The values that the run should have found. */
  async reference(): Promise<Set<string>> {
    const { yieldTimer } = this.harness;
    const search = referenceValues(this.program, 20 * this.options.maxSteps, this.isPartial ? this.values : undefined);
    for (let next = search.next(); ; next = search.next()) {
      if (next.done) return next.value;
      if (yieldTimer.due) await yieldTimer.pause();
    }
  }

  /** How the values differ from the reference, if they do. */
  difference(reference: ReadonlySet<string>): string | undefined {
    const difference = differenceOfValues(this.values, reference, this.isPartial);
    // Correct steps keep the values, so without a fault it is one of the two evaluators that is wrong.
    if (difference && !this.failed)
      throw new Error(`every step was correct, yet the evaluators disagree; ${difference}`);
    return difference;
  }

  private get hasEnded(): boolean {
    return this.failed !== undefined && (!this.options.keepGoing || this.failed.breakdown !== undefined);
  }

  private get isPartial(): boolean {
    return this.options.first === true && this.values.size > 0;
  }
}
