/** A finding is a fault as a search met it, with what it takes to meet it again. Triage makes a counterexample of it. */
import type { Goal } from "../../generators/programs/goal.js";
import type { Case } from "../../model/formats/data.js";
import type { RecordedCase } from "../../model/formats/recorded-case.js";
import type { Fault } from "../../properties/checker.js";
import { titleOf } from "../../properties/kinds.js";
import { MODULE_FILE } from "../../reports/curry-module.js";
import { SOURCES } from "../../reports/format.js";
import type { Counterexample, SavedLoop, SavedProgram } from "../../reports/report.js";

export type Found = Counterexample["found"];

/** The run of which `case` has only the last step, if it is not the whole run. */
export type WholeRun = { is: "case" } | { is: "loop"; loop: SavedLoop } | { is: "program"; program: SavedProgram };

/** `history` is what the engine had been sent before `case`. A trace names no `engine`. */
export type StepsOrigin = WholeRun & { case: RecordedCase; history: Case[]; engine?: string };

export interface ModuleOrigin {
  is: "module";
  text: string;
  /** The path of a program of the user's. A generated module has none. */
  file?: string;
  /** What the text was made from. A saved module has none, and so cannot be shrunk. */
  goals?: readonly Goal[];
  /** The indices of the goals that the fault points to. */
  suspects: number[];
  /** The step that the fault is in, if it is in the trace. */
  case?: RecordedCase;
  /** How the command ended, if it failed after this fault. */
  ending?: string;
}

export interface Finding<Origin = StepsOrigin | ModuleOrigin> extends Fault {
  found: Found;
  /** The parts of the language that its module uses. */
  language?: string[];
  origin: Origin;
}

export type StepsFinding = Finding<StepsOrigin>;
export type ModuleFinding = Finding<ModuleOrigin>;

/** Of two findings of one kind, the one of lower rank is preferred: by source, then by `rank`. */
export function foundBy(source: Found["source"], rank: number[] = [], place?: string): Found {
  return { source, rank: [SOURCES.indexOf(source), ...rank], ...(place ? { place } : {}) };
}

export function withHistory(finding: StepsFinding, history: Case[]): StepsFinding {
  return { ...finding, origin: { ...finding.origin, history } };
}

/** The finding in the flat form of a file. */
export function counterexampleOf({ kind, property, found, origin, ...evidence }: Finding): Counterexample {
  return { kind, title: titleOf(kind), property, ...fieldsOf(origin), ...evidence, found };
}

/** The format has a graph and steps in every counterexample. These stand in where the evidence is a module's values. */
const NO_CASE: Case = { graph: { root: 0, nodes: [{ id: 0, label: "main" }] }, steps: [] };

function fieldsOf(origin: Finding["origin"]): Partial<Counterexample> & Case {
  if (origin.is === "module")
    return {
      ...(origin.case ?? NO_CASE),
      program: { file: origin.file ?? MODULE_FILE, text: origin.text, goal: "main" },
    };
  const { is, case: saved, history, engine, ...wholeRun } = origin;
  return { ...(engine !== undefined && { engine }), ...saved, ...(history.length > 0 && { history }), ...wholeRun };
}
