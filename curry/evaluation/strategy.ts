/**
 * Needed rewriting with bubbling. A needed choice is first evaluated where it stands, since an alternative that fails
 * takes the choice with it and nothing is cloned. Once an alternative has a head, the choice bubbles.
 */
import { CHOICE, type FlatGraph, type NodeId } from "../../model/graph.js";
import { match } from "../../model/rule.js";
import { type FlatStep, SIDES } from "../../model/step.js";
import { descend, firstUnevaluated, isHead, needOf, positionOfTrail, selfDependent, type Trail } from "../needed.js";
import { FAILED, type Symbols } from "../symbols.js";
import { at, Matched } from "../template.js";

export interface SourcedStep {
  step: FlatStep;
  /** Which of the program's rules it applies. */
  source: string;
}

const CHOOSING = new Matched({ label: CHOICE, arity: 2 });

/** `x ? _ = x` and `_ ? y = y`. Only a choice at the root is reduced by them. */
export const CHOICE_RULES = SIDES.map((side) => CHOOSING.ruleTo(at(side)));

/** `failed ? y = y` and `x ? failed = x`. */
const DROP_RULES = SIDES.map((side) => CHOOSING.with([side], FAILED, 0).ruleTo(at(1 - side)));

/** When `impatient`, the outermost needed choice bubbles at once, so that a looping alternative cannot starve the other. */
export function nextStep(
  symbols: Symbols,
  state: FlatGraph,
  impatient: boolean,
): SourcedStep | "value" | "failure" | "choice" {
  const first = firstUnevaluated(symbols, state, state.root);
  if (typeof first === "string") return first;
  if (state.labels[state.root] === CHOICE) return "choice";

  const waiting = new Set<NodeId>();
  for (let from = first; ; ) {
    const need = needOf(symbols, state, from, waiting);
    if (need.is === "rewrite") {
      const { node } = need.at;
      if (match(state, node, need.rule).bindings[need.rule.rhs[0].variable] === node) throw selfDependent();
      return { step: { op: "rewrite", at: positionOfTrail(need.at), rule: need.rule }, source: need.source };
    }
    const leaves = leavesOf(state, need.at);
    const failed = leaves.find((leaf) => state.labels[leaf.node] === FAILED);
    if (failed?.parent) {
      const step: FlatStep = { op: "rewrite", at: positionOfTrail(failed.parent), rule: DROP_RULES[failed.index] };
      return { step, source: "dropping a failed alternative" };
    }
    if (impatient || leaves.some((leaf) => isHead(symbols, state.labels[leaf.node]))) {
      return {
        step: { op: "bubble", at: positionOfTrail(firstToBubble(state, need.at)) },
        source: "bubbling a needed choice",
      };
    }
    if (leaves.length === 0) throw selfDependent();
    from = leaves[0];
  }
}

/**
 * A choice that bubbled past an enclosing one would copy that one's other alternative, which may have nothing to do
 * with it, and all of its values would be computed twice. So the enclosing choice goes first.
 */
function firstToBubble(state: FlatGraph, choice: Trail<NodeId>): Trail<NodeId> {
  let first = choice;
  for (let trail = choice.parent; trail; trail = trail.parent) {
    if (state.labels[trail.node] === CHOICE) first = trail;
    if (trail.node === state.doms[first.node]) break;
  }
  return first;
}

/** The alternatives of a choice, and of the choices among them, left to right. */
function leavesOf(state: FlatGraph, choice: Trail<NodeId>): Trail<NodeId>[] {
  const leaves: Trail<NodeId>[] = [];
  const seen = new Set<NodeId>();
  const stack = [choice];
  for (let trail = stack.pop(); trail; trail = stack.pop()) {
    if (state.labels[trail.node] !== CHOICE) leaves.push(trail);
    else if (state.args(trail.node).includes(trail.node)) throw selfDependent();
    else if (!seen.has(trail.node)) stack.push(descend(state, trail, [1]), descend(state, trail, [0]));
    seen.add(trail.node);
  }
  return leaves;
}
