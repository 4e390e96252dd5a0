/** One counterexample as plain text, meant to convince in five seconds, and to fit on one screen. */

import type { Case } from "../model/formats/data.js";
import { toFlat } from "../model/formats/graphs.js";
import { toFlatRule } from "../model/formats/steps.js";
import type { FlatGraph, NodeId } from "../model/graph.js";
import { spellLabel } from "../model/notation/phrase.js";
import type { Printed } from "../model/notation/print.js";
import { joined, printParts, printRule } from "../model/notation/print.js";
import type { Outcome } from "../model/step.js";
import { positionOf } from "../model/walk.js";
import { plural } from "../support/text.js";
import { excerpt } from "./excerpt.js";
import type { Explanation } from "./explanation.js";
import { positionText, sharesLabel } from "./explanation.js";
import { clauseText } from "./labels.js";
import { wrapped } from "./lines.js";
import { linesOfModule, moduleIn, valueRows } from "./module.js";
import type { Counterexample } from "./report.js";

/** A larger graph is not worth reading whole. */
const PRINTED_NODES = 24;
/** Of a longer case only the last steps are printed. */
const PRINTED_STEPS = 3;
const PRINTED_HISTORY = 2;
const PRINTED_MODULE = 40;
const LINE = 200;

/** A large graph is cut down to the part around `focus`, which is a node or a position. */
export function printed(graph: FlatGraph, focus: NodeId | readonly number[] = []): Printed {
  if (graph.size <= PRINTED_NODES) return printParts(graph);
  const { part, position } = excerpt(graph, typeof focus === "number" ? positionOf(graph, focus) : focus);
  const { body, locals } = printParts(part);
  const plain = (text: string): string => text.replaceAll("(...)", "…");
  const place = `${plural(graph.size, "node")}${position.length > 0 ? `; at ${positionText(position)}` : ""}`;
  return { body: `(${place})  ${plain(body)}`, locals: locals.map(plain) };
}

/** What a step is: its rule, or where its choice goes. */
export function stepRow({ step, before, replaced, site }: Outcome): [string, string] {
  const place = sharesLabel(before, site) ? ` at position ${positionText(step.at)}` : "";
  if (step.op === "rewrite") return ["rule", `${clipped(printRule(step.rule))}${place && `  --${place}`}`];
  return ["bubble", `the choice${place}, up to ${spellLabel(before.labels[replaced])}`];
}

function clipped(text: string): string {
  return text.length > LINE ? `${text.slice(0, LINE - 60)} … ${text.slice(-57)}` : text;
}

/** The first lines of a process's output, where a message stands above its backtrace, and the last. */
export function endsOf(output: string): string[] {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== "");
  return lines.length <= 10 ? lines : [...lines.slice(0, 5), "…", ...lines.slice(-4)];
}

/** What a fresh engine must be sent first. */
export function historyRows(history: readonly Case[]): [string, string][] {
  const told = history.slice(-PRINTED_HISTORY).map(({ graph, steps }) => {
    const [step] = steps;
    const single = step?.op === "rewrite" ? printRule(toFlatRule(step.rule)) : "a bubbling step";
    const then = steps.length === 0 ? "" : `, then ${steps.length === 1 ? single : plural(steps.length, "step")}`;
    return clipped(`load ${joined(printed(toFlat(graph)))}${then}`);
  });
  const lines =
    history.length > told.length ? [`${plural(history.length - told.length, "case")}, and then`, ...told] : told;
  return lines.map((line, i) => [i === 0 ? "earlier" : "", line]);
}

function moduleRows(module: string | undefined): [string, string][] {
  const all = module === undefined ? [] : linesOfModule(module);
  const lines = all.length > PRINTED_MODULE ? [`(${plural(all.length, "line")}, which --out saves)`] : all;
  return lines.map((line, i) => [i === 0 ? "module" : "", line]);
}

/** The lines under the heading, without indentation. */
export function caseLines(counterexample: Counterexample, explanation: Explanation, replay?: string): string[] {
  const { stderr, found, blame, clause, values, history = [] } = counterexample;
  const rows = [
    ...moduleRows(moduleIn(counterexample)),
    ...historyRows(history),
    ...(values ? valueRows(counterexample) : stateRows(counterexample, explanation)),
  ];
  const width = Math.min(50, Math.max(0, ...rows.map(([, row]) => (typeof row === "string" ? 0 : row.body.length))));
  const text = (row: Printed | string): string => {
    if (typeof row === "string") return row;
    return clipped(row.locals.length > 0 ? `${row.body.padEnd(width)}  where ${row.locals.join("; ")}` : row.body);
  };
  const line = (name: string, value: string): string => `${name.padEnd(8)} ${value}`;
  return [
    ...rows.map(([name, row]) => line(name, text(row))),
    "",
    ...explanation.sentence.split("\n"),
    ...(stderr ? endsOf(stderr) : []).map((each, i) => line(i > 0 ? "" : values ? "output" : "stderr", clipped(each))),
    ...(clause ? [line("clause", clipped(clauseText(clause)))] : []),
    ...(found.place ? [line("from", found.place)] : []),
    ...(blame ? [line("cause", `${blame.figure}: ${blame.line}`)] : []),
    ...(blame?.reach ? wrapped(blame.reach, 96).map((each, i) => line(i === 0 ? "reach" : "", each)) : []),
    ...(replay ? [line("replay", replay)] : []),
  ];
}

function stateRows(
  { expected, position, otherStep, steps }: Counterexample,
  explanation: Explanation,
): [string, Printed | string][] {
  const { last, loose, wrong } = explanation;
  const frames = explanation.frames.slice(steps.length > PRINTED_STEPS + 1 ? -PRINTED_STEPS : 0);
  const skipped = steps.length - frames.length;
  const first = frames[0]?.outcome;
  const rows: [string, Printed | string][] = [];
  if (skipped > 0) rows.push(["", `(${plural(skipped, "earlier step")})`]);
  if (first && frames.length === 1) rows.push(stepRow(first));
  if (first) rows.push(["before", printed(first.before, first.step.at)]);
  else if (otherStep !== undefined) rows.push(["step", otherStep], ["before", printed(explanation.start)]);
  else if (!explanation.standsAlone) rows.push(["load", printed(explanation.start)]);
  for (const line of skipped === 0 && explanation.start.size <= PRINTED_NODES ? loose : [])
    rows.push(["", `(${line})`]);
  for (const [i, { outcome }] of frames.length > 1 ? frames.entries() : []) {
    if (i > 0) rows.push(["then", printed(outcome.before, outcome.step.at)]);
    rows.push(stepRow(outcome));
  }
  const focus = position ?? wrong?.node;
  if (last) rows.push([rows.length > 0 ? "after" : "graph", printed(last, focus)]);
  const right = expected && toFlat(expected);
  return right ? [...rows, ["expected", printed(right, focus)]] : rows;
}
