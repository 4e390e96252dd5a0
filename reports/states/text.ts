/**
 * The runs of `step` as text. Engines that have the same graph stand side by side:
 *
 *     step 1   f x = x
 *     after    p z (q z)  where z = A
 *
 *              node   paper stores       repaired stores   immediate
 *              A      q (wrong; was p)   p                 p
 */
import { plural } from "../../support/text.js";
import { stepText } from "../case-text.js";
import { printed } from "../excerpt.js";
import type { EngineRun } from "../report.js";
import { MARKS } from "../wording.js";
import { dominatorTable, NOTHING_TO_TELL, wrongDominators } from "./dominators.js";
import { byStructure, ShownRun, type ShownState } from "./shown-run.js";

/** An engine's state after some number of steps. */
export interface EngineState {
  engine: string;
  state: ShownState;
}

const MARGIN = 9;

/** For the start and for each step: the states of the engines that got so far. */
export function statesByStep(runs: readonly EngineRun[]): EngineState[][] {
  const byStep: EngineState[][] = [];
  for (const run of runs)
    for (const [i, state] of ShownRun.of(run).states.entries())
      byStep[i] = [...(byStep[i] ?? []), { engine: run.engine, state }];
  return byStep;
}

/** A section of lines for each graph. */
export function runSections(runs: readonly EngineRun[]): string[][] {
  const byStep = statesByStep(runs);
  return byStep.flatMap((states, i) =>
    byStructure(states).map((group) => {
      const whose = group.length < runs.length ? `   (on ${group.map(({ engine }) => engine).join(" and ")})` : "";
      const [{ state }] = group;
      const head = state.outcome
        ? [row(`step ${i}`, stepText(state.outcome) + whose), row("after", notationOf(state))]
        : [row("start", notationOf(state))];
      // Without a step, the dominators of the start are all that there is to see.
      const details = [tableLines(group, byStep.length === 1), group.flatMap(accusations)];
      return [
        ...head,
        ...details.flatMap((lines) => (lines.length > 0 ? ["", ...lines.map((line) => row("", line))] : [])),
      ];
    }),
  );
}

function row(name: string, text: string): string {
  return `${name.padEnd(MARGIN - 2)}  ${text}`;
}

export function notationOf({ graph, names, outcome }: ShownState): string {
  const { body, locals } = printed(outcome?.graph ?? graph, names, outcome?.replacement);
  return locals.length > 0 ? `${body}  where ${locals.join("; ")}` : body;
}

function tableLines(group: readonly EngineState[], all: boolean): string[] {
  const { rows, omitted } = dominatorTable(
    group.map(({ state }) => state),
    all,
  );
  if (rows.length === 0) return group[0].state.outcome ? [NOTHING_TO_TELL] : [];
  const cells = [
    ["node", ...group.map(({ engine }) => `${engine} stores`), "immediate"],
    ...rows.map(({ name, stored, immediate }) => [name, ...stored.map(({ text }) => text), immediate]),
  ];
  const widths = cells[0].map((_, column) => Math.max(...cells.map((line) => line[column].length)));
  const lines = cells.map((line) => line.map((cell, column) => cell.padEnd(widths[column] + 3)).join(""));
  return [...lines.map((line) => line.trimEnd()), ...(omitted > 0 ? [`and ${plural(omitted, "more node")}`] : [])];
}

function accusations({ engine, state }: EngineState): string[] {
  return wrongDominators(state).map(({ sentence }) => `${MARKS.refuted} ${engine}: ${sentence}`);
}
