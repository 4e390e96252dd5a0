/** Runs a saved program again, as far as the step at which it failed. */
import { ProgramError } from "../../curry/error.js";
import { lowerProgram } from "../../curry/lowering/program.js";
import type { Counterexample, SavedProgram } from "../../reports/report.js";
import { DEFAULT_MAX_STEPS } from "../../support/limits.js";
import type { Driver } from "../drivers/driver.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import type { CheckedRun, Harness } from "./checked-run.js";
import { OutOfSteps, ProgramRun } from "./program-run.js";
import type { Tally } from "./tally.js";

/** Gives the run that failed, if one did. The steps and any fault are counted in `tally`. */
export async function replayProgram(
  { driver, checker, signal, yieldTimer = new YieldTimer(signal), inFull }: Harness & { driver: Driver },
  { steps = DEFAULT_MAX_STEPS, ...source }: SavedProgram,
  tally: Tally,
  found: Counterexample["found"],
): Promise<CheckedRun | undefined> {
  const run = new ProgramRun(
    { driver, checker, signal, yieldTimer, tally, inFull },
    lowerProgram(source.text, source.file, source.goal),
    { maxSteps: steps },
    { ...source, found: () => found },
  );
  await run.run().catch((error) => {
    if (!(error instanceof OutOfSteps || error instanceof ProgramError)) throw error;
  });
  return run.failed;
}
