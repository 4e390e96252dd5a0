import { FlatGraph, NONE, type NodeId } from "../graph.js";
import type { Policy } from "../policies/policy.js";
import { type FlatRule, match, type Redex } from "../rule.js";
import type { Action, FlatStep } from "../step.js";
import { nodeAt } from "../walk.js";
import { Heap } from "./heap.js";
import { HeapImage } from "./layout.js";
import { NodeMap } from "./node-map.js";

/** A way to take the two kinds of step on a heap while keeping its dominators. */
export interface Algorithm {
  /** The policy that it was compiled from. An algorithm that is written by hand has none. */
  readonly policy?: Policy;
  rewrite(heap: Heap, redex: Redex, rule: FlatRule): void;
  bubble(heap: Heap, c: NodeId): void;
}

/**
 * An algorithm with its heap. A node has two names here: its *address* in the heap, which lasts from step to step, and
 * its *number* in the graph that `state` last returned.
 */
export class HeapEngine {
  /** From addresses to numbers. */
  private readonly numbers = new NodeMap();

  constructor(
    readonly algorithm: Algorithm,
    readonly heap: Heap = new Heap(),
  ) {}

  load(graph: FlatGraph): this {
    this.heap.load(new HeapImage(graph), graph.doms);
    return this;
  }

  step(step: FlatStep): this {
    return this.stepAt(nodeAt(this.heap, step.at), step);
  }

  /** Takes a step at the node whose address is `site`. */
  stepAt(site: NodeId, step: Action): this {
    const { heap } = this;
    if (step.op === "rewrite") {
      this.algorithm.rewrite(heap, match(heap, site, step.rule), step.rule);
    } else {
      const destination = heap.dominatorOf(site);
      if (destination === NONE || heap.isErased(destination)) throw new Error("the choice has no live dominator");
      this.algorithm.bubble(heap, site);
    }
    heap.commit();
    return this;
  }

  /** The address of the node whose number is `n`. */
  addressOf(n: NodeId): NodeId {
    return this.numbers.keyAt(n);
  }

  /** The state, with addresses as ids. */
  addressedState(): FlatGraph {
    const graph = this.state();
    const ids = this.numbers.keys();
    const live = ids.length;
    // The nodes after the live ones are dead dominators, whose addresses are not in `numbers`.
    for (let n = 1; n < live; n++) if (graph.doms[n] >= live) ids[graph.doms[n]] = this.heap.dominatorOf(ids[n]);
    graph.ids = ids;
    return graph;
  }

  /**
   * A copy of the live graph, numbered breadth first from the root. Where a node stores a dominator that is no longer
   * live, that dominator is added at the end as an unreachable node, so that the checker can report it.
   */
  state(): FlatGraph {
    const { heap, numbers } = this;
    const graph = new FlatGraph();
    numbers.clear();
    numbers.set(heap.root, 0);
    for (let n = 0; n < numbers.size; n++) {
      const node = numbers.keyAt(n);
      graph.add(heap.label(node), heap.arity(node));
      for (let i = 0; i < heap.arity(node); i++) {
        const target = heap.arg(node, i);
        if (!numbers.has(target)) numbers.set(target, numbers.size);
        graph.setArg(n, i, numbers.get(target));
      }
    }
    for (let n = 1; n < numbers.size; n++) {
      const dominator = heap.dominatorOf(numbers.keyAt(n));
      if (dominator !== NONE)
        graph.doms[n] = numbers.has(dominator) ? numbers.get(dominator) : graph.add(heap.label(dominator), 0);
    }
    return graph;
  }
}
