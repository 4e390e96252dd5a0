/**
 * A fair search for the values of a program, as a stream of requests to an engine. An engine holds one state, so
 * the alternatives of a choice at the root wait in a queue and take turns. A `load` changes the alternative. It
 * also binds one free variable to another, which no step can do.
 */

import { storeImmediate } from "../../model/dominance.js";
import { FlatGraph } from "../../model/graph.js";
import type { Side } from "../../model/step.js";
import { livePart, nodeAt } from "../../model/walk.js";
import { Inconclusive } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { plural } from "../../support/text.js";
import { ProgramError } from "../error.js";
import type { Program } from "../lowering/program.js";
import { pathOfRoot } from "../needed.js";
import { showValue } from "../show.js";
import type { Position } from "../symbols.js";
import { rewriteAt } from "./located-step.js";
import { CHOICE_RULES, type MutableState, type SourcedStep, Strategy } from "./strategy.js";

export type Event =
  /**
   * The caller answers a `load` or a `step` with the engine's new state, or with undefined to give up the alternative.
   */
  | { is: "load"; graph: FlatGraph }
  | ({ is: "step" } & SourcedStep)
  | { is: "value"; value: string }
  /** One alternative cannot be evaluated. The others go on. */
  | { is: "stuck"; reason: string };

interface Turn {
  state: FlatGraph;
  /** The root of `state` is a choice, and the turn begins by taking this side of it. */
  side?: Side;
  /** Whether needed choices bubble at once. An alternative gets impatient when it has used up a whole turn. */
  impatient: boolean;
}

export type State = FlatGraph | MutableState;

/**
 * A turn has this many steps, or one for each node of its first state if that is more. The state is copied when the
 * turn ends, and so the copying costs little for each step.
 */
const TURN_STEPS = 200;

const sizeOf = (state: State): number => (state instanceof FlatGraph ? state.size : state.liveCount);
const copyOf = (state: State): FlatGraph => (state instanceof FlatGraph ? livePart(state).graph : state.snapshot());

/** With `eager`, every turn is impatient from its start, so every needed choice bubbles at once. */
export function* evaluate({ symbols, start }: Program, eager = false): Generator<Event, void, State | undefined> {
  const queue: Turn[] = [{ state: start, impatient: eager }];
  for (let turn = queue.shift(); turn; turn = queue.shift()) {
    let { side, impatient } = turn;
    let state = yield { is: "load", graph: turn.state };
    let strategy: Strategy | undefined;
    try {
      for (let left = Math.max(TURN_STEPS, turn.state.size); state; left--) {
        if (sizeOf(state) > INPUT_LIMITS.programNodes)
          throw new Inconclusive(`a state grew past ${plural(INPUT_LIMITS.programNodes, "node")}`);
        if (left === 0) {
          [left, impatient] = [Math.max(TURN_STEPS, sizeOf(state)), true];
          if (queue.length > 0) {
            queue.push({ state: copyOf(state), impatient });
            break;
          }
        }
        strategy = strategy?.after(state) ?? new Strategy(symbols, state);
        let next = side === undefined ? strategy.next(impatient) : "choice";
        if (next === "value") yield { is: "value", value: showValue(symbols, state, state.root) };
        if (next === "value" || next === "failure") break;
        if (next === "choice") {
          // This turn goes on with the left alternative, and the right one waits.
          if (side === undefined) queue.push({ state: copyOf(state), side: 1, impatient: eager });
          // An alternative that is the choice itself, as in `x = x ? 1`, adds no value.
          if (state.arg(state.root, side ?? 0) === state.root) break;
          next = { step: rewriteAt(pathOfRoot(state.root), CHOICE_RULES[side ?? 0]), source: "a choice at the root" };
          [side, impatient] = [undefined, eager];
        }
        state = yield "binding" in next
          ? { is: "load", graph: afterBinding(copyOf(state), next.binding) }
          : { is: "step", ...next };
      }
    } catch (error) {
      if (!(error instanceof Inconclusive) || error instanceof ProgramError) throw error;
      yield { is: "stuck", reason: error.message };
    }
  }
}

/** `graph`, changed so that all edges to the first argument of the node at `position` lead to its second. */
function afterBinding(graph: FlatGraph, position: Position): FlatGraph {
  const [variable, other] = graph.args(nodeAt(graph, position));
  for (let edge = 0; edge < graph.edgeCount; edge++) if (graph.targets[edge] === variable) graph.setTarget(edge, other);
  return storeImmediate(livePart(graph).graph);
}
