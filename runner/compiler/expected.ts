/** What bubblecheck itself makes of a generated module: its values, and the situations that evaluating it meets. */
import { lowerProgram } from "../../curry/lowering/program.js";
import { directValues } from "../../curry/reference/direct.js";
import { differenceOfValues, referenceValues } from "../../curry/reference/values.js";
import type { Goal } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { randomGoal } from "../../generators/programs/random-goal.js";
import { RandomSource } from "../../generators/random/source.js";
import { Inconclusive } from "../../model/errors.js";
import { Checker } from "../../properties/checker.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import { foundBy } from "../case-run.js";
import { withDriver } from "../drivers/open.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import { ProgramRun } from "../program-run.js";
import type { Tally } from "../tally.js";

/** The name of a module in reports. It is also the name of the file that the command is given. */
export const MODULE_FILE = "Goals.curry";

/** A goal that is sent has no more values than this, and the direct evaluator finds them in this many steps. */
const MOST_VALUES = 24;
const MOST_STEPS = 2000;

/** Far more steps than any evaluator takes over a batch of such goals. */
const BUDGET = 20_000_000;

/** How many values a goal has; or undefined if it has too many, or is too much work for a simple system. */
export function valueCountOf(goal: Goal): number | undefined {
  try {
    const count = new Set(directValues(moduleOf([goal]), MOST_STEPS)).size - 1;
    return count <= MOST_VALUES ? count : undefined;
  } catch (error) {
    if (error instanceof Inconclusive) return undefined;
    throw error;
  }
}

/** The goal of this number. It depends on the seed and its number alone. */
export function goalNumbered(number: number, { seed, cyclic }: { seed: number; cyclic: boolean }): Goal {
  const random = RandomSource.at(seed, number);
  for (;;) {
    const goal = randomGoal(random, cyclic);
    if (valueCountOf(goal)) return goal;
  }
}

/** The values of `main`, on which two evaluators agree that share only their parser. */
export function expectedValues(module: string): Set<string> {
  const search = referenceValues(lowerProgram(module, MODULE_FILE), BUDGET);
  let next = search.next();
  while (!next.done) next = search.next();
  const difference = differenceOfValues(new Set(directValues(module, BUDGET)), next.value, false);
  if (difference) throw new Error(`the two reference evaluators disagree on a generated module; ${difference}`);
  return next.value;
}

/** Evaluates the module on `repaired`, and counts in `tally` the situations that its steps meet. */
export function countSituations(module: string, tally: Tally, signal: AbortSignal): Promise<void> {
  return withDriver({ builtin: "repaired" }, { signal }, (driver) =>
    new ProgramRun(
      { driver, signal, tally, checker: new Checker(fastDominance), yieldTimer: new YieldTimer(signal) },
      lowerProgram(module, MODULE_FILE),
      { maxSteps: BUDGET },
      { file: MODULE_FILE, text: module, goal: "main", found: () => foundBy("generated") },
    ).run(),
  );
}
