/**
 * A fair search for the values of a program, as a stream of requests to an engine. An engine holds one state, so
 * the alternatives of a choice at the root wait in a queue and take turns. A `load` changes the alternative.
 */
import { Inconclusive, plural } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { LIMITS } from "../../model/limits.js";
import type { Side } from "../../model/step.js";
import { livePart } from "../../model/walk.js";
import { ProgramError } from "../error.js";
import type { Program } from "../lowering/program.js";
import { showValue } from "../show.js";
import { CHOICE_RULES, nextStep, type SourcedStep } from "./strategy.js";

export type Event =
  /** These two are answered with the engine's state, or with undefined to give up that alternative. */
  | { is: "load"; graph: FlatGraph }
  | ({ is: "step" } & SourcedStep)
  | { is: "value"; value: string }
  /** One alternative cannot be evaluated. The others go on. */
  | { is: "stuck"; reason: string };

interface Turn {
  state: FlatGraph;
  /** The alternative to take first, if the root is a choice. */
  side?: Side;
  impatient: boolean;
}

/** A turn ends after this many steps, or sooner if its states add up to this many nodes. */
const TURN = { steps: 200, nodes: 1_000_000 };

/** With `eager`, every needed choice bubbles at once. */
export function* evaluate({ symbols, start }: Program, eager = false): Generator<Event, void, FlatGraph | undefined> {
  const queue: Turn[] = [{ state: start, impatient: eager }];
  for (let turn = queue.shift(); turn; turn = queue.shift()) {
    let { side, impatient } = turn;
    let state = yield { is: "load", graph: turn.state };
    try {
      for (let steps = 0, nodes = 0; state; steps++) {
        if (steps === TURN.steps || (steps > 0 && nodes > TURN.nodes)) {
          if (state.size > LIMITS.programNodes)
            throw new Inconclusive(`a state grew past ${plural(LIMITS.programNodes, "node")}`);
          [steps, nodes, impatient] = [0, 0, true];
          if (queue.length > 0) {
            queue.push({ state: livePart(state).graph, impatient });
            break;
          }
        }
        nodes += state.size;
        let next = side === undefined ? nextStep(symbols, state, impatient) : "choice";
        if (next === "value") yield { is: "value", value: showValue(symbols, state, state.root) };
        if (next === "value" || next === "failure") break;
        if (next === "choice") {
          if (side === undefined) queue.push({ state: livePart(state).graph, side: 1, impatient: eager });
          if (state.arg(state.root, side ?? 0) === state.root) break;
          next = { step: { op: "rewrite", at: [], rule: CHOICE_RULES[side ?? 0] }, source: "a choice at the root" };
          [side, impatient] = [undefined, eager];
        }
        state = yield { is: "step", ...next };
      }
    } catch (error) {
      if (!(error instanceof Inconclusive) || error instanceof ProgramError) throw error;
      yield { is: "stuck", reason: error.message };
    }
  }
}
