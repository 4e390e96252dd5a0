import { lowerProgram } from "../../curry/lowering/program.js";
import { directValues } from "../../curry/reference/direct.js";
import { differenceOfValues, referenceValues } from "../../curry/reference/values.js";
import { MODULE_FILE } from "../../reports/curry-module.js";
import { YieldTimer } from "../jobs/yield-timer.js";

/** Far more steps than any evaluator takes over a batch of generated goals. */
export const MODULE_STEPS = 20_000_000;

/** The values of `main`. Two evaluators that share only their parser must agree on them. */
export async function expectedValues(module: string, signal: AbortSignal): Promise<Set<string>> {
  const values = await new YieldTimer(signal).finish(referenceValues(lowerProgram(module, MODULE_FILE), MODULE_STEPS));
  const difference = differenceOfValues(new Set(directValues(module, MODULE_STEPS)), values, false);
  if (difference) throw new Error(`the two reference evaluators disagree on a generated module; ${difference}`);
  return values;
}
