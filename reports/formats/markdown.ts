/** A report as Markdown, for a pull request or a CI step's summary. */

import { grouped, printable } from "../../support/text.js";
import { caseLines } from "../case-text.js";
import { reachText } from "../coverage.js";
import { explanationOf } from "../explanation.js";
import { precisionText } from "../precision.js";
import { replayCommand, type SavedPaths } from "../replay-command.js";
import type { Report } from "../report.js";
import { runSections } from "../states/text.js";
import {
  casesOf,
  engineText,
  headlineOf,
  MARKS,
  notesOf,
  overallText,
  situationsPlace,
  splitSituations,
  verdictText,
} from "../wording.js";

/** Text that stays text, on one line. */
function plain(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*_[\]|~#!$]/g, "\\$&")
    .replace(/[<>&@]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function fenced(lines: readonly string[]): string {
  const text = lines.join("\n");
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}text\n${text}\n${fence}`;
}

function table(head: readonly string[], rows: readonly string[][]): string {
  return [head, head.map(() => "---"), ...rows.map((row) => row.map(plain))]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

export function formatMarkdown(report: Report, saved: SavedPaths): string {
  const { reached, missed } = splitSituations(report);
  const claims = report.claims.map((claim) => [
    claim.title,
    engineText(claim),
    `${MARKS[claim.verdict]} ${verdictText(claim)}`,
    [claim.bounds, claim.detail].filter(Boolean).join("; "),
  ]);
  const situations = [
    ...reached.map(([name, count]) => [name, grouped(count)]),
    ...missed.map((name) => [name, "not reached"]),
  ];
  const blocks = [
    `## ${plain(headlineOf(report))}: ${MARKS[report.verdict]} ${overallText(report)}`,
    table(["claim", "engine", "verdict", "bounds"], claims),
    ...(report.problems.length > 0 ? ["### Not finished", fenced(report.problems)] : []),
    ...(report.reach?.length ? [`Profiles: ${plain(report.reach.map(reachText).join("; "))}.`] : []),
    ...(report.precision ? [`Precision: ${plain(precisionText(report.precision))}.`] : []),
    ...(report.measurements ?? []).flatMap(({ title, paper, finding }) =>
      paper ? [`${plain(title)}. The paper: ${plain(paper)}. Measured: ${plain(finding)}.`] : [],
    ),
    ...(report.unchecked ?? []).map((cases) => `Not checked: ${plain(cases)}.`),
    ...notesOf(report).map((note) => `Note: ${plain(note)}.`),
    ...(report.values ? ["### Values", fenced(report.values)] : []),
    ...(report.engineRuns?.length ? ["### States", ...runSections(report.engineRuns).map(fenced)] : []),
    ...casesOf(report).flatMap((counterexample) => {
      const explanation = explanationOf(counterexample);
      const lines = caseLines(counterexample, explanation, replayCommand(counterexample, saved));
      const heading = report.flaky.includes(counterexample) ? "Not confirmed" : "Counterexample";
      return [`### ${heading}: ${plain(explanation.headline)}`, fenced(lines)];
    }),
    ...(reached.length > 0
      ? [
          `<details><summary>Situations reached${plain(situationsPlace(report))}</summary>`,
          table(["situation", "steps"], situations),
          "</details>",
        ]
      : []),
  ];
  return printable(`${blocks.join("\n\n")}\n`);
}
