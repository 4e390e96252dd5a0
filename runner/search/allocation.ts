/**
 * The goals that make a compiler's collector run. A module of them is run at each of three sizes, and a system that is
 * slow at one size is not sent the next.
 */
import { allocating } from "../../generators/programs/work.js";
import type { Reach } from "../../reports/report.js";
import { allocatingGoalNumbered } from "../run/goal-values.js";
import { type Module, type ModuleRun, moduleWith } from "../run/module-run.js";
import type { CompilerPlan } from "./compiler-plan.js";
import { isKeptSmall } from "./plan.js";

/** What `reach` calls this dimension. */
const ALLOCATION = "nodes allocated by one goal";

/** How many goals each module has, and the share of the bound that each of them allocates. */
const STAGES = [
  { goals: 16, share: 1 / 256 },
  { goals: 12, share: 1 / 16 },
  { goals: 3, share: 1 },
];

/** `--quick` runs the first module alone. */
const QUICK_STAGES = STAGES.slice(0, 1);

/** A module is slow if it takes twice as long as one of ordinary goals, and so many seconds more. */
const SLOW_SECONDS = 1.5;

/** `run` runs a module, and keeps its failures. `usualSeconds` is the time for so many ordinary goals. */
export async function searchAllocation(
  plan: CompilerPlan,
  run: (module: Module, nodes: number) => Promise<ModuleRun>,
  usualSeconds: (goals: number) => number,
): Promise<Reach> {
  const { programSteps, seed, waits } = plan;
  const stages = (isKeptSmall(plan, "programSteps") ? QUICK_STAGES : STAGES).map(({ goals, share }) => ({
    goals,
    nodes: Math.ceil(share * programSteps),
  }));
  const bound = stages[stages.length - 1].nodes;
  const reach: Reach = { dimension: ALLOCATION, bound, reached: 0, steps: 0 };
  let number = 0;
  for (const { goals, nodes } of stages) {
    const drawn = Array.from({ length: goals }, () => allocating(allocatingGoalNumbered(number++, seed), nodes));
    const { findings, seconds } = await run(moduleWith(drawn), nodes);
    if (findings.length > 0) return { ...reach, stopped: "failure" };
    reach.reached = nodes;
    const isSlow = seconds > 2 * usualSeconds(goals) + SLOW_SECONDS;
    if (isSlow && !waits && nodes < bound) return { ...reach, stopped: "slow" };
  }
  return reach;
}
