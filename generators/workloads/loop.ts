/**
 * A loop is a run of very many steps on one heap, each chosen in constant time. Its heap is a row of compartments, which share
 * no node and which no step moves. So the steps in a compartment can be given by position, and leave all the others alone.
 */
import { FlatGraph, type GraphView, NONE, type NodeId } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { nodeAt, positionOf } from "../../model/walk.js";
import { GraphBuilder } from "../random/builder.js";
import type { Scope } from "../random/scenarios.js";
import type { RandomSource } from "../random/source.js";
import type { Vocabulary } from "../random/vocabulary.js";

export interface Loop {
  graph: FlatGraph;
  /** `heap` gives the engine's state after the steps so far. */
  steps(heap: () => GraphView): Iterable<FlatStep>;
  /** How far in its dimension the loop goes, if it is run to its end. */
  size: number;
  /** Whether the heap keeps its size, so that the first replies say how long any may take. */
  isSteady: boolean;
}

export class Compartment {
  /** Known once the heap is built. */
  position: readonly number[] = [];

  constructor(readonly start: FlatGraph) {}

  /** A step of the compartment as one of the heap. */
  placed(step: FlatStep): FlatStep {
    const at = [...this.position, ...step.at];
    return step.op === "bubble" ? { op: step.op, at } : { op: step.op, at, rule: step.rule };
  }

  /** What the compartment holds now, numbered canonically. A dominator outside it is NONE. */
  stateIn(heap: GraphView): FlatGraph {
    const state = new FlatGraph();
    const places = new Map<NodeId, NodeId>([[nodeAt(heap, this.position), 0]]);
    for (const [node, n] of places) {
      state.add(heap.label(node), heap.arity(node));
      for (let i = 0; i < heap.arity(node); i++) {
        const arg = heap.arg(node, i);
        if (!places.has(arg)) places.set(arg, places.size);
        state.setArg(n, i, places.get(arg) as NodeId);
      }
    }
    for (const [node, n] of places) state.doms[n] = n === 0 ? NONE : (places.get(heap.dominatorOf(node)) ?? NONE);
    return state;
  }
}

/**
 * Each compartment stands under a constructor of its own, so that a step in it changes nothing that another's does. `above` are
 * the labels of a row of nodes over them all, the lowest first.
 */
export function heapOf(
  compartments: readonly Compartment[],
  random: RandomSource,
  scope: Scope,
  vocabulary: Vocabulary,
  above: readonly string[] = [],
): FlatGraph {
  const builder = new GraphBuilder(random, new FlatGraph(), { maxArity: 2, start: scope.start });
  const holders = compartments.map(({ start }) => builder.node(builder.graft(start)[start.root]));
  builder.root = above.reduce((below, label) => builder.add(label, below), builder.tree(holders));
  const { graph, renamed } = builder.finish();
  for (const [i, compartment] of compartments.entries())
    compartment.position = [...positionOf(graph, renamed[holders[i]]), 0];
  return vocabulary.graph(graph);
}
