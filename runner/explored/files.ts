/** Which kind of file the explorer was given, and the runs in it. */
import { isCurryFile } from "../../model/notation/literate.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { InputError, within } from "../../support/errors.js";
import { parseJson } from "../../support/json.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { refuseNewer, tooLong } from "../files/text.js";
import { linesOf } from "../files/traces.js";
import { programRun } from "./program.js";
import { recordedWalk } from "./recorded.js";
import { savedRuns } from "./saved.js";
import type { FileRun } from "./walk.js";

/** The most bytes that the explorer reads of a file with this name. */
export function mostBytesOf(file: string): number {
  return isCurryFile(file) ? INPUT_LIMITS.programBytes : INPUT_LIMITS.exploredBytes;
}

export function refuseIfLarge(file: string, bytes: number): void {
  if (bytes > mostBytesOf(file)) throw new InputError(`${file}: ${tooLong("the file", mostBytesOf(file))}`);
}

export function runsIn(source: SourceFile): FileRun[] {
  const { file, text } = source;
  refuseIfLarge(file, text.length);
  if (isCurryFile(file)) return [programRun(source)];
  const saved = wholeValueOf(text);
  if ("steps" in saved || "counterexamples" in saved) return within(file, () => savedRuns(refuseNewer(saved), file));
  const lines = text.split(/\r\n?|\n/).map((line, i) => ({ text: line, number: i + 1 }));
  return [{ title: file, recorder: "the trace", walk: () => recordedWalk(linesOf(file, lines), file) }];
}

/** The fields of a file that is one JSON value. Any other is taken for a trace, whose reader words the complaint. */
function wholeValueOf(text: string): object {
  try {
    return Object(parseJson(text));
  } catch {
    return {};
  }
}
