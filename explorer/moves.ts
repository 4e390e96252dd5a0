/** What the user can do to a typed case: take a step that fits, and change what a node stores at the start. */
import { Signature } from "../model/formats/validate.js";
import type { NodeId } from "../model/graph.js";
import { type TypedCase, writeStores } from "../model/notation/cases.js";
import type { NamedState } from "../model/notation/read.js";
import { outcomeIfItFits, readStep, writeStep } from "../model/notation/steps.js";
import { inText } from "../model/notation/syntax.js";
import type { Action } from "../model/step.js";
import { stepText } from "../reports/case-text.js";
import type { Address } from "../reports/explorer-address.js";
import { reasonOf } from "../support/errors.js";
import { itemsIn } from "./scene.js";

export interface Move {
  node: NodeId;
  /** The step as it is shown, and as it is entered among the steps. */
  title: string;
  text: string;
}

/** Bubbling, and each rule of the field that is valid. The others have a complaint each. */
export function actionsIn(rules: string, { start, steps }: TypedCase): { actions: Action[]; complaints: string[] } {
  const signature = steps.reduce((all, step) => all.addStep(step), new Signature().addGraph(start.graph));
  const actions: Action[] = [{ op: "bubble" }];
  const complaints: string[] = [];
  for (const [i, text] of itemsIn(rules).entries()) {
    try {
      const step = inText(`rule ${i + 1}`, () => readStep(text, signature));
      if (step.op === "rewrite") actions.push({ op: "rewrite", rule: step.rule });
    } catch (error) {
      complaints.push(reasonOf(error));
    }
  }
  return { actions, complaints };
}

export function movesAt(nodes: readonly NodeId[], { graph }: NamedState, actions: readonly Action[]): Move[] {
  const outcomes = nodes.flatMap((n) => actions.flatMap((action) => outcomeIfItFits(action, graph, n) ?? []));
  return outcomes.map((outcome) => ({ node: outcome.site, title: stepText(outcome), text: writeStep(outcome) }));
}

/** The steps after the present state give way to the new one, unless it is the next of them anyway. */
export function withStep(address: Address, at: number, text: string): Address {
  const steps = itemsIn(address.steps);
  const taken = steps[at]?.trim() === text ? steps : [...steps.slice(0, at), text];
  return { ...address, steps: taken.join("\n"), at: at + 1 };
}

export function withStore(address: Address, { graph, names }: NamedState, n: NodeId, dominator: NodeId): Address {
  const changed = graph.copy();
  changed.doms[n] = dominator;
  return { ...address, stores: writeStores(changed, names).join("\n"), at: 0 };
}
