/** A report for a terminal: a few lines for a pass, and a screen for each finding. The page has the rest. */

import { plural, printable, wrapped } from "../../support/text.js";
import { answersOf, claimsOutsideGrids, PROGRAM_CLAIMS } from "../audit.js";
import { caseLines } from "../case-text.js";
import { smallestFirst } from "../counts.js";
import { reachText } from "../coverage.js";
import { explanationOf } from "../explanation.js";
import { precisionText } from "../precision.js";
import { replayCommand, type SavedPaths } from "../replay-command.js";
import type { Claim, Counterexample, Report, Verdict } from "../report.js";
import { runSections } from "../states/text.js";
import { PROPOSITIONS, shortProfiles } from "../verdict.js";
import {
  casesOf,
  doubtAbout,
  engineText,
  headlineOf,
  MARKS,
  notesOf,
  situationsPlace,
  splitSituations,
  standingOf,
  verdictText,
} from "../wording.js";

interface TextOptions {
  saved?: SavedPaths;
  colour?: boolean;
}

const WIDTH = 110;
const TOLD_CASES = 3;
/** A search that passes has its figures only if they fit in so many lines. */
const PASS_LINES = 13;
const COLOURS: Record<Verdict, number> = { proved: 36, holds: 32, refuted: 31, inconclusive: 33 };

export function formatText(report: Report, { saved = new Map(), colour = false }: TextOptions = {}): string {
  const head = [[headlineOf(report)], ...(report.command === "audit" ? auditSections : plainSections)(report, saved)];
  const isPass = isSearch(report) && report.verdict === "holds";
  const room = isPass ? PASS_LINES - joinedSections(head).length - 1 : Number.POSITIVE_INFINITY;
  const text = printable(`${joinedSections([...head, closingLines(report, room)]).join("\n")}\n`);
  return colour ? coloured(text) : text;
}

/** The lines of the sections that have any, with a blank one between sections. */
function joinedSections(sections: readonly string[][]): string[] {
  return sections.filter((lines) => lines.length > 0).flatMap((lines, i) => (i > 0 ? ["", ...lines] : lines));
}

function isSearch({ command }: Report): boolean {
  return command === "check" || command === "merge";
}

function plainSections(report: Report, saved: SavedPaths): string[][] {
  return [
    report.values ?? [],
    report.claims.flatMap((claim) => claimLines(report, claim)),
    ...runSections(report.engineRuns ?? []),
    ...caseSections(report, saved),
  ];
}

/** One bug may show as many kinds of fault. So of a search, the smallest few are told, and the others named. */
function caseSections(report: Report, saved: SavedPaths): string[][] {
  // The states of `step` show a wrong dominator already.
  const isShown = (each: Counterexample): boolean =>
    report.engineRuns !== undefined && each.property === "dominators" && !report.flaky.includes(each);
  const cases = casesOf(report).filter((each) => !isShown(each));
  const told = [report.counterexamples, report.flaky].flatMap(smallestFirst).slice(0, TOLD_CASES);
  const isTold = (each: Counterexample): boolean => !isSearch(report) || told.includes(each);
  const nameOf = (each: Counterexample): string =>
    [caseTitle(report, each), saved.get(each)].filter(Boolean).join(" · ");
  return [
    ...cases.filter(isTold).map((each) => caseText(report, each, saved)),
    cases.filter((each) => !isTold(each)).map(nameOf),
  ];
}

/** The answer, the faults and the costs. The rest is on the page, unless it could not be settled. */
function auditSections(report: Report, saved: SavedPaths): string[][] {
  const answers = answersOf(report);
  const width = Math.max(0, ...answers.map(({ title }) => title.length));
  const others = claimsOutsideGrids(report).filter(({ id }) => !id.startsWith("proposition"));
  return [
    answers.map(
      (claim) =>
        `${MARKS[claim.verdict]} ${claim.title.padEnd(width)}   ${verdictText(claim)}${claim.detail ? `: ${claim.detail}` : ""}`,
    ),
    ...casesOf(report)
      .filter(({ reading }) => !reading)
      .map((each) => caseText(report, each, saved).filter(Boolean)),
    others
      .filter(({ id, verdict }) => PROGRAM_CLAIMS.includes(id) || verdict === "inconclusive")
      .flatMap((claim) => claimLines(report, claim)),
    (report.measurements ?? []).flatMap(({ id, paper, finding }) =>
      paper ? [...row(id, `the paper: ${paper}`), ...row("", `measured: ${finding}`)] : [],
    ),
    wrapped(
      "The costs are measured on our engines and programs. The page says how, and has the other readings and starts, the definitions and the lemmas.",
      WIDTH,
    ),
  ];
}

