/**
 * bubblecheck's own evaluation of a generated module. It gives the expected values, and counts the situations, such as
 * "shared redex", that a report says the goals reach.
 */
import { lowerProgram } from "../../curry/lowering/program.js";
import { directValues } from "../../curry/reference/direct.js";
import { differenceOfValues, referenceValues } from "../../curry/reference/values.js";
import { Checker } from "../../properties/checker.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import { withDriver } from "../drivers/open.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import { foundBy } from "../run/case-run.js";
import { ProgramRun } from "../run/program-run.js";
import type { Tally } from "../run/tally.js";
import { MODULE_FILE } from "./command.js";

/** Far more steps than any evaluator takes over a batch of generated goals. */
const BUDGET = 20_000_000;

/** The values of `main`. Two evaluators that share only their parser must agree on them. */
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
