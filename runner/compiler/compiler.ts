/** A Curry system under test. It runs modules, and its values and trace for each are checked. */
import { GOAL, type Goal, type Term, term } from "../../generators/programs/goal.js";
import { goalIndicesOf, moduleOf } from "../../generators/programs/module.js";
import type { Oracle } from "../../model/dominance.js";
import { Inconclusive } from "../../support/errors.js";
import { MODULE_FILE, TRACE, withExecution } from "./command.js";
import { expectedValues } from "./expected.js";
import { type Failure, failuresOf } from "./failure.js";
import { type CheckedTrace, checkTrace } from "./trace.js";

interface CompilerOptions {
  command: string;
  oracle: Oracle;
  replyTimeout: number;
}

/** What came of one module. */
export interface ModuleRun {
  failures: Failure[];
  /** How many values the goals have. `Ready` is not counted. */
  valueCount: number;
  /** Whether the command exited with code 0 in time. */
  exitedCleanly: boolean;
  /** The indices of the goals of which the command left out a value. */
  goalsLackingValues: number[];
  trace?: CheckedTrace;
  seconds: number;
}

export function hangIn({ failures }: ModuleRun): Failure | undefined {
  return failures.find(({ evidence }) => evidence.kind === "hang");
}

const goalOf = (body: Term): Goal => [{ name: GOAL, patterns: [], lets: [], body }];

export const TRIVIAL_GOALS = [goalOf(term("A")), goalOf(term("P", term("A"), term("B")))];
const TRIVIAL = moduleOf(TRIVIAL_GOALS);

/** The first module may have to wait for libraries to be compiled, so its time limit is this many reply timeouts. */
const START_TIMEOUTS = 24;

export class Compiler {
  /** The seconds that the trivial module took. */
  private startUpSeconds = 0;
  /** The most seconds per goal, beyond the start-up, that any module has taken that ended cleanly. */
  private slowestGoalSeconds = 0;
  private isSlow = false;

  constructor(
    private readonly options: CompilerOptions,
    /**
     * Stops a run. The search replaces it with a later one, to leave time for repeating and shrinking what was found.
     */
    public signal: AbortSignal,
  ) {}

  get hasTrace(): boolean {
    return this.options.command.includes(TRACE);
  }

  /**
   * Runs a trivial module, which shows that the command works, and how long to wait for the others. It throws unless
   * the values are right, and returns the faults in the trace.
   */
  async start(): Promise<Failure[]> {
    const { failures, trace, seconds } = await this.runWithin(
      TRIVIAL,
      Math.max(10, START_TIMEOUTS * this.options.replyTimeout),
    );
    const failure = failures.find(({ evidence }) => evidence.values)?.evidence;
    if (failure) throw new Inconclusive(`the command fails on a trivial module: ${complaintAbout(failure)}`);
    if (trace?.problem) throw new Inconclusive(trace.problem);
    this.startUpSeconds = seconds;
    return failures;
  }

  /** From now on, the time limit allows each goal several times as long as the slowest has taken. */
  assumeSlow(): void {
    this.isSlow = true;
  }

  /** The seconds after which a module of this many goals counts as hung. */
  timeLimitFor(goals: number): number {
    const { startUpSeconds, slowestGoalSeconds, isSlow, options } = this;
    return (
      options.replyTimeout +
      4 * startUpSeconds +
      goals * Math.max(startUpSeconds / 5, isSlow ? 8 * slowestGoalSeconds : 0)
    );
  }

  async run(module: string, goals: number): Promise<ModuleRun> {
    const trial = await this.runWithin(module, this.timeLimitFor(goals));
    if (trial.exitedCleanly)
      this.slowestGoalSeconds = Math.max(this.slowestGoalSeconds, (trial.seconds - this.startUpSeconds) / goals);
    return trial;
  }

  private runWithin(module: string, seconds: number): Promise<ModuleRun> {
    const { options, signal } = this;
    const expected = expectedValues(module);
    return withExecution(options.command, module, { seconds, signal }, async (execution, file) => {
      const { values, breakdown } = execution;
      const isTraced = this.hasTrace && breakdown?.kind !== "hang";
      const trace = isTraced ? await checkTrace(file, options.oracle, signal) : undefined;
      const missing = [...expected].filter((value) => !values.has(value));
      const extra = [...values].filter((value) => !expected.has(value));
      const faults = trace?.failures ?? [];
      // A command that checks itself exits with an error at a wrong dominator. The fault in its trace is then reported,
      // and the crash is not.
      const isExplained = breakdown && faults.length > 0 && extra.length === 0;
      const failures = [...faults, ...(isExplained ? [] : failuresOf(execution, missing, extra))];
      const program = { file: MODULE_FILE, text: module, goal: "main" };
      return {
        failures: failures.map((failure) => ({ ...failure, evidence: { ...failure.evidence, program } })),
        valueCount: expected.size - 1,
        exitedCleanly: !breakdown,
        goalsLackingValues: goalIndicesOf(missing),
        trace,
        seconds: execution.seconds,
      };
    });
  }
}

function complaintAbout({ message, values, stderr }: Failure["evidence"]): string {
  const { missing = [], extra = [] } = values ?? {};
  const cause =
    message ??
    (extra.length > 0 ? `it printed the wrong value ${extra[0]}` : `it printed no line for ${missing.join(", ")}`);
  const indented = (text: string): string => text.trimEnd().replace(/^/gm, "  ");
  return `${cause}\nthe module:\n${indented(TRIVIAL)}${stderr ? `\nwhat else it printed:\n${indented(stderr)}` : ""}`;
}
