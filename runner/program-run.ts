/** Runs a program on an engine, checking every step, and holds its values against those of backtracking. */
import { type Event, evaluate } from "../curry/evaluation/fair-search.js";
import type { Program } from "../curry/lowering/program.js";
import { Backtracking } from "../curry/reference/backtracking.js";
import { toFlat } from "../model/convert.js";
import { Inconclusive, plural } from "../model/errors.js";
import { type FlatGraph, NONE } from "../model/graph.js";
import { livePart, nodeAt, pathTo } from "../model/walk.js";
import { foundBy, Play, type Table } from "./case-run.js";
import { type Answer, Breakdown } from "./drivers/driver.js";
import type { Pacer } from "./jobs/job.js";
import type { Tally } from "./tally.js";

export interface EvaluationOptions {
  first?: boolean;
  keepGoing?: boolean;
  maxSteps: number;
}

export const DEFAULT_MAX_STEPS = 1_000_000;

export class Evaluator {
  readonly values = new Set<string>();
  /** Why the values may not be all, apart from a fault. */
  readonly problems: string[] = [];
  steps = 0;
  /** The turn in which a check failed. Past it there is no correct state to check from. */
  failed: Play | undefined;
  /** Whether the search came to its end, or to the first value if only that was asked for. */
  finished = false;
  private turn: Play | undefined;

  constructor(
    private readonly table: Table & { tally: Tally; pacer: Pacer },
    private readonly program: Program,
    private readonly options: EvaluationOptions,
    private readonly origin: { file: string; unit: number },
  ) {}

  async run(): Promise<void> {
    const { first, keepGoing, maxSteps } = this.options;
    const { pacer, tally } = this.table;
    const events = evaluate(this.program);
    tally.counts.programs.runs++;
    let state: FlatGraph | undefined;
    for (let next = events.next(); !next.done; ) {
      const event = next.value;
      if (pacer.due) await pacer.pause();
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
    const { tally } = this.table;
    const turn = event.is === "load" ? await new Play(this.table, event.graph).load() : (this.turn as Play);
    this.turn = turn;
    if (event.is === "step") {
      tally.countStep(await turn.step(event.step), turn.outcomes.length > 1);
      tally.counts.programs.steps++;
      this.steps++;
    }
    if (turn.faults.length === 0) return turn.state;
    this.failed = turn;
    const { file, unit } = this.origin;
    const source = event.is === "step" ? event.source : "a load";
    tally.countFaults(
      turn,
      foundBy("program", [unit], source.includes(file) ? source : `${source}, in a run of ${file}`),
    );
    const { after } = turn.faults[0];
    return after && livePart(toFlat(after)).graph;
  }

  /** A wrong dominator is used as it is. One that a step cannot use at all, being dead or no ancestor, becomes the root. */
  private async unchecked(event: Extract<Event, { is: "load" | "step" }>, state?: FlatGraph): Promise<FlatGraph> {
    const { driver, tally } = this.table;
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
    this.table.signal.throwIfAborted();
    if (answer instanceof Breakdown)
      throw new Inconclusive(`past the fault, the engine could not go on: ${answer.message}`);
    return livePart(answer).graph;
  }

  /**
   * The values by backtracking. After `--first` the search may be infinite, so it deepens step by step and ends when
   * it has met the value in question.
   */
  async reference(): Promise<Set<string>> {
    const { first, maxSteps } = this.options;
    const isPartial = first && this.values.size > 0;
    const budget = 20 * maxSteps;
    const values = new Set<string>();
    const search = new Backtracking(this.program, isPartial);
    for (let fuel = isPartial ? 8 : Number.POSITIVE_INFINITY; ; fuel = Math.ceil(fuel * 1.3)) {
      search.cut = false;
      for (const value of search.run(fuel)) {
        if (this.table.pacer.due) await this.table.pacer.pause();
        if (search.steps > budget) throw new Inconclusive(`backtracking did not finish in ${plural(budget, "step")}`);
        if (value !== undefined) values.add(value);
        if (value !== undefined && isPartial && this.values.has(value)) return new Set([value]);
      }
      if (!search.cut) return values;
    }
  }

  /** How the values differ from the reference, if they do. */
  difference(reference: ReadonlySet<string>): string | undefined {
    const only = (a: ReadonlySet<string>, b: ReadonlySet<string>): string[] => [...a].filter((value) => !b.has(value));
    const listed = (what: string, values: string[]): string[] =>
      values.length > 0 ? [`${what}: ${values.slice(0, 5).join(", ")}${values.length > 5 ? ", …" : ""}`] : [];
    const missing = this.options.first && this.values.size > 0 ? [] : only(reference, this.values);
    const parts = [...listed("wrong values", only(this.values, reference)), ...listed("missing values", missing)];
    if (parts.length === 0) return undefined;
    // Correct steps keep the values, so without a fault it is one of the two evaluators that is wrong.
    if (!this.failed) throw new Error(`every step was correct, yet the evaluators disagree; ${parts.join("; ")}`);
    return parts.join("; ");
  }
}
