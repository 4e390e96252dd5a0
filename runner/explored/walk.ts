/** A run that the explorer walks through: each of its states, where each came from, and how it ended. */
import { toFlat } from "../../model/formats/graphs.js";
import type { TypedCase } from "../../model/notation/cases.js";
import { positionText } from "../../model/notation/nodes.js";
import { withWhere } from "../../model/notation/print.js";
import type { Fault } from "../../properties/checker.js";
import { titleOf } from "../../properties/kinds.js";
import { stepText } from "../../reports/case-text.js";
import { printed } from "../../reports/excerpt.js";
import { ShownRun, type ShownState } from "../../reports/states/shown-run.js";
import { clauseText, OUTSIDE_THE_PAPER } from "../../reports/wording.js";
import { Inconclusive, TooLarge } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { grouped } from "../../support/text.js";
import type { Driver } from "../drivers/driver.js";
import { clauseAtFault } from "../run/clauses.js";
import { foundBy } from "../run/finding.js";
import { type Checked, harnessFor, type Setting } from "../run/harness.js";
import { answerIn, TypedRun } from "../run/typed-run.js";

export class Walk {
  /** For each state, the line or the rule that it came from, if that is known. */
  readonly sources: string[] = [];
  /** The title of the fault in the last state, if it has one. A run ends at its first fault. */
  fault: string | undefined;
  /** What there is to say at the last state, such as why there is no further one. */
  readonly remarks: string[] = [];
  /** Why a typed step was not taken. */
  obstacle: string | undefined;
  private nodes = 0;

  constructor(private readonly shown = new ShownRun()) {}

  get states(): readonly ShownState[] {
    return this.shown.states;
  }

  /** The setting for a run whose answers become the states of this walk. `source` says where the latest came from. */
  setting(source: (checked: Checked) => string = () => ""): Setting {
    const onChecked = (checked: Checked): void => {
      this.count(checked);
      const [fault] = checked.faults;
      const isWrongGraph = fault?.property === "structure";
      const step = isWrongGraph && checked.outcome ? stepText(checked.outcome) : "";
      this.shown.add(answerIn(checked), isWrongGraph ? undefined : checked.outcome);
      this.sources.push([step, source(checked)].filter(Boolean).join(" · "));
      if (fault) this.fail(fault);
    };
    return { signal: new AbortController().signal, onChecked };
  }

  /** Every state is kept, so there is a limit to them. */
  count({ state }: Checked): void {
    const { exploredStates, exploredNodes } = INPUT_LIMITS;
    this.nodes += state.size;
    if (this.states.length < exploredStates && this.nodes <= exploredNodes) return;
    throw new TooLarge(
      `the explorer holds ${grouped(exploredStates)} states of a run, with ${grouped(exploredNodes)} nodes in all`,
    );
  }

  fail({ kind, message, position, expected }: Fault): void {
    this.fault = titleOf(kind);
    if (message) this.remarks.push(position ? `at position ${positionText(position)}, ${message}` : message);
    if (expected) this.remarks.push(`it should be ${withWhere(printed(toFlat(expected), undefined, position))}`);
  }
}

/**
 * One run in a file. A report has one for each of its cases. `recorder` is who gave the answers that it records, and
 * `engineFlags` select that engine.
 */
export type FileRun = { title: string; engineFlags?: string[] } & (
  | { recorder: string; walk(): Promise<Walk> }
  | { recorder?: undefined; walk(driver: Driver): Promise<Walk> }
);

/** A run on an engine may never end, so it is shown as far as it can be. */
export async function cutIfLong(walk: Walk, run: Promise<unknown>): Promise<void> {
  try {
    await run;
  } catch (error) {
    if (!(error instanceof TooLarge || error instanceof Inconclusive)) throw error;
    walk.remarks.push(`the run is cut short here: ${error.message}`);
  }
}

/** The walk of a typed case on a built-in engine or a policy. */
export async function typedWalk(typed: TypedCase, driver: Driver): Promise<Walk> {
  const typedRun = new TypedRun(typed);
  const walk = new Walk(typedRun.shown);
  const harness = harnessFor(driver, { ...walk.setting(), onChecked: (checked) => walk.count(checked) });
  const run = await typedRun.follow(harness);
  const [finding] = run.findings(foundBy("typed"));
  walk.obstacle = typedRun.obstacle?.message;
  if (!finding) return walk;
  walk.fail(finding);
  const [clause, feature] = [clauseAtFault(driver, finding), typedRun.featureOfLastStep];
  if (clause) walk.remarks.push(`the answer came from ${clauseText(clause)}`);
  if (feature && driver.declared.name.startsWith("paper")) walk.remarks.push(OUTSIDE_THE_PAPER[feature]);
  return walk;
}
