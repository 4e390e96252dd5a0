/** Programs as a source of cases. A unit of work is one program, evaluated from `main`. */
import { basename } from "node:path";
import { lowerProgram } from "../../curry/lowering/program.js";
import { OPS } from "../../model/data.js";
import { InputError, reasonOf } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { filesIn, readText } from "../files/text.js";
import { DEFAULT_MAX_STEPS, Evaluator } from "../program-run.js";
import type { Search } from "./search.js";

export interface ProgramFile {
  file: string;
  text: string;
}

export function readProgram(file: string): ProgramFile {
  return { file, text: readText(file, LIMITS.programBytes) };
}

/** Each is lowered here too, so that a bad one is refused before any search begins. */
export function readPrograms(directory: string): ProgramFile[] {
  // Curry systems keep their caches in a directory named ".curry".
  const files = filesIn(directory, "").filter((file) => /\.l?curry$/i.test(file) && basename(file) !== ".curry");
  const programs = files.map(readProgram);
  if (programs.length === 0) throw new InputError(`${directory}: there is no .curry file here, and no .lcurry file`);
  for (const { file, text } of programs) lowerProgram(text, file);
  return programs;
}

export async function searchPrograms(search: Search, programs: readonly ProgramFile[]): Promise<void> {
  const { problems } = search.tally.counts;
  for (const [unit, { file, text }] of programs.entries()) {
    if (!search.owns(unit)) continue;
    const missing = OPS.find((op) => !search.ops.includes(op));
    if (missing) {
      problems.push(`programs need both kinds of step, and ${missing} steps are not being sent`);
      return;
    }
    const evaluator = new Evaluator(search, lowerProgram(text, file), { maxSteps: DEFAULT_MAX_STEPS }, { file, unit });
    try {
      await evaluator.run();
      if (evaluator.finished) evaluator.difference(await evaluator.reference());
    } catch (error) {
      search.signal.throwIfAborted();
      evaluator.problems.push(reasonOf(error));
    }
    problems.push(...new Set(evaluator.problems.map((problem) => `${file}: ${problem}`)));
    if (evaluator.failed) await search.recover(evaluator.failed);
  }
}
