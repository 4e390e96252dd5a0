/** A Curry system under test. It runs modules, and learns how long to wait for one. */
import { randomInt } from "node:crypto";
import { goalOf } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { type Term, term } from "../../generators/programs/term.js";
import { withHalfTheWork } from "../../generators/programs/work.js";
import { type Execution, type Input, TRACE, withExecution } from "./compiler-process.js";
import { valueOn } from "./printed-values.js";

export const TRIVIAL_GOALS = [goalOf(term("A")), goalOf(term("P", term("A"), term("B")))];

/** A trivial module may have to wait for libraries to be compiled, so its time limit is this many reply timeouts. */
const START_TIMEOUTS = 24;

/** A module that ran out of time is run again if its limit has since grown by this factor. */
const MUCH_LONGER = 1.5;

/** A module that calls `work` counts as hung once it has taken this many times as long as one with half the work. */
const CLIFF = 16;

type Use<T> = (execution: Execution) => Promise<T>;

export class CompilerDriver {
  /** The most seconds that a trivial module has taken. */
  private startUpSeconds = 0;
  /** The most seconds per goal, beyond the start-up, that any module has taken that ended cleanly. */
  private slowestGoalSeconds = 0;
  private isSlow = false;

  constructor(
    private readonly command: string,
    private readonly replyTimeout: number,
  ) {}

  get hasTrace(): boolean {
    return this.command.includes(TRACE);
  }

  /** What a module of this many ordinary goals may well take, by those so far. */
  usualSeconds(goals: number): number {
    return this.startUpSeconds + goals * this.slowestGoalSeconds;
  }

  /** From now on, the time limit allows each goal several times as long as the slowest has taken. */
  assumeSlow(): void {
    this.isSlow = true;
  }

  /** Runs a module that takes no work, which shows how long the system needs to start. */
  runTrivial<T>(text: string, signal: AbortSignal, use: Use<T>): Promise<T> {
    const seconds = Math.max(10, START_TIMEOUTS * this.replyTimeout);
    return withExecution(this.command, { text, valueOn }, { seconds, signal }, (execution) => {
      if (execution.breakdown?.kind !== "hang") this.startUpSeconds = Math.max(this.startUpSeconds, execution.seconds);
      return use(execution);
    });
  }

  run<T>(input: Input, goals: number, signal: AbortSignal, use: Use<T>, secondsOfWork = 0): Promise<T> {
    const seconds = this.secondsFor(goals) + secondsOfWork;
    return withExecution(this.command, input, { seconds, signal }, async (execution) => {
      const { breakdown } = execution;
      const half = withHalfTheWork(input.text);
      const perGoal = (execution.seconds - this.startUpSeconds) / goals;
      if (!breakdown && !half) this.slowestGoalSeconds = Math.max(this.slowestGoalSeconds, perGoal);
      if (breakdown?.kind !== "hang") return use(execution);
      // The limit may rest on a start that came from a build cache, or on a machine that has got busier since.
      await this.runTrivial(moduleNeverSeen(), signal, async () => undefined);
      const forWork =
        half && secondsOfWork === 0
          ? CLIFF * (await this.secondsOfWork({ ...input, text: half }, goals, signal))
          : secondsOfWork;
      const isWorthAnotherRun = this.secondsFor(goals) + forWork > MUCH_LONGER * seconds;
      return isWorthAnotherRun ? this.run(input, goals, signal, use, forWork) : use(execution);
    });
  }

  /** The time that a module takes beyond the start-up; or 0 if it hangs too. */
  private secondsOfWork(input: Input, goals: number, signal: AbortSignal): Promise<number> {
    return this.run(input, goals, signal, async ({ breakdown, seconds }) =>
      breakdown?.kind === "hang" ? 0 : Math.max(0, seconds - this.startUpSeconds),
    );
  }

  /** After so long, a module of this many goals counts as hung. */
  private secondsFor(goals: number): number {
    const { replyTimeout, startUpSeconds, slowestGoalSeconds, isSlow } = this;
    const perGoal = Math.max(startUpSeconds / 5, isSlow ? 8 * slowestGoalSeconds : 0);
    return replyTimeout + 4 * startUpSeconds + goals * perGoal;
  }
}

/** A trivial module that no cache holds. Only its time is used, so no report depends on the random draw. */
function moduleNeverSeen(): string {
  const tree = (depth: number): Term =>
    depth === 0 ? term("AB"[randomInt(2)]) : term("P", tree(depth - 1), tree(depth - 1));
  return moduleOf([goalOf(tree(5))]);
}
