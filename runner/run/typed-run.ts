/** A run of a case that a person typed. Each step is placed in the state that the engine has by then. */
import { type Feature, featureFor } from "../../model/formats/capabilities.js";
import { toFlat } from "../../model/formats/graphs.js";
import type { FlatGraph } from "../../model/graph.js";
import { stepPlace, type TypedCase } from "../../model/notation/cases.js";
import { takeTyped } from "../../model/notation/steps.js";
import type { FlatStep, Op } from "../../model/step.js";
import { ShownRun } from "../../reports/states/shown-run.js";
import { notationOf } from "../../reports/states/text.js";
import { Inconclusive, InputError } from "../../support/errors.js";
import type { Driver } from "../drivers/driver.js";
import { type CaseRun, runCase } from "./case-run.js";
import type { Checked, Harness } from "./harness.js";

export class TypedRun {
  readonly shown: ShownRun;
  /** Why the next step was not taken, if there is one and no fault came before it. An `InputError` says it does not fit. */
  obstacle: InputError | Inconclusive | undefined;
  featureOfLastStep: Feature | undefined;

  constructor(private readonly typed: TypedCase) {
    this.shown = new ShownRun(typed.start.names);
  }

  /** Takes the steps, up to the first fault or obstacle. */
  follow(harness: Harness<Driver>): Promise<CaseRun> {
    const onChecked = (checked: Checked): void => {
      harness.onChecked?.(checked);
      if (checked.faults[0]?.property !== "structure") this.shown.add(answerIn(checked), checked.outcome);
    };
    const choose = (state: FlatGraph): FlatStep | undefined => this.nextStep(state, harness.driver.declared.steps);
    return runCase({ ...harness, inFull: true, onChecked }, this.typed.start.graph, choose);
  }

  private nextStep(graph: FlatGraph, ops: readonly Op[]): FlatStep | undefined {
    const index = this.shown.states.length - 1;
    const [typed, state] = [this.typed.steps[index], this.shown.states[index]];
    if (!typed) return undefined;
    try {
      const outcome = takeTyped(typed, { graph, names: state.names });
      if (ops.includes(typed.op)) {
        this.featureOfLastStep = featureFor(outcome);
        return outcome.step;
      }
      this.obstacle = new Inconclusive(`${stepPlace(index)}: the engine does not take ${typed.op} steps`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.obstacle = new InputError(`${stepPlace(index)}, on ${notationOf(state)}: ${error.message}`);
    }
    return undefined;
  }
}

/** The engine's answer, numbered canonically. A wrong one is taken from its fault, which tells a dead dominator from none. */
export function answerIn({ state, faults: [fault] }: Checked): FlatGraph {
  return fault?.after ? toFlat(fault.after).copy() : state;
}
