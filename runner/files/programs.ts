/** Reads Curry programs, and policies, which are written in Curry's syntax. */
import { basename } from "node:path";
import { lowerProgram } from "../../curry/lowering/program.js";
import { isCurryFile } from "../../model/notation/literate.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { parsePolicy } from "../../model/policies/read.js";
import { InputError } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { filesIn, readText } from "./text.js";

export async function readProgram(file: string, signal?: AbortSignal): Promise<SourceFile> {
  return { file, text: await readText(file, INPUT_LIMITS.programBytes, signal) };
}

/** The programs in a directory. Each is lowered once here, so that a bad one is refused before any search begins. */
export async function readPrograms(directory: string, signal?: AbortSignal): Promise<SourceFile[]> {
  // Curry systems keep their caches in a directory named ".curry".
  const files = filesIn(directory, "").filter((file) => isCurryFile(file) && basename(file) !== ".curry");
  const programs: SourceFile[] = [];
  for (const file of files) programs.push(await readProgram(file, signal));
  if (programs.length === 0) throw new InputError(`${directory}: there is no .curry file here, and no .lcurry file`);
  for (const { file, text } of programs) lowerProgram(text, file);
  return programs;
}

/** A bad policy is refused here, before any search begins. */
export async function readPolicy(file: string, signal?: AbortSignal): Promise<SourceFile> {
  const source = await readProgram(file, signal);
  parsePolicy(source);
  return source;
}
