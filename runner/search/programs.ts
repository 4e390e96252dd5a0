/** Runs the Curry programs of `--programs` on the engine. A unit of work is one program. */
import type { SourceFile } from "../../model/notation/syntax.js";
import { OPS } from "../../model/step.js";
import { reasonOf } from "../../support/errors.js";
import { DEFAULT_MAX_STEPS } from "../../support/limits.js";
import { type Found, foundBy } from "../run/finding.js";
import { ProgramRun } from "../run/program-run.js";
import type { Search } from "./search.js";

export async function searchPrograms(search: Search, programs: readonly SourceFile[]): Promise<void> {
  const { problems } = search.tally.counts;
  for (const [unit, program] of programs.entries()) {
    if (!search.owns(unit)) continue;
    search.stage = { phase: "programs", left: programs.length - unit };
    const missing = OPS.find((op) => !search.ops.includes(op));
    if (missing) {
      problems.push(`programs need both kinds of step, and ${missing} steps are not being sent`);
      return;
    }
    const found = (place: string): Found => foundBy("program", [unit], place);
    const programRun = new ProgramRun(search.harness, program, { maxSteps: DEFAULT_MAX_STEPS }, found);
    try {
      await programRun.run();
      if (programRun.ending === "finished") programRun.difference(await programRun.reference());
    } catch (error) {
      search.harness.signal.throwIfAborted();
      programRun.problems.push(reasonOf(error));
    }
    problems.push(...new Set(programRun.problems.map((problem) => `${program.file}: ${problem}`)));
    await search.recover(programRun.failed);
  }
}
