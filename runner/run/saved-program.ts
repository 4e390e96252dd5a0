/** Runs a saved program again, as far as the step at which it failed. */
import { ProgramError } from "../../curry/error.js";
import type { SavedProgram } from "../../reports/report.js";
import { DEFAULT_MAX_STEPS } from "../../support/limits.js";
import type { Driver } from "../drivers/driver.js";
import type { CheckedRun } from "./checked-run.js";
import type { Found } from "./finding.js";
import type { Harness } from "./harness.js";
import { ProgramRun } from "./program-run.js";

/** Gives the run that failed, if one did. The steps and any fault are counted in the tally. */
export async function replayProgram(
  harness: Harness<Driver>,
  { steps = DEFAULT_MAX_STEPS, ...source }: SavedProgram,
  found: Found,
): Promise<CheckedRun | undefined> {
  const run = new ProgramRun(harness, source, { maxSteps: steps }, () => found);
  await run.run().catch((error) => {
    if (!(error instanceof ProgramError)) throw error;
  });
  return run.failed;
}