function claimLines(report: Report, claim: Claim): string[] {
  const subject = !report.engine && claim.engine ? `, for ${engineText(claim)}` : "";
  const kinds =
    claim.kinds && (claim.method === "symbolic" || claim.kinds.length > 1) ? claim.kinds.join(", ") : undefined;
  const detail = report.problems.includes(claim.detail ?? "") ? undefined : claim.detail;
  const isSummarised = report.summary !== undefined && Object.values(PROPOSITIONS).some(({ id }) => id === claim.id);
  return [
    `${MARKS[claim.verdict]} ${claim.title}${subject}   ${verdictText(claim)}`,
    ...[!isSummarised && claim.bounds, kinds, detail]
      .flatMap((line) => (line ? wrapped(line, WIDTH - 4) : []))
      .map((line) => `    ${line}`),
  ];
}

export function caseHeading(report: Report, { kind, reading }: Counterexample): string {
  const claim = report.claims.find(({ kinds, id }) => kinds?.includes(kind) && /^(proposition|precision)/.test(id));
  return `${claim?.title ?? "Counterexample"}${reading ? `, reading "${reading}"` : ""}`;
}

export function caseText(report: Report, counterexample: Counterexample, saved: SavedPaths): string[] {
  const explanation = explanationOf(counterexample);
  const lines = caseLines(counterexample, explanation, replayCommand(counterexample, saved));
  if (report.flaky.includes(counterexample)) lines.push(doubtAbout(counterexample));
  return [caseTitle(report, counterexample), "", ...lines.map((line) => line && `    ${line}`)];
}

function caseTitle(report: Report, counterexample: Counterexample): string {
  const { mark, word } = standingOf(counterexample, report.flaky.includes(counterexample));
  const { headline } = explanationOf(counterexample);
  return `${mark} ${caseHeading(report, counterexample)}   ${word} · ${headline}`;
}

/** What was checked, and all that was not. The figures are extras, and are printed only if they fit into `room` too. */
function closingLines(report: Report, room: number): string[] {
  const { summary, checked, unchecked = [], problems, verdict, claims } = report;
  const hasSteps = checked.rewrite + checked.bubble > 0;
  const hasFallenShort = claims.some(({ shortfall }) => shortfall === "reach");
  const prefix = verdict === "inconclusive" ? "inconclusive" : "not finished";
  const remarks = [
    ...(summary !== undefined && hasSteps ? row("checked", summary) : []),
    ...(hasFallenShort ? row("fell short", shortProfiles(report).map(reachText).join("; ")) : []),
    ...(summary === undefined || hasSteps ? unchecked.flatMap((cases) => row("not checked", cases)) : []),
    ...notesOf(report).flatMap((note) => `note: ${note}`.split("\n")),
    ...problems.flatMap((problem) => `${prefix}: ${problem.replaceAll("\n", "\n    ")}`.split("\n")),
  ];
  return [...remarks, ...figuresOf(report).slice(0, Math.max(0, room - remarks.length))];
}

/** A line on the situations that a search missed, and one on precision, unless a claim has told that already. */
function figuresOf(report: Report): string[] {
  const { precision, claims, verdict } = report;
  const { reached, missed } = splitSituations(report);
  const hasMissed = isSearch(report) && verdict === "holds" && missed.length > 0;
  const situations = `${missed.length} of ${plural(reached.length + missed.length, "situation")}${situationsPlace(report)}`;
  return [
    ...(hasMissed ? row("not reached", `${situations}, such as ${missed[0]}`) : []),
    ...(precision && !claims.some(({ id }) => id === "precision") ? row("precision", precisionText(precision)) : []),
  ];
}

/** A name in the margin, and its text wrapped beside it. */
function row(name: string, text: string): string[] {
  return wrapped(text, WIDTH - 12).map((line, i) => `${(i === 0 ? name : "").padEnd(11)} ${line}`);
}

/** Colours the mark at the start of a line. */
function coloured(text: string): string {
  return text.replace(/^[∎✓✗?](?= )/gm, (mark) => {
    const verdict = (Object.keys(MARKS) as Verdict[]).find((each) => MARKS[each] === mark) ?? "inconclusive";
    return `\x1b[1;${COLOURS[verdict]}m${mark}\x1b[0m`;
  });
}
