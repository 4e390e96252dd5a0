/** Runs a saved program again, as far as the step at which it failed. */
import { ProgramError } from "../../curry/error.js";
import { lowerProgram } from "../../curry/lowering/program.js";
import type { Counterexample, SavedProgram } from "../../reports/report.js";
import type { CaseRun, Harness } from "../case-run.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import type { Tally } from "../tally.js";
import { DEFAULT_MAX_STEPS, OutOfSteps, ProgramRun } from "../turns/program-run.js";

/** The step that failed, if one did. The steps and any fault are counted in `tally`. */
export async function replayProgram(
  { driver, checker, signal, yieldTimer = new YieldTimer(signal) }: Harness,
  { steps = DEFAULT_MAX_STEPS, ...source }: SavedProgram,
  tally: Tally,
  found: Counterexample["found"],
): Promise<CaseRun | undefined> {
  const run = new ProgramRun(
    { driver, checker, signal, yieldTimer, tally },
    lowerProgram(source.text, source.file, source.goal),
    { maxSteps: steps },
    { ...source, found: () => found },
  );
  await run.run().catch((error) => {
    if (!(error instanceof OutOfSteps || error instanceof ProgramError)) throw error;
  });
  return run.failed;
}
