/** Wording that all the formats share. */
import { plural } from "../support/text.js";
import type { Claim, Counterexample, Report, Verdict } from "./report.js";

export const MARKS: Record<Verdict, string> = { proved: "∎", holds: "✓", refuted: "✗", inconclusive: "?" };

/** Where each counterexample was saved, if it was. */
export type SavedPaths = ReadonlyMap<Counterexample, string>;

/** A pass never stands without its reach. */
export function verdictText({ verdict, nodes, shortfall }: Claim, bareHolds = "holds"): string {
  if (verdict === "proved") return "proved for all sizes";
  const text = verdict !== "holds" ? verdict : nodes ? `holds up to ${plural(nodes, "node")}` : bareHolds;
  if (shortfall === "proof") return `not proved; ${text}`;
  return shortfall === "reach" && verdict === "holds" ? `${text}, but the reach fell short` : text;
}

/** The verdict of a whole report. A pass is worded as its weakest claim is. */
export function overallText({ verdict, claims, command }: Report): string {
  const weakest = claims.find(({ shortfall }) => shortfall && command !== "audit");
  return weakest && verdict === "holds" ? verdictText({ ...weakest, nodes: undefined }) : verdict;
}

export function engineText({ engine, reading }: Pick<Claim, "engine" | "reading">): string {
  return `${engine ?? ""}${reading ? `, reading "${reading}"` : ""}`;
}

export function headlineOf({ command, engine, shard }: Report): string {
  return [
    `bubblecheck ${command}`,
    [engine?.name, engine?.version].join(" ").trim(),
    shard && `shard ${shard.index}/${shard.count}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** Every case that a report can show, each with what to call it. */
export function casesOf(report: Report): { counterexample: Counterexample; verdict: "refuted" | "flaky" }[] {
  return [
    ...[...report.counterexamples, ...(report.otherReadings ?? [])].map((counterexample) => ({
      counterexample,
      verdict: "refuted" as const,
    })),
    ...report.flaky.map((counterexample) => ({ counterexample, verdict: "flaky" as const })),
  ];
}

export function standingOf({ untried }: Counterexample, verdict: "refuted" | "flaky"): string {
  return untried === undefined ? verdict : "not confirmed";
}

/** Why a failure is not a counterexample. */
export function doubtAbout({ untried }: Counterexample): string {
  const cause = untried?.split("\n", 1)[0];
  return `This happened once, ${cause ? `and could not be tried again: ${cause}` : "but not again on a fresh engine"}.`;
}

export function notesOf({ notes, clauses = [], leftovers = [] }: Report): string[] {
  const names = `${leftovers.slice(0, 5).join(", ")}${leftovers.length > 5 ? ", …" : ""}`;
  const left = `the folder also holds ${plural(leftovers.length, "file")} from earlier runs, which this report does not cover: ${names}`;
  const idle = clauses
    .filter(({ fired }) => !fired)
    .map((clause) => `this clause never fired on the cases that were run: ${clauseText(clause)}`);
  return [...notes, ...idle, ...(leftovers.length > 0 ? [left] : [])];
}

export function clauseText({ file, line, text }: NonNullable<Counterexample["clause"]>): string {
  return `${file}:${line}: ${text}`;
}

export function splitSituations({ situations }: Report): { reached: [string, number][]; missed: string[] } {
  const entries = Object.entries(situations);
  return {
    reached: entries.filter(([, count]) => count > 0),
    missed: entries.filter(([, count]) => count === 0).map(([name]) => name),
  };
}

/** A command that shows the fault again, if there is a file to name in it. */
export function replayCommand(counterexample: Counterexample, saved: SavedPaths): string | undefined {
  const { found, engineFlags: flags = [] } = counterexample;
  if (found.source === "trace" && found.place) return command("verify", found.place.replace(/:\d+$/, ""));
  const file = saved.get(counterexample) ?? (found.source === "corpus" ? found.place : undefined);
  return file === undefined
    ? undefined
    : command("replay", file, ...(flags.length > 0 ? flags : ["--engine-module", "FILE"]));
}

function command(name: string, file: string, ...flags: string[]): string {
  return ["bubblecheck", name, /^-./.test(file) ? `./${file}` : file, ...flags].map(shellWord).join(" ");
}

/** `word` as the shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Control characters written out, so that a user's text can neither drive a terminal nor break XML. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

export function grouped(value: number | string): string {
  return typeof value === "number" ? value.toLocaleString("en-US") : value;
}

export function capitalised(text: string): string {
  return text.slice(0, 1).toUpperCase() + text.slice(1);
}
