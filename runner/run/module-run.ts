/** One run of a compiler on a module. The values that it prints are checked, and so is its trace. */
import type { Goal } from "../../generators/programs/goal.js";
import { goalIndicesOf, moduleOf } from "../../generators/programs/module.js";
import type { Counts } from "../../reports/report.js";
import { type CompilerDriver, TRIVIAL_GOALS } from "../drivers/compiler-driver.js";
import type { Execution } from "../drivers/compiler-process.js";
import { foundBy, type ModuleFinding, type ModuleOrigin } from "./finding.js";
import { expectedValues } from "./goal-values.js";
import type { Setting } from "./harness.js";
import { checkTrace, type LocatedFault } from "./module-trace.js";

export type Module = Pick<ModuleOrigin, "text" | "goals">;

export const moduleWith = (goals: readonly Goal[]): Module => ({ text: moduleOf(goals), goals });

export interface ModuleRun {
  findings: ModuleFinding[];
  /** What the run adds to a report, apart from its failures. */
  counts: Partial<Counts>;
  breakdown: Execution["breakdown"];
  /** The indices of the goals of which the command left out a value. */
  goalsLackingValues: number[];
  seconds: number;
}

export async function runModule(driver: CompilerDriver, module: Module, setting: Setting): Promise<ModuleRun> {
  const { signal } = setting;
  const expected = await expectedValues(module.text, signal);
  const check = (execution: Execution): Promise<ModuleRun> =>
    checkExecution(module, expected, execution, driver.hasTrace ? setting : undefined);
  if (module.goals === TRIVIAL_GOALS) return driver.runTrivial(module.text, signal, check);
  const goals = module.goals?.length ?? Math.max(1, goalIndicesOf([...expected]).length);
  return driver.run(module.text, goals, signal, check);
}

/** `tracing` is how to check the trace, if the command writes one. */
async function checkExecution(
  module: Module,
  expected: ReadonlySet<string>,
  execution: Execution,
  tracing?: Setting,
): Promise<ModuleRun> {
  const { values, breakdown, seconds } = execution;
  const missing = [...expected].filter((value) => !values.has(value));
  const extra = [...values].filter((value) => !expected.has(value));
  const given = [...expected].filter((value) => values.has(value));
  const trace = tracing && breakdown?.kind !== "hang" ? await checkTrace(execution.trace, given, tracing) : undefined;
  const inTrace = trace?.faults ?? [];
  // A command that checks itself exits with an error at a wrong dominator. The fault in its trace is then reported,
  // and the crash is not.
  const isExplained = breakdown && inTrace.length > 0 && extra.length === 0;
  const faults = [...inTrace, ...(isExplained ? [] : faultsInValues(execution, missing, extra))];

  const goalsLackingValues = goalIndicesOf(missing);
  const goals = module.goals?.length ?? 0;
  // `Ready` is no value of a goal.
  const generated =
    breakdown && goalsLackingValues.length > 0
      ? { goals: 0, values: 0, unfinished: 1 }
      : { goals, values: goals > 0 ? expected.size - 1 : 0, unfinished: 0 };
  // A command that broke down may have left half a line. Its trace then fails to account for its goals.
  const problems = trace?.problem && !breakdown ? [trace.problem] : [];
  return {
    findings: faults.map(({ fault, ...where }) => ({
      ...fault,
      found: foundBy("generated"),
      origin: { is: "module", ...module, ...where },
    })),
    counts: { ...trace?.counts, generated, problems },
    breakdown,
    goalsLackingValues,
    seconds,
  };
}

/**
 * An extra value is a fault however the command ends. Otherwise a crash or a hang is the fault, and explains the values
 * that are missing.
 */
function faultsInValues({ breakdown, otherOutput }: Execution, missing: string[], extra: string[]): LocatedFault[] {
  if (!breakdown && missing.length + extra.length === 0) return [];
  // The other output may explain a missing value, but is of no interest beside an extra one.
  const stderr = otherOutput && extra.length === 0 && { stderr: otherOutput };
  const evidence = { values: { missing: missing.toSorted(), extra: extra.toSorted() }, ...stderr };
  if (breakdown && extra.length === 0) {
    // Most systems take the goals in order, so a breakdown points to the first that lacks a value.
    return [
      { fault: { ...breakdown, property: "protocol", ...evidence }, suspects: goalIndicesOf(missing).slice(0, 1) },
    ];
  }
  const suspects = goalIndicesOf(breakdown ? extra : [...missing, ...extra]);
  return [{ fault: { kind: "values", property: "values", ...evidence }, suspects, ending: breakdown?.message }];
}
