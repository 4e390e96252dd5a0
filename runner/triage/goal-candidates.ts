/** The goals that are sent to a compiler as one module, in the hope that a simpler one fails too. */
import type { Goal } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { complexityOf, muchSmallerGoal, smallerGoals } from "../../generators/programs/smaller-goals.js";
import type { RandomSource } from "../../generators/random/source.js";
import { compareLists } from "../../support/order.js";
import { valueCountOf } from "../run/goal-values.js";

/**
 * A batch of candidates has about this many goals that are one edit smaller, and this many that are several edits
 * smaller.
 */
const SINGLE_EDITS = 60;
const MULTIPLE_EDITS = 30;

/** Smaller goals that have not been tried, smallest first. There are none once each single edit has been tried. */
export function candidatesFor(goal: Goal, tried: ReadonlySet<string>, random: RandomSource): Goal[] {
  const chosen = new Map<string, Goal>();
  const choose = (goals: readonly Goal[], most: number): void => {
    for (const each of goals) {
      const text = moduleOf([each]);
      if (chosen.size >= most) return;
      if (!tried.has(text) && valueCountOf(each) !== undefined) chosen.set(text, each);
    }
  };
  choose(bySize(smallerGoals(goal)), SINGLE_EDITS);
  if (chosen.size > 0)
    choose(
      Array.from({ length: MULTIPLE_EDITS }, (_, i) => muchSmallerGoal(goal, 2 + (i % 3), random)),
      SINGLE_EDITS + MULTIPLE_EDITS,
    );
  return bySize([...chosen.values()]);
}

export function bySize(goals: readonly Goal[]): Goal[] {
  const measured = goals.map((goal) => ({ goal, complexity: complexityOf(goal) }));
  return measured.sort((a, b) => compareLists(a.complexity, b.complexity)).map(({ goal }) => goal);
}
