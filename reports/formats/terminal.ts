import { caseLines } from "../case-text.js";
import { coverageOf } from "../coverage.js";
import { explanationOf } from "../explanation.js";
import {
  casesOf,
  claimsOutsideGrids,
  doubtAbout,
  gridBounds,
  gridsOf,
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
import { precisionText } from "../precision.js";
import type { Claim, Counterexample, Report, Verdict } from "../report.js";

export interface TextOptions {
  saved?: Saved;
  colour?: boolean;
}

const WIDTH = 110;
const COLOURS: Record<Verdict, number> = { proved: 36, holds: 32, refuted: 31, inconclusive: 33 };

export function formatText(report: Report, { saved = new Map(), colour = false }: TextOptions = {}): string {
  const sections = [
    [headlineOf(report)],
    report.values ?? [],
    ...gridsOf(report).map(({ title, starts, rows }) => [
      ...columns([
        [title, ...starts.map((start) => `${start} starts`)],
        ...rows.map((row) => [`  ${subjectOf(row[0])}`, ...row.map(cell)]),
      ]),
      ...wrapped(gridBounds(rows), "  "),
    ]),
    claimsOutsideGrids(report).flatMap((claim) => claimLines(report, claim)),
    ...casesOf(report).map(({ counterexample, verdict }) => caseText(report, counterexample, verdict, saved)),
    searchLines(report),
    remarks(report),
  ];
  const text = printable(
    `${sections
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n")}\n`,
  );
  return colour ? coloured(text) : text;
}

function cell(claim: Claim): string {
  return `${MARKS[claim.verdict]} ${verdictText(claim)}`;
}

function claimLines(report: Report, claim: Claim): string[] {
  const subject = !report.engine && claim.engine ? `, for ${subjectOf(claim)}` : "";
  const kinds =
    claim.kinds && (claim.method === "symbolic" || claim.kinds.length > 1) ? claim.kinds.join(", ") : undefined;
  const detail = report.problems.includes(claim.detail ?? "") ? undefined : claim.detail;
  return [
    `${MARKS[claim.verdict]} ${claim.title}${subject}   ${verdictText(claim)}`,
    ...[claim.bounds, kinds, detail].flatMap((line) => (line ? wrapped(line, "    ") : [])),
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
  return [
    `${verdict === "flaky" ? MARKS.inconclusive : MARKS.refuted} ${caseHeading(report, counterexample)}   ${standingOf(counterexample, verdict)} · ${explanation.headline}`,
    "",
    ...lines.map((line) => line && `    ${line}`),
  ];
}

function searchLines(report: Report): string[] {
  const { reached, missed } = situationsOf(report);
  const { command, checked, precision, unchecked = [] } = report;
  if (!["check", "merge", "audit"].includes(command))
    return precision ? listed("precision", [precisionText(precision)]) : [];
  if (checked.rewrite + checked.bubble === 0) return [];
  return [
    ...coverageOf(report).flatMap(([name, items]) => listed(name, items)),
    ...listed(
      "reached",
      reached.map(([name, count]) => `${name} ${grouped(count)}`),
    ),
    ...listed("not reached", missed),
    ...unchecked.flatMap((cases) => listed("not checked", [cases])),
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

function columns(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  return rows.map((row) =>
    row
      .map((text, i) => text.padEnd(widths[i]))
      .join("   ")
      .trimEnd(),
  );
}

function fill(items: readonly string[], separator: string, width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + separator.length + item.length <= width)
      lines[lines.length - 1] += separator + item;
    else lines.push(item);
  }
  return lines;
}

function wrapped(text: string, indent: string): string[] {
  return fill(text.split(" "), " ", WIDTH - indent.length).map((line) => indent + line);
}

function listed(name: string, items: readonly string[]): string[] {
  return fill(items, " · ", WIDTH - 12).map((line, i) => `${(i === 0 ? name : "").padEnd(11)} ${line}`);
}

/** Colours a mark at the start of a line or of a column, and the verdict in a column. */
function coloured(text: string): string {
  return text.replace(/(?<=^|\S {3,})([∎✓✗?])(?: (?:holds|refuted|inconclusive))?(?= |$)/gm, (found, mark) => {
    const verdict = (Object.keys(MARKS) as Verdict[]).find((each) => MARKS[each] === mark) ?? "inconclusive";
    return `\x1b[1;${COLOURS[verdict]}m${found}\x1b[0m`;
  });
}
