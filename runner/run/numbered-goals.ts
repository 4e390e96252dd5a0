/**
 * The goals of generated programs: random ones, kept only if they have a few values and take little work to evaluate.
 */
import { directValues } from "../../curry/reference/direct.js";
import type { Goal } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { randomGoal } from "../../generators/programs/random-goal.js";
import { RandomSource } from "../../generators/random/source.js";
import { Inconclusive } from "../../support/errors.js";

/** A goal that is kept has no more values than this, and the direct evaluator finds them in this many steps. */
const MOST_VALUES = 24;
const MOST_STEPS = 2000;

/** How many values a goal has; or undefined if it has too many, or is too much work. */
export function valueCountOf(goal: Goal): number | undefined {
  try {
    // The `main` of a module has one value of its own, beside those of its goals.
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
