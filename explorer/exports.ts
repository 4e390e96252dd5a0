/** What can be taken away from the page: the `step` line, the case as JSON, and a file's step as a typed case. */
import { toData } from "../model/formats/graphs.js";
import { toStepData } from "../model/formats/steps.js";
import { type CaseText, writeCase } from "../model/notation/cases.js";
import type { Outcome } from "../model/step.js";
import type { Address } from "../reports/explorer-address.js";
import { FORMAT } from "../reports/format.js";
import { formatJson } from "../reports/formats/json.js";
import { stepCommand } from "../reports/replay-command.js";
import type { ShownState } from "../reports/states/shown-run.js";
import { flagsOfEngine, POLICY } from "./engines.js";
import { type Column, caseTextOf, isFaulty, presentStates, type Scene, SIDES } from "./scene.js";

/** A larger graph is not worth editing as text. */
const MOST_TYPED_NODES = 500;

/**
 * The states of a column that make its case. Of a file those are the present step alone, which is all that the right
 * engine takes, so that the case gives the verdicts that are on the page.
 */
function statesOf(column: Column, { typed }: Scene): readonly ShownState[] {
  return typed ? column.walk.states : presentStates(column);
}

interface PresentCase {
  engine: string | undefined;
  start: ShownState;
  outcomes: Outcome[];
}

/** That of a column with a fault, or else of the one that got furthest. A wrong state that no step led to makes none. */
function presentCase(scene: Scene): PresentCase | undefined {
  const { left, right } = scene.columns;
  const hasFault = (column: Column): boolean => (scene.typed ? column.walk.fault !== undefined : isFaulty(column));
  const furthest = statesOf(left, scene).length >= statesOf(right, scene).length ? left : right;
  const column = [left, right].find(hasFault) ?? furthest;
  const [start, ...later] = statesOf(column, scene);
  if (!start || (later.length === 0 && hasFault(column))) return undefined;
  return { engine: column.engine, start, outcomes: later.flatMap(({ outcome }) => outcome ?? []) };
}

export function canSaveCase(scene: Scene): boolean {
  return presentCase(scene) !== undefined;
}

export function caseJson(scene: Scene): string | undefined {
  const present = presentCase(scene);
  if (!present) return undefined;
  const { engine, start, outcomes } = present;
  return formatJson({
    format: FORMAT,
    tool: "bubblecheck",
    engineFlags: engine && engine !== POLICY ? flagsOfEngine(engine) : undefined,
    graph: toData(start.graph),
    steps: outcomes.map(({ step }) => toStepData(step)),
    states: outcomes.length > 1 ? outcomes.map(({ before }) => toData(before)) : undefined,
  });
}

export function presentText(scene: Scene, address: Address): CaseText | undefined {
  if (scene.typed) return caseTextOf(address);
  const present = presentCase(scene);
  if (!present || present.start.graph.size > MOST_TYPED_NODES) return undefined;
  return writeCase(present.start, present.outcomes);
}

export function stepLine(scene: Scene, address: Address): string | undefined {
  const text = presentText(scene, address);
  const engines = SIDES.flatMap((side) => scene.columns[side].engine ?? []);
  return text && stepCommand(text, [...new Set(engines)].flatMap(flagsOfEngine));
}

export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
