/** What it takes to check a run. Every command gets its harness here, so a flag on checking holds for every kind of run. */
import type { Oracle } from "../../model/dominance.js";
import type { FlatGraph } from "../../model/graph.js";
import type { Outcome } from "../../model/step.js";
import { Checker, type Fault } from "../../properties/checker.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import { type OracleName, oracleNamed } from "../../properties/oracles/oracle.js";
import type { Solver } from "../../properties/smt/solver.js";
import { TooLarge } from "../../support/errors.js";
import type { ReplySource } from "../drivers/driver.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import { Tally } from "./tally.js";
import type { TimeBudget } from "./time-budget.js";

/** The flags that say how runs are checked. */
export interface Checks {
  oracle?: OracleName;
  everyState?: boolean;
  minImmediate?: number;
  replyTimeout?: number;
}

export interface Setting extends Checks {
  signal: AbortSignal;
  /** It is needed for the `z3` oracle. */
  solver?: Solver;
  tally?: Tally;
  /** Whether bubblecheck makes the graphs. One that is too large for the oracle is then no mistake of the user's. */
  isGenerated?: boolean;
  onPause?(): void;
  onChecked?: Harness["onChecked"];
}

/** An answer that has had the full check. */
export interface Checked {
  /** The graph that the specification gives, with the engine's dominators unless the engine gave another graph. */
  state: FlatGraph;
  /** The step that was answered. A `load` has none. */
  outcome?: Outcome;
  faults: readonly Fault[];
}

export interface Harness<Subject = ReplySource> {
  /** Where the answers come from. */
  driver: Subject;
  checker: Checker;
  /** Whether every step gets the full check, even if the engine reports its changes. */
  inFull: boolean;
  signal: AbortSignal;
  yieldTimer: YieldTimer;
  tally: Tally;
  /** In a scaled run, what the engine's time is charged to. */
  budget?: TimeBudget;
  /** For a run that is shown state by state. Every step then gets the full check. */
  onChecked?(checked: Checked): void;
}

export function harnessFor<Subject>(driver: Subject, setting: Setting): Harness<Subject> {
  const { signal, tally = new Tally(), onPause, onChecked } = setting;
  const checker = new Checker(oracleFor(setting, tally));
  const yieldTimer = new YieldTimer(signal, onPause);
  const inFull = needsFullChecks(setting) || onChecked !== undefined;
  return { driver, checker, inFull, signal, yieldTimer, tally, onChecked };
}

/** The local check asks no oracle, and only samples precision. */
export function needsFullChecks({ oracle = "fast", everyState = false, minImmediate }: Checks): boolean {
  return everyState || oracle !== "fast" || minImmediate !== undefined;
}

function oracleFor({ oracle: name = "fast", solver, isGenerated }: Setting, tally: Tally): Oracle {
  const oracle = oracleNamed(name, solver as Solver);
  if (name === "fast" || !isGenerated) return oracle;
  return async (graph) => {
    try {
      return await oracle(graph);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      tally.note(`graphs too large for the ${name} oracle were checked with the fast one`);
      return fastDominance(graph);
    }
  };
}
