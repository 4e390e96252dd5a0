/** A report as JUnit XML: one test for each claim. Inconclusive is an error, never a skip, so CI cannot take it for a pass. */

import { numbered } from "../../support/text.js";
import { type Markup, markup } from "../markup.js";
import type { SavedPaths } from "../replay-command.js";
import type { Claim, Report } from "../report.js";
import { casesOf, engineText, headlineOf, verdictText } from "../wording.js";
import { caseText } from "./terminal.js";

/** Claims are checked together, so each is given an equal share of the `seconds` that the command took. */
export function formatJunit(report: Report, saved: SavedPaths, seconds = 0): string {
  const claims: Claim[] =
    report.claims.length > 0 ? report.claims : [{ id: "run", title: "run", verdict: report.verdict, bounds: "" }];
  const names = numbered(claims.map((claim) => nameOf(report, claim)));
  const count = (verdict: string): number => claims.filter((claim) => claim.verdict === verdict).length;
  const totals = markup`tests="${claims.length}" failures="${count("refuted")}" errors="${count("inconclusive")}" time="${seconds.toFixed(3)}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="bubblecheck" ${totals}>
  <testsuite name="${headlineOf(report)}" ${totals} skipped="0">
${claims.map((claim, i) => testCase(report, claim, names[i], saved, seconds / claims.length))}  </testsuite>
</testsuites>
`.text;
}

/** CI systems know a test by its name, and gather those of all shards. */
function nameOf({ command, shard }: Report, claim: Claim): string {
  const { title, start, method } = claim;
  const part = shard && `shard ${shard.index}/${shard.count}`;
  return [title, engineText(claim), start && `${start} starts`, command === "audit" && method, part]
    .filter(Boolean)
    .join(" · ");
}

function testCase(report: Report, claim: Claim, name: string, saved: SavedPaths, seconds: number): Markup {
  const { verdict, bounds, detail, kinds } = claim;
  const shown = verdict === "refuted" ? casesOf(report).filter(({ kind }) => kinds?.includes(kind)) : report.flaky;
  const cases = shown.map((each) => caseText(report, each, saved).join("\n"));
  const message = detail ?? kinds?.join(", ") ?? report.problems[0] ?? verdict;
  return markup`    <testcase classname="bubblecheck.${report.command}" name="${name}" time="${seconds.toFixed(3)}">
${verdict === "refuted" && markup`      <failure type="refuted" message="${message}">${cases.join("\n\n")}</failure>\n`}${
  verdict === "inconclusive" &&
  markup`      <error type="inconclusive" message="${message}">${[...report.problems, ...cases].join("\n\n")}</error>\n`
}      <system-out>${verdictText(claim)}; ${bounds}</system-out>
    </testcase>
`;
}
