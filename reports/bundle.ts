/** Everything that `--out` holds for a report, as paths and their text. */
import type { Counterexample, Report } from "../runner/result.js";
import { type Exhibit, picturePath } from "./html/cases.js";
import { formatPage } from "./html/page.js";
import { formatJson } from "./json.js";
import { formatJunit } from "./junit.js";
import { formatMarkdown } from "./markdown.js";
import { picturesOf } from "./pictures.js";
import { storyOf } from "./story.js";
import { caseHeading } from "./terminal.js";
import { casesOf, replayCommand, type Saved } from "./words.js";

export const SUMMARY_FILES = ["report.json", "index.html", "junit.xml", "summary.md"];

/** `stems` names each case's files, and `saved` is where its JSON will be, as seen from the working directory. */
export async function bundleOf(
  report: Report,
  stems: ReadonlyMap<Counterexample, string>,
  saved: Saved,
): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const exhibits: Exhibit[] = [];
  for (const { counterexample, verdict } of casesOf(report)) {
    const stem = stems.get(counterexample) ?? counterexample.kind;
    const story = storyOf(counterexample);
    const pictures = await picturesOf(counterexample, story);
    const json = formatJson({ format: report.format, tool: report.tool, ...counterexample });
    files.set(`${stem}.json`, json);
    for (const picture of pictures.flat()) {
      for (const extension of ["svg", "dot"] as const)
        files.set(picturePath(stem, picture, extension), picture[extension]);
    }
    const replay = replayCommand(counterexample, saved);
    exhibits.push({
      counterexample,
      verdict,
      stem,
      heading: caseHeading(report, counterexample),
      story,
      pictures,
      json,
      replay,
    });
  }
  return files
    .set("report.json", formatJson(report))
    .set("index.html", formatPage(report, exhibits))
    .set("junit.xml", formatJunit(report, saved))
    .set("summary.md", formatMarkdown(report, saved));
}
