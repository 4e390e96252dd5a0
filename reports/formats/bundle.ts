/** Everything that `--out` holds for a report, as paths and their text. */
import { messageOf } from "../../support/errors.js";
import { generatedModuleIn, moduleFile, moduleFileName } from "../curry-module.js";
import { explanationOf } from "../explanation.js";
import { type Exhibit, picturePath } from "../html/cases.js";
import { formatPage } from "../html/page.js";
import { type DrawnState, drawStates } from "../html/states.js";
import { type Picture, picturesOf } from "../pictures/pictures.js";
import { replayCommand, type SavedPaths } from "../replay-command.js";
import type { Counterexample, Report } from "../report.js";
import { casesOf } from "../wording.js";
import { formatJson } from "./json.js";
import { formatJunit } from "./junit.js";
import { formatMarkdown } from "./markdown.js";
import { caseHeading } from "./terminal.js";

export const SUMMARY_FILES = ["report.json", "index.html", "junit.xml", "summary.md"];

/**
 * `stems` names each case's files, and `saved` is where its JSON will be, as seen from the working directory. A case
 * that cannot be drawn is shown without pictures, and the report that comes back says so.
 */
export async function bundleOf(
  result: Report,
  stems: ReadonlyMap<Counterexample, string>,
  saved: SavedPaths,
  seconds?: number,
): Promise<{ report: Report; files: Map<string, string> }> {
  const files = new Map<string, string>();
  const exhibits: Exhibit[] = [];
  const notes = [...result.notes];
  const addPicture = (stem: string, picture: Picture): void => {
    for (const extension of ["svg", "dot"] as const)
      files.set(picturePath(stem, picture, extension), picture[extension]);
  };
  const undrawn = (what: string, error: unknown): [] => {
    notes.push(`${what} could not be drawn: ${messageOf(error).trim()}`);
    return [];
  };
  for (const counterexample of casesOf(result)) {
    const stem = stems.get(counterexample) ?? counterexample.kind;
    const explanation = explanationOf(counterexample);
    const pictures = await picturesOf(counterexample, explanation).catch((error) => undrawn(stem, error));
    const json = formatJson({ format: result.format, tool: result.tool, ...counterexample });
    files.set(`${stem}.json`, json);
    const module = generatedModuleIn(counterexample);
    if (module !== undefined) files.set(moduleFileName(stem), moduleFile(counterexample, module));
    for (const picture of pictures.flat()) addPicture(stem, picture);
    const [heading, replay] = [caseHeading(result, counterexample), replayCommand(counterexample, saved)];
    const isFlaky = result.flaky.includes(counterexample);
    exhibits.push({ counterexample, isFlaky, stem, heading, explanation, pictures, json, replay });
  }
  const states = await drawStates(result.engineRuns ?? []).catch((error) => undrawn("the states", error));
  for (const { stem, picture } of states.flat()) addPicture(stem, picture);
  const report = { ...result, notes };
  return { report, files: new Map([...files, ...summariesOf(report, { exhibits, states, saved, seconds })]) };
}

interface Extras {
  exhibits?: readonly Exhibit[];
  states?: readonly DrawnState[][];
  saved?: SavedPaths;
  seconds?: number;
}

export function summariesOf(
  report: Report,
  { exhibits = [], states = [], saved = new Map(), seconds }: Extras = {},
): Map<string, string> {
  return new Map([
    ["report.json", formatJson(report)],
    ["junit.xml", formatJunit(report, saved, seconds)],
    ["summary.md", formatMarkdown(report, saved)],
    ["index.html", formatPage(report, exhibits, states)],
  ]);
}
