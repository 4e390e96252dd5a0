/**
 * Runs a program on an engine, checks every step, and compares the values with those that backtracking finds.
 *
 * An engine holds one state, so the alternatives of a choice at the root take turns on it. A turn is one `load` and the
 * steps up to the next, and each turn is a `CheckedRun`.
 */
import { type Event, evaluate, type State } from "../../curry/evaluation/fair-search.js";
import type { SourcedStep } from "../../curry/evaluation/strategy.js";
import { lowerProgram, type Program } from "../../curry/lowering/program.js";
import { differenceOfValues, referenceValues } from "../../curry/reference/values.js";
import { toFlat } from "../../model/formats/graphs.js";
import type { FlatGraph } from "../../model/graph.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { livePart } from "../../model/walk.js";
import { Inconclusive } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import type { Declaration } from "../drivers/declaration.js";
import type { ReplySource } from "../drivers/driver.js";
import { CheckedRun } from "./checked-run.js";
import { countRun } from "./count.js";
import type { Found } from "./finding.js";
import type { Harness } from "./harness.js";
import { UncheckedRun } from "./unchecked-run.js";

export interface EvaluationOptions {
  /** Whether to stop at the first value. */
  first?: boolean;
  /** Whether to go on, unchecked, after a fault. */
  keepGoing?: boolean;
  maxSteps: number;
  /**
   * A generated program is left out of the report's count of programs, and of the precision that `--min-immediate`
   * judges.
   */
  isGenerated?: boolean;
}

/** Backtracking may take this many steps for each that the run is allowed. */
const REFERENCE_STEPS = 20;

export class ProgramRun {
  readonly values = new Set<string>();
  /** The reasons, other than a fault, why some values may be missing. */
  readonly problems: string[] = [];
  steps = 0;
  /** The turn in which a check failed. Past it there is no correct state to check from. */
  failed: CheckedRun | undefined;
  /**
   * A run has "finished" if the search came to its end, or to the first value if only that was asked for. It is "cut"
   * if its steps or its time ran out.
   */
  ending: "finished" | "cut" | "unfinished" = "unfinished";
  private turn: CheckedRun | undefined;
  private unchecked: UncheckedRun | undefined;
  /** Where in the program the latest request comes from. A fault is reported at that place. */
  source = "a load";
  private readonly program: Program;

  /** `found` ranks a fault, given its place. */
  constructor(
    private readonly harness: Harness<ReplySource & { declared: Declaration }>,
    private readonly origin: SourceFile & { goal?: string; lowered?: Program },
    private readonly options: EvaluationOptions,
    private readonly found: (place: string) => Found,
  ) {
    this.program = origin.lowered ?? lowerProgram(origin.text, origin.file, origin.goal);
  }

  async run(): Promise<void> {
    try {
      await this.evaluate();
    } finally {
      this.countTurn();
    }
  }

  /** Answers each event of the search with the state that the engine then has. */
  private async evaluate(): Promise<void> {
    const { maxSteps, isGenerated } = this.options;
    const { yieldTimer, tally, budget } = this.harness;
    const events = evaluate(this.program);
    if (!isGenerated) tally.counts.programs.runs++;
    let state: State | undefined;
    for (let next = events.next(); !next.done; next = events.next(state)) {
      const event = next.value;
      if (yieldTimer.due) await yieldTimer.pause();
      if (event.is === "value") this.values.add(event.value);
      else if (event.is === "stuck") this.problems.push(event.reason);
      else if (event.is === "step" && (this.steps >= maxSteps || budget?.isSpent)) {
        await this.endTurn();
        this.problems.unshift(`the run was cut short at ${plural(this.steps, "step")}`);
        this.ending = "cut";
        return;
      } else if (this.failed) state = await this.takeUnchecked(event, state as FlatGraph | undefined);
      else {
        const pending = event.is === "load" ? this.beginTurn(event.graph) : this.takeStep(event);
        if (pending) await pending;
        state = this.stateOfTurn();
      }
      if (this.isEndedByFault) return;
      if (this.stopsAtFirstValue) break;
    }
    await this.endTurn();
    if (this.isEndedByFault) return;
    if (this.problems.length === 0 || this.stopsAtFirstValue) this.ending = "finished";
  }

  private async beginTurn(graph: FlatGraph): Promise<void> {
    await this.endTurn();
    if (this.failed) return;
    // The local check may notice a fault some steps late, and a run can go on only from the very step that failed.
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
    return this.turn?.step(step, step.path.node);
  }

  /**
   * The state to evaluate from. A fault ends the turn, and the state is then the engine's wrong answer, if it gave one.
   */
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

  /** Closes the present turn, if there is one, and counts its steps and faults in the tally. */
  private countTurn(): void {
    const { turn, source } = this;
    const { file, text, goal = "main" } = this.origin;
    this.turn = undefined;
    if (!turn) return;
    this.failed = turn.faults.length > 0 ? turn : undefined;
    const placeOfFault = source.includes(file) ? source : `${source}, in a run of ${file}`;
    const place = this.failed ? placeOfFault : `a run of ${file}`;
    countRun(turn, this.found(place), { is: "program", program: { file, text, goal, steps: this.steps } });
    if (!this.options.isGenerated) this.harness.tally.counts.programs.steps += turn.steps;
  }

  private takeUnchecked(event: Extract<Event, { is: "load" | "step" }>, state?: FlatGraph): Promise<FlatGraph> {
    this.unchecked ??= new UncheckedRun(this.harness);
    if (event.is === "load") return this.unchecked.load(event.graph);
    this.steps++;
    return this.unchecked.step(event.step, state);
  }

  /** The values that the run should have found. */
  reference(): Promise<Set<string>> {
    const wanted = this.stopsAtFirstValue ? this.values : undefined;
    return this.harness.yieldTimer.finish(
      referenceValues(this.program, REFERENCE_STEPS * this.options.maxSteps, wanted),
    );
  }

  /** How the values differ from the reference, if they do. */
  difference(reference: ReadonlySet<string>): string | undefined {
    const difference = differenceOfValues(this.values, reference, this.stopsAtFirstValue);
    // Correct steps keep the values, so without a fault it is one of the two evaluators that is wrong.
    if (difference && !this.failed)
      throw new Error(`every step was correct, yet the evaluators disagree; ${difference}`);
    return difference;
  }

  private get isEndedByFault(): boolean {
    return this.failed !== undefined && (!this.options.keepGoing || this.failed.breakdown !== undefined);
  }

  /** Whether only the first value was asked for, and it has been found. */
  private get stopsAtFirstValue(): boolean {
    return this.options.first === true && this.values.size > 0;
  }
}
