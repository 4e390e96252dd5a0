/** The values of generated goals. A goal is kept only if it has a few, and they take little work to find. */

import { lowerProgram } from "../../curry/lowering/program.js";
import { Backtracking } from "../../curry/reference/backtracking.js";
import { directValues } from "../../curry/reference/direct.js";
import { differenceOfValues, referenceValues } from "../../curry/reference/values.js";
import type { Goal } from "../../generators/programs/goal.js";
import type { Language } from "../../generators/programs/language.js";
import { moduleOf } from "../../generators/programs/module.js";
import { partsOf } from "../../generators/programs/parts-used.js";
import { isValid } from "../../generators/programs/validity.js";
import { allocating, allocationOf, STEPS_PER_ROUND, withLeastWork } from "../../generators/programs/work.js";
import { randomAllocatingGoal, randomGoal } from "../../generators/programs/writing/random-goal.js";
import { RandomSource } from "../../generators/random/source.js";
import { MODULE_FILE } from "../../reports/curry-module.js";
import { Inconclusive } from "../../support/errors.js";
import { YieldTimer } from "../jobs/yield-timer.js";

/** A goal that is kept has no more values than this, and the direct evaluator finds them in this many steps. */
const MOST_VALUES = 24;
const MOST_STEPS = 2000;

/** How many values a goal has; or undefined if it has too many, is too much work, or may differ between correct systems. */
export function valueCountOf(goal: Goal): number | undefined {
  try {
    // The `main` of a module has one value of its own, beside those of its goals.
    const count = new Set(directValues(withLeastWork(moduleOf([goal])), MOST_STEPS)).size - 1;
    return count <= MOST_VALUES ? count : undefined;
  } catch (error) {
    if (error instanceof Inconclusive) return undefined;
    throw error;
  }
}

/** The goal of this number, which depends on nothing else but the seed and the language. It uses some of that language. */
export function goalNumbered(number: number, seed: number, language: Language): Goal {
  const random = RandomSource.at(seed, number);
  for (;;) {
    const goal = randomGoal(random, language);
    if (partsOf(goal).length >= Math.min(2, language.length) && isValid(goal) && valueCountOf(goal)) return goal;
  }
}

/** Likewise a goal that calls `work`. Backtracking does that work once or twice, however many values the goal has. */
export function allocatingGoalNumbered(number: number, seed: number): Goal {
  const random = RandomSource.at(seed, number, 0);
  const stepsOf = (goal: Goal): number => {
    const search = new Backtracking(lowerProgram(moduleOf([goal]), MODULE_FILE));
    for (const _ of search.run());
    return search.steps;
  };
  for (;;) {
    const goal = randomAllocatingGoal(random);
    if (!isValid(goal) || !valueCountOf(goal)) continue;
    // The next size has two more rounds.
    const times = (stepsOf(allocating(goal, allocationOf(goal))) - stepsOf(goal)) / (2 * STEPS_PER_ROUND);
    if (times === 1 || times === 2) return goal;
  }
}

/** Far more steps than any evaluator takes over a batch of generated goals. */
export const MODULE_STEPS = 20_000_000;

/** The values of `main`. Two evaluators that share only their parser must agree on them. */
export async function expectedValues(text: string, signal: AbortSignal): Promise<Set<string>> {
  const module = withLeastWork(text);
  const values = await new YieldTimer(signal).finish(referenceValues(lowerProgram(module, MODULE_FILE), MODULE_STEPS));
  const difference = differenceOfValues(new Set(directValues(module, MODULE_STEPS)), values, false);
  if (difference) throw new Error(`the two reference evaluators disagree on a generated module; ${difference}`);
  return values;
}
