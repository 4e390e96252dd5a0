/** One run of a compiler on a module. The values that it prints are checked, and so is its trace. */

import { basename } from "node:path";
import type { Goal } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { partsOf } from "../../generators/programs/parts-used.js";
import { goalIndicesOf, READY } from "../../generators/programs/tags.js";
import type { Counts } from "../../reports/report.js";
import { Inconclusive } from "../../support/errors.js";
import { type CompilerDriver, TRIVIAL_GOALS } from "../drivers/compiler-driver.js";
import type { Execution } from "../drivers/compiler-process.js";
import { valueOn } from "../drivers/printed-values.js";
import { foundBy, type ModuleFinding, type ModuleOrigin } from "./finding.js";
import { expectedValues } from "./goal-values.js";
import type { Setting } from "./harness.js";
import { checkTrace, type LocatedFault } from "./module-trace.js";
import { type Reference, referenceOfProgram } from "./program-values.js";

export type Module = Pick<ModuleOrigin, "text" | "file" | "goals"> & Pick<ModuleFinding, "language">;

export const moduleWith = (goals: readonly Goal[]): Module => ({
  text: moduleOf(goals),
  goals,
  language: [...partsOf(...goals)],
});

export interface ModuleRun {
  findings: ModuleFinding[];
  /** The crash, if there was one. It is left out of `findings` if a fault in the trace explains it. */
  crash: ModuleFinding | undefined;
  precisionLoss: ModuleFinding | undefined;
  /** What the run adds to a report, apart from its failures. */
  counts: Partial<Counts>;
  breakdown: Execution["breakdown"];
  /** The indices of the goals of which the command left out a value. */
  goalsLackingValues: number[];
  seconds: number;
}

export async function runModule(driver: CompilerDriver, module: Module, setting: Setting): Promise<ModuleRun> {
  const { signal } = setting;
  const { text, file } = module;
  const reference = await (file === undefined
    ? referenceOfModule(module, signal)
    : referenceOfProgram({ file, text }, signal));
  const check = (execution: Execution): Promise<ModuleRun> => {
    if (file !== undefined) refuseUnclearEnd(execution);
    return checkExecution(module, reference.values, execution, driver.hasTrace ? setting : undefined);
  };
  if (module.goals === TRIVIAL_GOALS) return driver.runTrivial(text, signal, check);
  return driver.run({ text, name: file && basename(file), valueOn: reference.valueOn }, reference.goals, signal, check);
}

async function referenceOfModule({ text, goals }: Module, signal: AbortSignal): Promise<Reference> {
  const values = await expectedValues(text, signal);
  return { values, valueOn, goals: goals?.length ?? Math.max(1, goalIndicesOf([...values]).length) };
}

/** A program of the user's may be slow, be ill typed, or use what the system lacks. None of those is the system's fault. */
function refuseUnclearEnd({ values, breakdown, isEndedBySignal, otherOutput }: Execution): void {
  if (breakdown?.kind === "hang") throw new Inconclusive(breakdown.message);
  if (values.size > 0 || isEndedBySignal || (!breakdown && otherOutput.trim() === "")) return;
  const how = [breakdown?.message, otherOutput.trim()].filter(Boolean).join("\n");
  throw new Inconclusive(`the command printed no value, and may have rejected the program: ${how}`);
}

/** `tracing` is how to check the trace, if the command writes one. */
async function checkExecution(
  { language, ...module }: Module,
  expected: ReadonlySet<string>,
  execution: Execution,
  tracing?: Setting,
): Promise<ModuleRun> {
  const { values, breakdown, seconds } = execution;
  const missing = [...expected].filter((value) => !values.has(value));
  const extra = [...values].filter((value) => !expected.has(value));
  const given = [...expected].filter((value) => values.has(value));
  const trace = tracing && breakdown?.kind !== "hang" ? await checkTrace(execution.trace, given, tracing) : undefined;
  const findingOf = ({ fault, ...where }: LocatedFault): ModuleFinding => ({
    ...fault,
    ...(language && { language }),
    found: foundBy("generated"),
    origin: { is: "module", ...module, ...where, ending: breakdown?.message },
  });
  const inTrace = (trace?.faults ?? []).map(findingOf);
  const inValues = faultsInValues(execution, missing, extra).map(findingOf);
  const crash = inValues.find(({ kind }) => kind === "crash");

  const goalsLackingValues = goalIndicesOf(missing);
  const isUnfinished = breakdown !== undefined && missing.some((value) => value !== READY);
  const goals = isUnfinished ? [] : (module.goals ?? []);
  // `Ready` is no value of a goal.
  const generated = {
    goals: goals.length,
    values: goals.length > 0 ? expected.size - 1 : 0,
    unfinished: Number(isUnfinished),
  };
  const parts = goals.flatMap((goal) => partsOf(goal));
  const goalsUsing = Object.fromEntries(parts.map((part) => [part, parts.filter((each) => each === part).length]));
  // A command that broke down may have left half a line. Its trace then fails to account for its goals.
  const problems = trace?.problem && !breakdown ? [trace.problem] : [];
  return {
    // A command that checks itself exits with an error at a wrong dominator. The fault in its trace is then reported,
    // and the crash is not.
    findings: crash && inTrace.length > 0 ? inTrace : [...inTrace, ...inValues],
    crash,
    precisionLoss: trace?.precisionLoss && findingOf(trace.precisionLoss),
    counts: { ...trace?.counts, generated, goalsUsing, problems },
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
  return [{ fault: { kind: "values", property: "values", ...evidence }, suspects }];
}
