/**
 * A loop is a run of very many steps on one heap, each chosen in constant time. The heap is divided into compartments:
 * subgraphs that share no node, each at a position that never changes. So a step in one compartment can be chosen by
 * looking at that compartment alone, and it leaves all the others as they are.
 */
import { FlatGraph, type GraphView, NONE, type NodeId } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { nodeAt, positionOf } from "../../model/walk.js";
import { GraphBuilder } from "../random/builder.js";
import type { CaseSpace } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import type { Vocabulary } from "./vocabulary.js";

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
  /** The position of its root in the heap, which `heapOf` sets. */
  position: readonly number[] = [];

  constructor(readonly start: FlatGraph) {}

  /** Turns a step whose position starts at the compartment's root into one whose position starts at the heap's. */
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
 * Joins compartments into one heap, and tells each its position. Each hangs under a constructor of its own, so a step
 * that replaces its root changes no node that another compartment hangs from. `above` lists the labels of unary nodes
 * to put on top of the heap, the lowest first.
 */
export function heapOf(
  compartments: readonly Compartment[],
  random: RandomSource,
  space: CaseSpace,
  vocabulary: Vocabulary,
  above: readonly string[] = [],
): FlatGraph {
  const builder = new GraphBuilder(random, new FlatGraph(), { maxArity: 2, start: space.start });
  const holders = compartments.map(({ start }) => builder.node(builder.graft(start)[start.root]));
  builder.root = above.reduce((below, label) => builder.add(label, below), builder.tree(holders));
  const { graph, renamed } = builder.finish();
  for (const [i, compartment] of compartments.entries())
    compartment.position = [...positionOf(graph, renamed[holders[i]]), 0];
  return vocabulary.graph(graph);
}
