/**
 * Needed rewriting with bubbling. A needed choice is first evaluated where it stands, since an alternative that fails
 * takes the choice with it and nothing is cloned. Once an alternative has a head, the choice bubbles.
 */
import type { GraphView } from "../../model/graph.js";
import { CHOICE, FlatGraph, type NodeId } from "../../model/graph.js";
import { isCollapsing, match } from "../../model/rule.js";
import { SIDES } from "../../model/step.js";
import type { Need } from "../needed.js";
import {
  descend,
  isHead,
  needOf,
  nextUnevaluated,
  selfDependent,
  type Trail,
  trailOfRoot,
  Waiting,
} from "../needed.js";
import { FAILED, type Symbols } from "../symbols.js";
import { at, Matched } from "../template.js";
import type { LocatedStep } from "./located-step.js";
import { bubbleAt, rewriteAt } from "./located-step.js";

export interface SourcedStep {
  step: LocatedStep;
  /** Which of the program's rules it applies. */
  source: string;
}

const CHOOSING = new Matched({ label: CHOICE, arity: 2 });

/** `x ? _ = x` and `_ ? y = y`. Only a choice at the root is reduced by them. */
export const CHOICE_RULES = SIDES.map((side) => CHOOSING.ruleTo(at(side)));

/** `failed ? y = y` and `x ? failed = x`. */
const DROP_RULES = SIDES.map((side) => CHOOSING.with([side], FAILED, 0).ruleTo(at(1 - side)));

/** A state that its steps change in place. A node keeps its number, and no other node ever gets it. */
export interface MutableState extends GraphView {
  /** The number of live nodes. */
  readonly live: number;
  mayBeOnCycle(n: NodeId): boolean;
  /** A copy without garbage, numbered canonically. */
  snapshot(): FlatGraph;
}

/** The steps are those of a walk from the root. While the state is changed in place, that walk goes on where it was. */
export class Strategy {
  /** The leftmost unevaluated node below the constructors at the root, and the constructors that lead to it or lie before it. */
  private cursor: Trail<NodeId>;
  private readonly seen = new Set<NodeId>();
  /** The operations from the cursor down, as far as the first choice. What lies below a choice is looked at afresh. */
  private readonly waiting = new Waiting<NodeId>();
  /** The cursor's position after the last step, unless the walk must start again. */
  private resumesAt: Trail<NodeId> | undefined;

  constructor(
    private readonly symbols: Symbols,
    readonly state: FlatGraph | MutableState,
  ) {
    this.cursor = trailOfRoot(state.root);
  }

  /** When `impatient`, the outermost needed choice bubbles at once, so that a looping alternative cannot starve the other. */
  next(impatient: boolean): SourcedStep | "value" | "failure" | "choice" {
    const { symbols, state, waiting } = this;
    let from = waiting.pop();
    if (!from) {
      const first = nextUnevaluated(symbols, state, this.cursor, this.seen);
      if (typeof first === "string") return first;
      if (state.label(state.root) === CHOICE) return "choice";
      from = this.cursor = first;
    }
    const need = needOf(symbols, state, from, waiting);
    const aboveChoice = waiting.trails.length - Number(need.is === "choice");
    const next = this.stepFor(need, impatient);
    while (waiting.trails.length > aboveChoice) waiting.pop();
    if (!(state instanceof FlatGraph)) this.backOutOf(state, next.step);
    return next;
  }

  /** The strategy for the state after the step that `next` gave. */
  after(state: FlatGraph | MutableState): Strategy {
    const { resumesAt } = this;
    this.resumesAt = undefined;
    if (state !== this.state || !resumesAt) return new Strategy(this.symbols, state);
    const { parent, index } = resumesAt;
    if (this.waiting.trails.length === 0)
      this.cursor = parent ? descend(state, parent, [index]) : trailOfRoot(state.root);
    return this;
  }

  private stepFor(first: Need<NodeId>, impatient: boolean): SourcedStep {
    const { symbols, state } = this;
    for (let need = first; ; ) {
      if (need.is === "rewrite") {
        const { at, rule, source } = need;
        if (isCollapsing(rule) && match(state, at.node, rule).bindings[rule.rhs[0].variable] === at.node)
          throw selfDependent();
        return { step: rewriteAt(at, rule), source };
      }
      const alternatives = alternativesOf(state, need.at);
      const failed = alternatives.find((each) => state.label(each.node) === FAILED);
      if (failed?.parent)
        return { step: rewriteAt(failed.parent, DROP_RULES[failed.index]), source: "dropping a failed alternative" };
      if (impatient || alternatives.some((each) => isHead(symbols, state.label(each.node))))
        return { step: bubbleAt(firstToBubble(state, need.at)), source: "bubbling a needed choice" };
      if (alternatives.length === 0) throw selfDependent();
      need = needOf(symbols, state, alternatives[0], this.waiting);
    }
  }

  /** Backs out of the node that `step` replaces. */
  private backOutOf(state: MutableState, { op, trail }: LocatedStep): void {
    const { waiting } = this;
    const node = op === "bubble" ? state.dominatorOf(trail.node) : trail.node;
    let at: Trail<NodeId> | undefined = trail;
    let takesCursor = false;
    for (; at; at = at.parent) {
      if (at === waiting.trails.at(-1)) waiting.pop();
      takesCursor ||= at === this.cursor;
      if (at.node === node) break;
    }
    // On a cycle, the node may lie further up the trail too.
    if (waiting.nodes.has(node) || (op === "bubble" && state.mayBeOnCycle(node))) return;
    this.resumesAt = takesCursor ? at : this.cursor;
  }
}

/**
 * A choice that bubbled past an enclosing one would copy that one's other alternative, which may have nothing to do
 * with it, and all of its values would be computed twice. So the enclosing choice goes first.
 */
function firstToBubble(state: GraphView, choice: Trail<NodeId>): Trail<NodeId> {
  let first = choice;
  for (let trail = choice.parent; trail; trail = trail.parent) {
    if (state.label(trail.node) === CHOICE) first = trail;
    if (trail.node === state.dominatorOf(first.node)) break;
  }
  return first;
}

/** The alternatives of a choice, and of the choices among them, left to right. */
function alternativesOf(state: GraphView, choice: Trail<NodeId>): Trail<NodeId>[] {
  const alternatives: Trail<NodeId>[] = [];
  const seen = new Set<NodeId>();
  const stack = [choice];
  for (let trail = stack.pop(); trail; trail = stack.pop()) {
    if (state.label(trail.node) !== CHOICE) alternatives.push(trail);
    else if (SIDES.some((side) => state.arg(trail.node, side) === trail.node)) throw selfDependent();
    else if (!seen.has(trail.node)) stack.push(descend(state, trail, [1]), descend(state, trail, [0]));
    seen.add(trail.node);
  }
  return alternatives;
}
