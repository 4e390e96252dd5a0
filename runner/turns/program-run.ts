/** Runs a program on an engine, checking every step, and holds its values against those of backtracking. */
import { type Event, evaluate } from "../curry/evaluation/fair-search.js";
import type { Program } from "../curry/lowering/program.js";
import { differenceOfValues, referenceValues } from "../curry/reference/values.js";
import { toFlat } from "../model/convert.js";
import { Inconclusive, plural } from "../model/errors.js";
import { type FlatGraph, NONE } from "../model/graph.js";
import { livePart, nodeAt, pathTo } from "../model/walk.js";
import { CaseRun, foundBy, type Harness } from "./case-run.js";
import { type Answer, Breakdown } from "./drivers/driver.js";
import type { YieldTimer } from "./jobs/yield-timer.js";
import type { Tally } from "./tally.js";

export interface EvaluationOptions {
  first?: boolean;
  keepGoing?: boolean;
  maxSteps: number;
}

export const DEFAULT_MAX_STEPS = 1_000_000;

export class ProgramRun {
  readonly values = new Set<string>();
  /** Why the values may not be all, apart from a fault. */
  readonly problems: string[] = [];
  steps = 0;
  /** The turn in which a check failed. Past it there is no correct state to check from. */
  failed: CaseRun | undefined;
  /** Whether the search came to its end, or to the first value if only that was asked for. */
  finished = false;
  private turn: CaseRun | undefined;

  constructor(
    private readonly harness: Harness & { tally: Tally; yieldTimer: YieldTimer },
    private readonly program: Program,
    private readonly options: EvaluationOptions,
    private readonly origin: { file: string; unit: number },
  ) {}

  async run(): Promise<void> {
    try {
      await this.evaluate();
    } finally {
      this.endTurn("a load");
    }
  }

  private async evaluate(): Promise<void> {
    const { first, keepGoing, maxSteps } = this.options;
    const { yieldTimer, tally } = this.harness;
    const events = evaluate(this.program);
    tally.counts.programs.runs++;
    let state: FlatGraph | undefined;
    for (let next = events.next(); !next.done; ) {
      const event = next.value;
      if (yieldTimer.due) await yieldTimer.pause();
      if (event.is === "value") this.values.add(event.value);
      else if (event.is === "stuck") this.problems.push(event.reason);
      else if (this.steps >= maxSteps && event.is === "step")
        throw new Inconclusive(`the run was cut short at ${plural(maxSteps, "step")}`);
      else state = await (this.failed ? this.unchecked(event, state) : this.checked(event));
      if (this.failed && (!keepGoing || this.failed.breakdown)) return;
      if (first && this.values.size > 0) break;
      next = events.next(state);
    }
    this.finished = this.problems.length === 0 || (first === true && this.values.size > 0);
  }

  private async checked(event: Extract<Event, { is: "load" | "step" }>): Promise<FlatGraph | undefined> {
    if (event.is === "load") {
      this.endTurn("a load");
      this.turn = new CaseRun(this.harness, event.graph, { precision: "measured" });
    }
    const turn = this.turn as CaseRun;
    if (event.is === "load") await turn.load();
    else {
      const { op } = event.step;
      if (!this.harness.driver.declared.steps.includes(op))
        throw new Inconclusive(`the engine does not take ${op} steps`);
      await turn.step(event.step);
      this.steps++;
    }
    if (turn.faults.length === 0) return turn.state;
    this.failed = turn;
    this.endTurn(event.is === "step" ? event.source : "a load");
    const { after } = turn.faults[0];
    return after && livePart(toFlat(after)).graph;
  }

  /** Counts the turn under way, if there is one. `source` is the rule to blame for a fault in it. */
  private endTurn(source: string): void {
    const { turn } = this;
    const { tally } = this.harness;
    const { file, unit } = this.origin;
    this.turn = undefined;
    if (!turn) return;
    const place = source.includes(file)
      ? source
      : turn.faults.length > 0
        ? `${source}, in a run of ${file}`
        : `a run of ${file}`;
    tally.countRun(turn, foundBy("program", [unit], place));
    tally.counts.programs.steps += turn.record.steps.length;
  }

  /** A wrong dominator is used as it is. One that a step cannot use at all, being dead or no ancestor, becomes the root. */
  private async unchecked(event: Extract<Event, { is: "load" | "step" }>, state?: FlatGraph): Promise<FlatGraph> {
    const { driver, tally } = this.harness;
    const load = (graph: FlatGraph): Promise<FlatGraph> => {
      for (let n = 1; n < graph.size; n++) if (graph.doms[n] === NONE) graph.doms[n] = graph.root;
      return this.stateAfter(driver.load(graph));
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
    return this.stateAfter(driver.step(event.step));
  }

  private async stateAfter(request: Promise<Answer>): Promise<FlatGraph> {
    const answer = await request;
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

  private get isPartial(): boolean {
    return this.options.first === true && this.values.size > 0;
  }
}
