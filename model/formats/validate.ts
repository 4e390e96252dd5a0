/** Checks that a graph which a user gives is a state, by the paper's Definition 1. */

import { InputError } from "../../support/errors.js";
import { plural, quote } from "../../support/text.js";
import { DominatorTree } from "../dominance.js";
import { CHOICE, type FlatGraph, NONE, type NodeId } from "../graph.js";
import type { Action } from "../step.js";
import { liveNodes } from "../walk.js";
import type { Graph } from "./data.js";
import { toFlat } from "./graphs.js";

/** Remembers the arity of each symbol, and refuses a second one. */
export class Signature {
  private readonly arities = new Map([[CHOICE, 2]]);

  addGraph(graph: FlatGraph, placeOf = (n: NodeId): string => `node ${quote(graph.idOf(n))}`): this {
    for (let n = 0; n < graph.size; n++) {
      if (!this.admits(graph.labels[n], graph.arity(n))) {
        throw this.clash(placeOf(n), graph.labels[n], graph.arity(n));
      }
    }
    return this;
  }

  addStep(step: Action): this {
    if (step.op === "bubble") return this;
    for (const { label, args, variable } of [...step.rule.lhs, ...step.rule.rhs]) {
      if (variable === NONE && !this.admits(label, args.length)) throw this.clash("rule", label, args.length);
    }
    return this;
  }

  /** Whether `label` may have this arity. The first use of a label fixes its arity. */
  admits(label: string, arity: number): boolean {
    const known = this.arities.get(label);
    if (known === undefined) this.arities.set(label, arity);
    return known === undefined || known === arity;
  }

  private clash(place: string, label: string, arity: number): InputError {
    const known = `${label === CHOICE ? "a choice" : "elsewhere it"} has ${this.arities.get(label)}`;
    return new InputError(`${place}: wrong arity: ${quote(label)} has ${plural(arity, "argument")}, but ${known}`);
  }
}

/**
 * The flat form of `data`. It throws unless the ids are unique, each symbol has one arity, every node is reachable, and
 * every stored dominator is correct.
 */
export function toState(data: Graph): FlatGraph {
  const graph = toFlat(data);
  const tree = new DominatorTree(graph);
  const live = liveNodes(graph);
  const liveIds = new Set(live.map((n) => graph.idOf(n)));
  const garbage = data.nodes.find((node) => !liveIds.has(node.id));
  if (garbage) throw new InputError(`node ${quote(garbage.id)} is not reachable from the root`);
  new Signature().addGraph(graph);

  for (const n of live.slice(1)) {
    const dom = graph.doms[n];
    const node = `node ${quote(graph.idOf(n))}`;
    if (dom === NONE) throw new InputError(`${node} has no "dom", which every node but the root needs`);
    const stored = `${node} has the "dom" ${quote(graph.idOf(dom))}`;
    if (dom >= live.length) throw new InputError(`${stored}, but no node has that id`);
    if (!tree.dominates(dom, n)) throw new InputError(`${stored}, which does not dominate it`);
  }
  return graph;
}
