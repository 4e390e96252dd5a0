import { answersOf, claimsOutsideGrids, PROGRAM_CLAIMS } from "../audit.js";
import { caseLines } from "../case-text.js";
import { smallestFirst } from "../counts.js";
import { coverageOf } from "../coverage.js";
import { explanationOf } from "../explanation.js";
import {
  casesOf,
  doubtAbout,
  grouped,
  headlineOf,
  MARKS,
  notesOf,
  printable,
  replayCommand,
  type Saved,
  situationsOf,
  standingOf,
  subjectOf,
  verdictText,
} from "../labels.js";
import { fill, wrapped } from "../lines.js";
import { precisionText } from "../precision.js";
import type { Claim, Counterexample, Report, Verdict } from "../report.js";

export interface TextOptions {
  saved?: Saved;
  colour?: boolean;
}

const WIDTH = 110;
const TOLD_CASES = 3;
const COLOURS: Record<Verdict, number> = { proved: 36, holds: 32, refuted: 31, inconclusive: 33 };

export function formatText(report: Report, { saved = new Map(), colour = false }: TextOptions = {}): string {
  const body = report.command === "audit" ? auditSections(report, saved) : plainSections(report, saved);
  const sections = [[headlineOf(report)], ...body, remarks(report)];
  const text = printable(
    `${sections
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n")}\n`,
  );
  return colour ? coloured(text) : text;
}

function plainSections(report: Report, saved: Saved): string[][] {
  return [
    report.values ?? [],
    report.claims.flatMap((claim) => claimLines(report, claim)),
    ...caseSections(report, saved),
    searchLines(report),
  ];
}

/** One bug may show as many kinds of fault. So of a search, the smallest few are told, and the others named. */
function caseSections(report: Report, saved: Saved): string[][] {
  const cases = casesOf(report);
  const isSearch = report.command === "check" || report.command === "merge";
  const told = [report.counterexamples, report.flaky].flatMap(smallestFirst).slice(0, TOLD_CASES);
  const named = cases.filter(({ counterexample }) => isSearch && !told.includes(counterexample));
  const nameOf = ({ counterexample, verdict }: (typeof cases)[number]): string => {
    const file = saved.get(counterexample);
    return `${caseTitle(report, counterexample, verdict)}${file === undefined ? "" : ` · ${file}`}`;
  };
  return [
    ...cases
      .filter((each) => !named.includes(each))
      .map(({ counterexample, verdict }) => caseText(report, counterexample, verdict, saved)),
    named.map(nameOf),
  ];
}

/** The answer, the faults and the costs. The rest is on the page, unless it could not be settled. */
function auditSections(report: Report, saved: Saved): string[][] {
  const answers = answersOf(report);
  const width = Math.max(0, ...answers.map(({ title }) => title.length));
  const others = claimsOutsideGrids(report).filter(({ id }) => !id.startsWith("proposition"));
  return [
    answers.map(
      (claim) =>
        `${MARKS[claim.verdict]} ${claim.title.padEnd(width)}   ${verdictText(claim)}${claim.detail ? `: ${claim.detail}` : ""}`,
    ),
    ...casesOf(report)
      .filter(({ counterexample }) => !counterexample.reading)
      .map(({ counterexample, verdict }) => caseText(report, counterexample, verdict, saved).filter(Boolean)),
    others
      .filter(({ id, verdict }) => PROGRAM_CLAIMS.includes(id) || verdict === "inconclusive")
      .flatMap((claim) => claimLines(report, claim)),
    (report.measurements ?? []).flatMap(({ id, paper, finding }) =>
      paper
        ? [...listed(id, `the paper: ${paper}`.split(" "), " "), ...listed("", `measured: ${finding}`.split(" "), " ")]
        : [],
    ),
    wrapped(
      "The costs are measured on our engines and programs. The page says how, and has the other readings and starts, the definitions and the lemmas.",
      WIDTH,
    ),
  ];
}

function claimLines(report: Report, claim: Claim): string[] {
  const subject = !report.engine && claim.engine ? `, for ${subjectOf(claim)}` : "";
  const kinds =
    claim.kinds && (claim.method === "symbolic" || claim.kinds.length > 1) ? claim.kinds.join(", ") : undefined;
  const detail = report.problems.includes(claim.detail ?? "") ? undefined : claim.detail;
  return [
    `${MARKS[claim.verdict]} ${claim.title}${subject}   ${verdictText(claim)}`,
    ...[claim.bounds, kinds, detail]
      .flatMap((line) => (line ? wrapped(line, WIDTH - 4) : []))
      .map((line) => `    ${line}`),
  ];
}

export function caseHeading(report: Report, { kind, reading }: Counterexample): string {
  const claim = report.claims.find(({ kinds, id }) => kinds?.includes(kind) && /^(proposition|precision)/.test(id));
  return `${claim?.title ?? "Counterexample"}${reading ? `, reading "${reading}"` : ""}`;
}

export function caseText(
  report: Report,
  counterexample: Counterexample,
  verdict: "refuted" | "flaky",
  saved: Saved,
): string[] {
  const explanation = explanationOf(counterexample);
  const lines = caseLines(counterexample, explanation, replayCommand(counterexample, saved));
  if (verdict === "flaky") lines.push(doubtAbout(counterexample));
  return [caseTitle(report, counterexample, verdict), "", ...lines.map((line) => line && `    ${line}`)];
}

function caseTitle(report: Report, counterexample: Counterexample, verdict: "refuted" | "flaky"): string {
  const mark = verdict === "flaky" ? MARKS.inconclusive : MARKS.refuted;
  const { headline } = explanationOf(counterexample);
  return `${mark} ${caseHeading(report, counterexample)}   ${standingOf(counterexample, verdict)} · ${headline}`;
}

function searchLines(report: Report): string[] {
  const { reached, missed } = situationsOf(report);
  const { command, checked, precision, unchecked = [] } = report;
  const notChecked = unchecked.flatMap((cases) => listed("not checked", cases.split(" "), " "));
  if (!["check", "merge"].includes(command))
    return [...listed("precision", precision ? [precisionText(precision)] : []), ...notChecked];
  if (checked.rewrite + checked.bubble === 0 && reached.length === 0) return [];
  return [
    ...coverageOf(report).flatMap(([name, items]) => listed(name, items)),
    ...listed(
      report.generated ? "goals reach" : "reached",
      reached.map(([name, count]) => `${name} ${grouped(count)}`),
    ),
    ...listed("not reached", missed),
    ...notChecked,
  ];
}

function remarks(report: Report): string[] {
  const { problems, verdict } = report;
  const prefix = verdict === "inconclusive" ? "inconclusive" : "not finished";
  return [
    ...notesOf(report).map((note) => `note: ${note}`),
    ...problems.map((problem) => `${prefix}: ${problem.replaceAll("\n", "\n    ")}`),
  ];
}

function listed(name: string, items: readonly string[], separator = " · "): string[] {
  return fill(items, separator, WIDTH - 12).map((line, i) => `${(i === 0 ? name : "").padEnd(11)} ${line}`);
}

/** Colours the mark at the start of a line. */
function coloured(text: string): string {
  return text.replace(/^[∎✓✗?](?= )/gm, (mark) => {
    const verdict = (Object.keys(MARKS) as Verdict[]).find((each) => MARKS[each] === mark) ?? "inconclusive";
    return `\x1b[1;${COLOURS[verdict]}m${mark}\x1b[0m`;
  });
}
