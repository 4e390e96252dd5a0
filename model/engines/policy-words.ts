/** What the words of a policy mean on the heap, after a step has changed its structure and before `commit`. */
import { NONE, type NodeId } from "../graph.js";
import type { Word } from "../policies/policy.js";
import type { Heap } from "./heap.js";
import { NodeMap } from "./node-map.js";

/**
 * One member for each word in docs/policies.md. `PolicyAlgorithm` sets the fields during a step, and only those of that
 * kind of step: `f` and `e` in a rewrite, and `c` to `right` in a bubbling step.
 */
export class HeapWords implements Record<Word, unknown> {
  heap!: Heap;
  readonly nothing = NONE;
  f = NONE;
  e = NONE;
  c = NONE;
  d = NONE;
  r = NONE;
  left = NONE;
  right = NONE;
  /** The keys are the redex pattern, or the region of a bubbling step. */
  readonly region = new NodeMap();
  /** For each side, the clone of each node of the region. */
  readonly clones = [new NodeMap(), new NodeMap()];
  /** The inverse of `clones`. */
  readonly originals = new NodeMap();
  /**
   * `isShared` and `hadOneEdgeIn` speak of the edges before the step. For each node whose incoming edges the step may
   * change, this holds the word's value from before: 1 for true, 0 for false.
   */
  readonly beforeStep = new NodeMap();

  begin(heap: Heap): void {
    this.heap = heap;
    this.region.clear();
    this.beforeStep.clear();
  }

  get root(): NodeId {
    return this.heap.root;
  }

  dom(x: NodeId): NodeId {
    return x === NONE ? NONE : this.heap.dominatorOf(x);
  }

  parent(x: NodeId): NodeId {
    const { heap } = this;
    const first = x === NONE || x === heap.root ? NONE : heap.firstEdgeInto(x);
    if (first === NONE) return NONE;
    const parent = heap.sourceOf(first);
    for (let edge = heap.nextEdgeInto(first); edge !== NONE; edge = heap.nextEdgeInto(edge)) {
      if (heap.sourceOf(edge) !== parent) return NONE;
    }
    return parent;
  }

  isNew(x: NodeId): boolean {
    return this.heap.isFresh(x);
  }

  isErased(x: NodeId): boolean {
    return x !== NONE && !this.heap.isFresh(x) && this.heap.isErased(x);
  }

  climb(x: NodeId): NodeId {
    let n = this.isNew(x) ? NONE : x;
    // Wrong dominators may form a loop, so the climb is cut off after as many moves as the pattern has nodes.
    for (let moves = this.region.size; moves > 0; moves--) {
      if (n === this.f || !this.region.has(n) || this.dom(n) === NONE) break;
      n = this.dom(n);
    }
    return n;
  }

  inPattern(x: NodeId): boolean {
    return this.region.has(x);
  }

  isShared(x: NodeId): boolean {
    return this.beforeStep.get(x) === 1;
  }

  leftClone(x: NodeId): NodeId {
    return this.clones[0].get(x);
  }

  rightClone(x: NodeId): NodeId {
    return this.clones[1].get(x);
  }

  original(x: NodeId): NodeId {
    return this.originals.get(x);
  }

  onPath(x: NodeId): boolean {
    return this.region.has(x);
  }

  hadOneEdgeIn(x: NodeId): boolean {
    if (x === NONE || this.isNew(x)) return false;
    return this.beforeStep.has(x) ? this.beforeStep.get(x) === 1 : this.heap.hasOneIncomingEdge(x);
  }
}
