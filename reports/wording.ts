/** The wording that all the formats of a report share. */
import type { Feature } from "../model/formats/capabilities.js";
import { plural } from "../support/text.js";
import type { Claim, Counterexample, Report, Verdict } from "./report.js";

export const MARKS: Record<Verdict, string> = { proved: "∎", holds: "✓", refuted: "✗", inconclusive: "?" };

/** Why a fault of `paper` on a step that needs a feature refutes none of the paper's claims. */
export const OUTSIDE_THE_PAPER: Record<Feature, string> = {
  cycles: "the paper does not spell out a step on a cycle, so this is no counterexample to its claims",
  "choice-rules": "the paper excludes rewrites of ?, so this is no counterexample to its claims",
};

/** The verdict in words. A pass always says how far it goes, as in "holds up to 4 nodes". */
export function verdictText({ verdict, nodes, shortfall, quick }: Claim, bareHolds = "holds"): string {
  if (verdict === "proved") return "proved for all sizes";
  const holds = `${nodes ? `holds up to ${plural(nodes, "node")}` : bareHolds}${quick ? ", in a quick search" : ""}`;
  const text = verdict === "holds" ? holds : verdict;
  if (shortfall === "proof") return `not proved; ${text}`;
  return shortfall === "reach" && verdict === "holds" ? `${text}, but the reach fell short` : text;
}

/** The verdict of a whole report. A pass is worded as its weakest claim is. */
export function overallText({ verdict, claims, command }: Report): string {
  const weakest = claims.find(({ shortfall, quick }) => (shortfall ?? quick) && command !== "audit");
  return weakest && verdict === "holds" ? verdictText({ ...weakest, nodes: undefined }) : verdict;
}

/** As in 'paper, reading "unshared"'. */
export function engineText({ engine, reading }: Pick<Claim, "engine" | "reading">): string {
  return `${engine ?? ""}${reading ? `, reading "${reading}"` : ""}`;
}

export function headlineOf({ command, engine, shard }: Report): string {
  const subject = [engine?.name, engine?.version].join(" ").trim();
  const part = shard && `shard ${shard.index}/${shard.count}`;
  return [`bubblecheck ${command}`, subject, part].filter(Boolean).join(" · ");
}

/** Every case that a report can show: its counterexamples, and the failures that were not confirmed. */
export function casesOf({ counterexamples, otherReadings = [], flaky }: Report): Counterexample[] {
  return [...counterexamples, ...otherReadings, ...flaky];
}

/** The mark and the word beside a case. */
export function standingOf({ untried }: Counterexample, isFlaky: boolean): { mark: string; word: string } {
  if (!isFlaky) return { mark: MARKS.refuted, word: "refuted" };
  return { mark: MARKS.inconclusive, word: untried === undefined ? "flaky" : "not confirmed" };
}

/** Why a failure is not a counterexample. */
export function doubtAbout({ untried }: Counterexample): string {
  const cause = untried?.split("\n", 1)[0];
  return `This happened once, ${cause ? `and could not be tried again: ${cause}` : "but not again on a fresh engine"}.`;
}

/** The notes of a report, and those that follow from its folder and from the clauses of a user's policy. */
export function notesOf({ notes, engine, clauses = [], leftovers = [] }: Report): string[] {
  const names = `${leftovers.slice(0, 5).join(", ")}${leftovers.length > 5 ? ", …" : ""}`;
  const left = `the folder also holds ${plural(leftovers.length, "file")} from earlier runs, which this report does not cover: ${names}`;
  const isBuiltIn = engine?.flags[0] === "--engine";
  const idle = clauses
    .filter(({ fired }) => !fired && !isBuiltIn)
    .map((clause) => `this clause never fired on the cases that were run: ${clauseText(clause)}`);
  return [...notes, ...idle, ...(leftovers.length > 0 ? [left] : [])];
}

export function clauseText({ file, line, text }: NonNullable<Counterexample["clause"]>): string {
  return `${file}:${line}: ${text}`;
}

/** What follows the word "situations", if they are not those of the report's own subject. */
export function situationsPlace({ situationsOn }: Report): string {
  return situationsOn === undefined ? "" : ` on bubblecheck's own engine ${situationsOn}`;
}

export function splitSituations({ situations }: Report): { reached: [string, number][]; missed: string[] } {
  const entries = Object.entries(situations);
  return {
    reached: entries.filter(([, count]) => count > 0),
    missed: entries.filter(([, count]) => count === 0).map(([name]) => name),
  };
}
