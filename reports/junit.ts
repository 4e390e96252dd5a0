/** A report as JUnit XML: one test for each claim. Inconclusive is an error, never a skip, so CI cannot take it for a pass. */
import type { Claim, Report } from "../runner/result.js";
import { type Markup, markup } from "./markup.js";
import { caseText } from "./terminal.js";
import { casesOf, headlineOf, type Saved, subjectOf, verdictText } from "./words.js";

export function formatJunit(report: Report, saved: Saved): string {
  const claims: Claim[] =
    report.claims.length > 0 ? report.claims : [{ id: "run", title: "run", verdict: report.verdict, bounds: "" }];
  const count = (verdict: string): number => claims.filter((claim) => claim.verdict === verdict).length;
  const totals = markup`tests="${claims.length}" failures="${count("refuted")}" errors="${count("inconclusive")}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="bubblecheck" ${totals}>
  <testsuite name="${headlineOf(report)}" ${totals} skipped="0">
${claims.map((claim) => testCase(report, claim, saved))}  </testsuite>
</testsuites>
`.text;
}

function testCase(report: Report, claim: Claim, saved: Saved): Markup {
  const { title, verdict, bounds, detail, kinds, start, method } = claim;
  const name = [title, subjectOf(claim), start && `${start} starts`, report.command === "audit" && method]
    .filter(Boolean)
    .join(" · ");
  const cases = casesOf(report)
    .filter((each) => (verdict === "refuted" ? kinds?.includes(each.counterexample.kind) : each.verdict === "flaky"))
    .map((each) => caseText(report, each.counterexample, each.verdict, saved).join("\n"));
  const message = detail ?? kinds?.join(", ") ?? report.problems[0] ?? verdict;
  return markup`    <testcase classname="bubblecheck.${report.command}" name="${name}">
${verdict === "refuted" && markup`      <failure type="refuted" message="${message}">${cases.join("\n\n")}</failure>\n`}${
  verdict === "inconclusive" &&
  markup`      <error type="inconclusive" message="${message}">${[...report.problems, ...cases].join("\n\n")}</error>\n`
}      <system-out>${verdictText(claim)}; ${bounds}</system-out>
    </testcase>
`;
}
