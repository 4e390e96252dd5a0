/** One counterexample as plain text, meant to convince in five seconds. */
import { toFlat } from "../model/convert.js";
import { plural } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { spellLabel } from "../model/notation/phrase.js";
import { type Printed, printParts, printRule } from "../model/notation/print.js";
import type { Outcome } from "../model/step.js";
import { type Explanation, sharesLabel } from "./explanation.js";
import type { Counterexample } from "./report.js";

/** A larger graph is not worth reading as text. */
const PRINTED_NODES = 80;

export function printed(graph: FlatGraph): Printed {
  return graph.size <= PRINTED_NODES
    ? printParts(graph)
    : { body: `(a graph of ${plural(graph.size, "node")})`, locals: [] };
}

/** What a step is: its rule, or where its choice goes. */
export function stepRow({ step, before, replaced, site }: Outcome): [string, string] {
  const isAmbiguous = sharesLabel(before, site);
  const place = isAmbiguous ? ` at position [${step.at.length > 20 ? `${step.at.slice(0, 20)},…` : step.at}]` : "";
  if (step.op === "rewrite") return ["rule", `${printRule(step.rule)}${place && `  --${place}`}`];
  return ["bubble", `the choice${place}, up to ${spellLabel(before.labels[replaced])}`];
}

/** The lines under the heading, without indentation. */
export function caseLines(counterexample: Counterexample, explanation: Explanation, replay?: string): string[] {
  const { frames, start, last, loose, sentence } = explanation;
  const { expected, stderr, found, blame } = counterexample;
  const rows: [string, Printed | string][] = [];
  if (frames.length === 1) rows.push(stepRow(frames[0].outcome));
  if (frames.length > 0 || found.source !== "trace") rows.push([frames.length > 0 ? "before" : "load", printed(start)]);
  for (const line of loose) rows.push(["", `(${line})`]);
  for (const { outcome, after } of frames.length > 1 ? frames : []) {
    rows.push(stepRow(outcome));
    if (after && after !== last) rows.push(["then", printed(after)]);
  }
  if (last) rows.push([rows.length > 0 ? "after" : "graph", printed(last)]);
  if (expected) rows.push(["expected", printed(toFlat(expected))]);

  const width = Math.min(50, Math.max(0, ...rows.map(([, row]) => (typeof row === "string" ? 0 : row.body.length))));
  const text = (row: Printed | string): string => {
    if (typeof row === "string") return row;
    return row.locals.length > 0 ? `${row.body.padEnd(width)}  where ${row.locals.join("; ")}` : row.body;
  };
  const line = (name: string, value: string): string => `${name.padEnd(8)} ${value}`;
  return [
    ...rows.map(([name, row]) => line(name, text(row))),
    "",
    ...sentence.split("\n"),
    ...(stderr
      ? stderr
          .split(/\r?\n/)
          .slice(-12)
          .map((each, i) => line(i === 0 ? "stderr" : "", each))
      : []),
    ...(found.place ? [line("from", found.place)] : []),
    ...(blame ? [line("cause", `${blame.figure}: ${blame.line}`)] : []),
    ...(replay ? [line("replay", replay)] : []),
  ];
}
