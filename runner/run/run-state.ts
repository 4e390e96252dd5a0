/**
 * The present state of a checked run. It is kept in one of two forms: as a whole graph after a full check, or in the
 * mirror of a `LocalChecker` while steps are being checked locally.
 *
 * A node has a number, which is ours, and an id, which is the engine's. A graph is numbered canonically if its nodes
 * are numbered breadth first from the root, so that graphs that are equal up to renaming have the same numbers.
 */
import { placesOf } from "../../model/formats/ids.js";
import { type FlatGraph, type Id, NONE, type NodeId } from "../../model/graph.js";
import type { LocalChecker } from "../../properties/local/local-checker.js";
import type { Mirror } from "../../properties/local/mirror.js";

export class RunState {
  /** While this is set, it holds the state, and `whole` and `answer` are out of date. */
  local: LocalChecker | undefined;
  /** The state of the latest full check, numbered canonically. */
  private whole: FlatGraph;
  /** The same state as the engine gave it, with the engine's ids. */
  private answer: FlatGraph;
  private ids: Map<Id, number> | undefined;

  constructor(start: FlatGraph) {
    this.whole = this.answer = start;
  }

  get view(): FlatGraph | Mirror {
    return this.local?.mirror ?? this.whole;
  }

  get canonical(): FlatGraph {
    return this.local?.mirror.snapshot() ?? this.whole;
  }

  get withEngineIds(): FlatGraph {
    return this.local?.recorded() ?? this.answer;
  }

  /** The engine's id for a node of `view`. */
  idOf(node: NodeId): Id {
    return this.local ? (this.local.mirror.cell(node).id as Id) : this.answer.idOf(node);
  }

  /** The node of `view` that the engine calls `id`, or NONE. */
  nodeWithId(id: Id): NodeId {
    if (this.local) return this.local.mirror.byId.get(id)?.n ?? NONE;
    this.ids ??= placesOf(this.answer.ids ?? this.answer.nodes());
    return this.ids.get(id) ?? NONE;
  }

  /** Makes a whole graph the state. `answer` is the same graph with the engine's ids. */
  setWhole(whole: FlatGraph, answer: FlatGraph): void {
    this.whole = whole;
    this.answer = answer;
    this.ids = this.local = undefined;
  }
}
