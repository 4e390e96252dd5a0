/** One counterexample as plain text, meant to convince in five seconds, and to fit on one screen. */

import type { Case } from "../model/formats/data.js";
import { toFlat } from "../model/formats/graphs.js";
import { toFlatRule } from "../model/formats/steps.js";
import { positionText, sharesLabel } from "../model/notation/nodes.js";
import { spellLabel } from "../model/notation/phrase.js";
import { type Printed, printRule, withWhere } from "../model/notation/print.js";
import type { Outcome } from "../model/step.js";
import { plural, wrapped } from "../support/text.js";
import { linesAround } from "./around.js";
import { linesOfModule, moduleIn, valueRows } from "./curry-module.js";
import { PRINTED_NODES, printed } from "./excerpt.js";
import type { Explanation } from "./explanation.js";
import { byHandCommand } from "./replay-command.js";
import type { Counterexample } from "./report.js";
import { clauseText } from "./wording.js";

/** Of a longer case only the last steps are printed. */
const PRINTED_STEPS = 3;
const PRINTED_HISTORY = 2;
const PRINTED_MODULE = 40;
/** A longer row loses its middle, unless it is the rule of the step that failed. */
const LINE = 200;
/** That rule is wrapped instead, up to a length that holds the largest rule that the default gate sends. */
const WRAPPED = 96;
const RULE_TEXT = 2400;

/** What a step is: its rule, or where its choice goes. */
export function stepRow({ step, before, replaced, site }: Outcome): [string, string] {
  const place = sharesLabel(before, site) ? ` at position ${positionText(step.at)}` : "";
  if (step.op === "rewrite") return ["rule", `${printRule(step.rule)}${place && `  --${place}`}`];
  return ["bubble", `the choice${place}, up to ${spellLabel(before.labels[replaced])}`];
}

/** The same in one phrase, which `step` reads back. */
export function stepText(outcome: Outcome): string {
  const [name, text] = stepRow(outcome);
  return name === "rule" ? text : `${name} ${text}`;
}

/** Text that is too long keeps its two ends. */
function clipped(text: string, most = LINE): string {
  const tail = Math.floor(most / 3);
  return text.length > most ? `${text.slice(0, most - tail - 3)} … ${text.slice(-tail)}` : text;
}

/** The first lines of a process's output, where a message stands above its backtrace, and the last. */
function endsOf(output: string): string[] {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== "");
  return lines.length <= 10 ? lines : [...lines.slice(0, 5), "…", ...lines.slice(-4)];
}

/** What a fresh engine must be sent first. */
export function historyRows(history: readonly Case[]): [string, string][] {
  const told = history.slice(-PRINTED_HISTORY).map(({ graph, steps }) => {
    const [step] = steps;
    const single = step?.op === "rewrite" ? printRule(toFlatRule(step.rule)) : "a bubbling step";
    const then = steps.length === 0 ? "" : `, then ${steps.length === 1 ? single : plural(steps.length, "step")}`;
    return clipped(`load ${withWhere(printed(toFlat(graph), undefined))}${then}`);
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

/** The lines under the heading, without indentation: what was sent and answered, what is wrong, and where it is from. */
export function caseLines(counterexample: Counterexample, explanation: Explanation, replay?: string): string[] {
  const { values, history = [] } = counterexample;
  const byHand = byHandCommand(counterexample, explanation);
  const rows: Row[] = [
    ...moduleRows(moduleIn(counterexample)),
    ...historyRows(history),
    ...(values ? valueRows(counterexample) : stateRows(counterexample, explanation)),
  ];
  return [
    ...laidOut(rows),
    ...named(
      "around",
      linesAround(counterexample, explanation).map((line) => clipped(line)),
    ),
    "",
    ...explanation.sentence.split("\n"),
    ...sourceLines(counterexample),
    ...named("by hand", byHand ? [byHand] : []),
    ...named("replay", replay ? [replay] : []),
  ];
}

type Row = [name: string, content: Printed | string];

/** The name stands in the margin of the first line. */
function named(name: string, lines: readonly string[]): string[] {
  return lines.map((line, i) => `${(i === 0 ? name : "").padEnd(8)} ${line}`);
}

/** The `where` of each graph is lined up with the others. */
function laidOut(rows: readonly Row[]): string[] {
  const width = Math.min(50, Math.max(0, ...rows.map(([, row]) => (typeof row === "string" ? 0 : row.body.length))));
  const textOf = (row: Printed | string): string => {
    if (typeof row === "string") return row;
    return row.locals.length > 0 ? `${row.body.padEnd(width)}  where ${row.locals.join("; ")}` : row.body;
  };
  const lastStep = rows.findLast(([name]) => name === "rule" || name === "bubble");
  return rows.flatMap((row) => {
    const text = textOf(row[1]);
    const isWrapped = row === lastStep && text.length > LINE;
    return named(row[0], isWrapped ? wrapped(clipped(text, RULE_TEXT), WRAPPED) : [clipped(text)]);
  });
}

function sourceLines({ stderr = "", values, clause, found, blame }: Counterexample): string[] {
  return [
    ...named(
      values ? "output" : "stderr",
      endsOf(stderr).map((line) => clipped(line)),
    ),
    ...named("clause", clause ? [clipped(clauseText(clause))] : []),
    ...named("from", found.place ? [found.place] : []),
    ...named("cause", blame ? [`${blame.figure}: ${blame.line}`] : []),
    ...named("reach", blame?.reach ? wrapped(blame.reach, WRAPPED) : []),
  ];
}

function stateRows(counterexample: Counterexample, explanation: Explanation): Row[] {
  const { position, steps } = counterexample;
  const { last, expected, wrong, names } = explanation;
  const rows = steps.length > 0 ? stepRows(steps.length, explanation) : startRows(counterexample, explanation);
  const focus = position ?? wrong?.node;
  if (last) rows.push([rows.length > 0 ? "after" : "graph", printed(last, names.get(last), focus)]);
  if (expected) rows.push(["expected", printed(expected, names.get(expected), focus)]);
  return rows;
}

/** What came before the answer, in a case that has no rewrite or bubbling step. */
function startRows({ otherStep }: Counterexample, explanation: Explanation): Row[] {
  const { start, standsAlone, names } = explanation;
  if (otherStep !== undefined)
    return [["step", otherStep], ["before", printed(start, names.get(start))], ...looseRows(explanation)];
  return standsAlone ? [] : [["load", printed(start, names.get(start))], ...looseRows(explanation)];
}

/** The last few of a case's `count` steps, each with the state before it. A single step is told above its state. */
function stepRows(count: number, explanation: Explanation): Row[] {
  const outcomes = explanation.frames
    .slice(count > PRINTED_STEPS + 1 ? -PRINTED_STEPS : 0)
    .map(({ outcome }) => outcome);
  const skipped = count - outcomes.length;
  const rows = outcomes.flatMap((outcome, i): Row[] => {
    const { before, step, region } = outcome;
    const state: Row = [
      i === 0 ? "before" : "then",
      printed(before, explanation.names.get(before), step.at, step.op === "rewrite" ? region : []),
    ];
    const loose = i === 0 && skipped === 0 ? looseRows(explanation) : [];
    return outcomes.length === 1 ? [stepRow(outcome), state, ...loose] : [state, ...loose, stepRow(outcome)];
  });
  return skipped > 0 ? [["", `(${plural(skipped, "earlier step")})`], ...rows] : rows;
}

function looseRows({ start, loose }: Explanation): Row[] {
  return start.size <= PRINTED_NODES ? loose.map((line) => ["", `(${line})`]) : [];
}
