/**
 * Needed rewriting with bubbling. A needed choice is first evaluated where it stands: if an alternative fails, the
 * choice goes away and nothing has been cloned. Once an alternative is evaluated to a head, the choice bubbles.
 */
import { CHOICE, FlatGraph, type GraphView, type NodeId } from "../../model/graph.js";
import { isCollapsing, match } from "../../model/rule.js";
import { SIDES } from "../../model/step.js";
import type { Need } from "../needed.js";
import {
  descend,
  isHead,
  needOf,
  nextUnevaluated,
  type Path,
  pathOfRoot,
  positionOfPath,
  selfDependent,
  Waiting,
} from "../needed.js";
import { FAILED, type Position, type Symbols } from "../symbols.js";
import { at, Matched } from "../template.js";
import { bubbleAt, type LocatedStep, rewriteAt } from "./located-step.js";

export interface SourcedStep {
  step: LocatedStep;
  /** Which of the program's rules it applies. */
  source: string;
}

/** The `=:=` at this position has two free variables as its arguments, and lies below no choice. */
interface Binding {
  binding: Position;
}

const CHOOSING = new Matched({ label: CHOICE, arity: 2 });

/** `x ? _ = x` and `_ ? y = y`. Only a choice at the root is reduced by them. */
export const CHOICE_RULES = SIDES.map((side) => CHOOSING.ruleTo(at(side)));

/** `failed ? y = y` and `x ? failed = x`. */
const DROP_RULES = SIDES.map((side) => CHOOSING.with([side], FAILED, 0).ruleTo(at(1 - side)));

/** A state that its steps change in place. A node keeps its number, and no other node ever gets it. */
export interface MutableState extends GraphView {
  /** The number of live nodes. */
  readonly liveCount: number;
  mayBeOnCycle(n: NodeId): boolean;
  /** A copy without garbage, numbered canonically. */
  snapshot(): FlatGraph;
}

/**
 * Picks each next step, as a walk from the root would. To walk from the root each time would cost the depth of the
 * graph at every step. So if the state is changed in place, the walk resumes just above the node that was replaced.
 */
export class Strategy {
  /** The leftmost operation or choice that has only constructors above it. */
  private cursor: Path<NodeId>;
  /** The constructors above the cursor and to its left. */
  private readonly seen = new Set<NodeId>();
  /**
   * The operations that wait for an argument, from the cursor down to the first choice. Those below a choice are not
   * kept from one step to the next.
   */
  private readonly waiting = new Waiting<NodeId>();
  /** Where the cursor will be after the last step given. It is undefined if the walk must start again from the root. */
  private resumesAt: Path<NodeId> | undefined;

  constructor(
    private readonly symbols: Symbols,
    readonly state: FlatGraph | MutableState,
  ) {
    this.cursor = pathOfRoot(state.root);
  }

  /**
   * The next step or binding, or else what the state is: a value, a failure, or a choice at the root. When `impatient`, the
   * outermost needed choice bubbles at once, so that a looping alternative cannot starve the other.
   */
  next(impatient: boolean): SourcedStep | Binding | "value" | "failure" | "choice" {
    const { symbols, state, waiting } = this;
    let from = waiting.pop();
    if (!from) {
      const first = nextUnevaluated(symbols, state, this.cursor, this.seen);
      if (typeof first === "string") return first;
      if (state.label(state.root) === CHOICE) return "choice";
      from = this.cursor = first;
    }
    const need = needOf(symbols, state, from, waiting);
    if (need.is === "binding") return { binding: positionOfPath(need.at) };
    const aboveChoice = waiting.paths.length - Number(need.is === "choice");
    const next = this.stepFor(need, impatient);
    while (waiting.paths.length > aboveChoice) waiting.pop();
    if (!(state instanceof FlatGraph)) this.backOutOf(state, next.step);
    return next;
  }

  /** The strategy for the state after the step that `next` gave. */
  after(state: FlatGraph | MutableState): Strategy {
    const { resumesAt } = this;
    this.resumesAt = undefined;
    if (state !== this.state || !resumesAt) return new Strategy(this.symbols, state);
    const { parent, index } = resumesAt;
    if (this.waiting.paths.length === 0)
      this.cursor = parent ? descend(state, parent, [index]) : pathOfRoot(state.root);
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
      // A binding holds only in its own alternative, so the choice must first reach the root and be split.
      if (need.is === "binding") return bubbling(first.at);
      const alternatives = alternativesOf(state, need.at);
      const failed = alternatives.find((each) => state.label(each.node) === FAILED);
      if (failed?.parent)
        return { step: rewriteAt(failed.parent, DROP_RULES[failed.index]), source: "dropping a failed alternative" };
      if (impatient || alternatives.some((each) => isHead(symbols, state.label(each.node))))
        return bubbling(firstToBubble(state, need.at));
      if (alternatives.length === 0) throw selfDependent();
      need = needOf(symbols, state, alternatives[0], this.waiting);
    }
  }

  /**
   * Drops from `waiting` the node that the step replaces, and those below it, and sets `resumesAt`. A rewrite replaces
   * its redex, and bubbling replaces the choice's dominator.
   */
  private backOutOf(state: MutableState, { op, path }: LocatedStep): void {
    const { waiting } = this;
    const node = op === "bubble" ? state.dominatorOf(path.node) : path.node;
    let at: Path<NodeId> | undefined = path;
    let takesCursor = false;
    for (; at; at = at.parent) {
      if (at === waiting.paths.at(-1)) waiting.pop();
      takesCursor ||= at === this.cursor;
      if (at.node === node) break;
    }
    // On a cycle, the replaced node may also lie further up the path, so the walk cannot resume.
    if (waiting.nodes.has(node) || (op === "bubble" && state.mayBeOnCycle(node))) return;
    this.resumesAt = takesCursor ? at : this.cursor;
  }
}

function bubbling(choice: Path<NodeId>): SourcedStep {
  return { step: bubbleAt(choice), source: "bubbling a needed choice" };
}

/**
 * A choice that bubbled past an enclosing one would copy that one's other alternative, which may have nothing to do
 * with it, and all of its values would be computed twice. So the enclosing choice goes first.
 */
function firstToBubble(state: GraphView, choice: Path<NodeId>): Path<NodeId> {
  let first = choice;
  for (let path = choice.parent; path; path = path.parent) {
    if (state.label(path.node) === CHOICE) first = path;
    if (path.node === state.dominatorOf(first.node)) break;
  }
  return first;
}

/** The alternatives of a choice, and of the choices among them, left to right. */
function alternativesOf(state: GraphView, choice: Path<NodeId>): Path<NodeId>[] {
  const alternatives: Path<NodeId>[] = [];
  const seen = new Set<NodeId>();
  const stack = [choice];
  for (let path = stack.pop(); path; path = stack.pop()) {
    if (state.label(path.node) !== CHOICE) alternatives.push(path);
    else if (SIDES.some((side) => state.arg(path.node, side) === path.node)) throw selfDependent();
    else if (!seen.has(path.node)) stack.push(descend(state, path, [1]), descend(state, path, [0]));
    seen.add(path.node);
  }
  return alternatives;
}
