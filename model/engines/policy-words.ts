/** What the words of a policy mean on the heap, after a step has changed its structure and before `commit`. */
import type { NodeId } from "../graph.js";
import { NONE } from "../graph.js";
import type { Word } from "../policies/policy.js";
import type { Heap } from "./heap.js";
import { NodeMap } from "./node-map.js";

/** `nothing` is NONE. The step fills in the fields of its own words. */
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
  /** The pattern or the region, each mapped to itself. */
  readonly region = new NodeMap();
  readonly clones = [new NodeMap(), new NodeMap()];
  readonly originals = new NodeMap();
  /** For the nodes whose incoming edges the step changes: 1 if `isShared` or `hadOneEdgeIn` was true before it, else 0. */
  readonly noted = new NodeMap();

  begin(heap: Heap): void {
    this.heap = heap;
    this.region.clear();
    this.noted.clear();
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
    // The count ends the climb even where wrong dominators have made a loop.
    for (let left = this.region.size; left > 0 && n !== this.f && this.region.has(n) && this.dom(n) !== NONE; left--)
      n = this.dom(n);
    return n;
  }

  inPattern(x: NodeId): boolean {
    return this.region.has(x);
  }

  isShared(x: NodeId): boolean {
    return this.noted.get(x) === 1;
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
    return this.noted.has(x) ? this.noted.get(x) === 1 : this.heap.hasOneIncomingEdge(x);
  }
}
