/**
 * `work n x`, which makes a collector run. For any numeral n from 1 on, it is x if that is a leaf, and has no value
 * otherwise. On the way it allocates about 32 × 2^n nodes. They die at once, and its stack is only n deep.
 */
import { expressionsIn, type Goal, mapExpressions } from "./goal.js";
import { numeral, subterms, type Term, term, WORK } from "./term.js";

const NODES_PER_ROUND = 32;
/** The rewrite steps for each of those rounds. */
export const STEPS_PER_ROUND = 4;

const JUNK = "(Q (P (S n) n) (P (S n) (S n)) (P n (S (S n))))";

export const WORK_RULES = [
  "work A x = x",
  `work (S n) x = waste (Q ${JUNK} ${JUNK} ${JUNK}) (again (work n x) n)`,
  "waste _ x = x",
  "again A n = work n A",
  "again B n = work n B",
  "again C n = work n C",
];

/** The goal, with each of its calls of `work` made just large enough to allocate so many nodes. */
export function allocating(goal: Goal, nodes: number): Goal {
  const count = numeral(Math.max(1, Math.ceil(Math.log2(nodes / NODES_PER_ROUND + 1))));
  return mapExpressions(goal, (each) => (each.head === WORK ? term(WORK, count, each.args[1]) : each));
}

/** About how many nodes the goal's calls of `work` allocate, if each is evaluated once. */
export function allocationOf(goal: Goal): number {
  const calls = expressionsIn(goal).filter(({ head }) => head === WORK);
  return calls.reduce((sum, { args }) => sum + NODES_PER_ROUND * 2 ** (subterms(args[0]).length - 1), 0);
}

export function isCount({ head, args }: Term): boolean {
  return head === "S" && args.length === 1 && (args[0].head === "A" || isCount(args[0]));
}

// A saved module is only text, so these work on that.

const CALL = /\bwork \(S ((?:\(S )*)A\)+/g;

function withCounts(module: string, change: (count: number) => number): string {
  if (!module.includes(`\n${WORK_RULES.join("\n")}\n`)) return module;
  return module.replace(CALL, (_, rest: string) => {
    const count = Math.max(1, change(1 + rest.length / "(S ".length));
    return `work ${"(S ".repeat(count)}A${")".repeat(count)}`;
  });
}

/** A module with the same values, which takes next to no work. */
export function withLeastWork(module: string): string {
  return withCounts(module, () => 1);
}

/** A module with the same values and half the work; or undefined if it can have no less. */
export function withHalfTheWork(module: string): string | undefined {
  const half = withCounts(module, (count) => count - 1);
  return half === module ? undefined : half;
}
