/** A Curry program as a run to walk through, on the engine that the user picks. */
import { lowerProgram } from "../../curry/lowering/program.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { DEFAULT_MAX_STEPS } from "../../support/limits.js";
import { plural } from "../../support/text.js";
import type { Driver } from "../drivers/driver.js";
import { foundBy } from "../run/finding.js";
import { type Checked, harnessFor } from "../run/harness.js";
import { ProgramRun } from "../run/program-run.js";
import { cutIfLong, type FileRun, Walk } from "./walk.js";

const LISTED_VALUES = 20;

export function programRun(source: SourceFile): FileRun {
  const lowered = lowerProgram(source.text, source.file);
  const walk = async (driver: Driver): Promise<Walk> => {
    const walk = new Walk();
    const sourceOf = ({ outcome }: Checked): string => (outcome ? run.source : "as loaded into the engine");
    const harness = harnessFor(driver, walk.setting(sourceOf));
    const run: ProgramRun = new ProgramRun(harness, { ...source, lowered }, { maxSteps: DEFAULT_MAX_STEPS }, () =>
      foundBy("program"),
    );
    await cutIfLong(walk, run.run());
    walk.remarks.push(...new Set(run.problems), valuesText([...run.values], run.ending === "finished"));
    return walk;
  };
  return { title: source.file, walk };
}

function valuesText(values: readonly string[], areAll: boolean): string {
  if (values.length === 0) return areAll ? "the program has no value" : "no value was reached";
  const listed = values.length > LISTED_VALUES ? [...values.slice(0, LISTED_VALUES), "…"] : values;
  return `${plural(values.length, "value")}${areAll ? "" : " so far"}: ${listed.join(", ")}`;
}
