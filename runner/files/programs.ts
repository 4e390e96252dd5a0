/** Reads Curry programs. */
import { basename } from "node:path";
import { lowerProgram } from "../../curry/lowering/program.js";
import { InputError } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { filesIn, readText } from "./text.js";

export interface ProgramFile {
  file: string;
  text: string;
}

export function readProgram(file: string): ProgramFile {
  return { file, text: readText(file, INPUT_LIMITS.programBytes) };
}

/** The programs in a directory. Each is lowered once here, so that a bad one is refused before any search begins. */
export function readPrograms(directory: string): ProgramFile[] {
  // Curry systems keep their caches in a directory named ".curry".
  const files = filesIn(directory, "").filter((file) => /\.l?curry$/i.test(file) && basename(file) !== ".curry");
  const programs = files.map(readProgram);
  if (programs.length === 0) throw new InputError(`${directory}: there is no .curry file here, and no .lcurry file`);
  for (const { file, text } of programs) lowerProgram(text, file);
  return programs;
}
