import { type FlatGraph, NONE, type NodeId } from "../graph.js";
import { type FlatRule, match, type Redex } from "../rule.js";
import type { FlatStep } from "../step.js";
import { livePart, nodeAt } from "../walk.js";
import { Heap } from "./heap.js";

/** A way to take the two kinds of step on a heap while keeping its dominators. */
export interface Algorithm {
  rewrite(heap: Heap, redex: Redex, rule: FlatRule): void;
  bubble(heap: Heap, c: NodeId): void;
}

/** An algorithm with its heap. The graph that it answers with is the heap's own, and changes with the next call. */
export class HeapEngine {
  constructor(
    private readonly algorithm: Algorithm,
    readonly heap: Heap = new Heap(),
  ) {}

  load(graph: FlatGraph): FlatGraph {
    this.heap.load(graph);
    return this.heap.graph;
  }

  step(step: FlatStep): FlatGraph {
    const { heap } = this;
    if (heap.isMostlyGarbage()) heap.load(livePart(heap.graph).graph);
    const site = nodeAt(heap.graph, step.at);
    if (step.op === "rewrite") {
      this.algorithm.rewrite(heap, match(heap.graph, site, step.rule), step.rule);
    } else {
      const destination = heap.dominatorOf(site);
      if (destination === NONE || heap.isErased(destination)) throw new Error("the choice has no live dominator");
      this.algorithm.bubble(heap, site);
    }
    heap.commit();
    return heap.graph;
  }
}
