/** The changes to structure that all the engines make in the same way. Nothing here touches a dominator. */
import { NONE, type NodeId } from "../graph.js";
import type { FlatRule, Redex } from "../rule.js";
import type { Side } from "../step.js";
import type { Heap } from "./heap.js";

/** Builds the contractum and puts it in the redex's place. Returns the node of each part of the right side, e first. */
export function contract(heap: Heap, redex: Redex, { rhs, cyclic }: FlatRule): NodeId[] {
  const nodes = new Array<NodeId>(rhs.length);
  for (let part = 0; part < rhs.length; part++) {
    const { label, args, variable } = rhs[part];
    nodes[part] = variable === NONE ? heap.create(label, args.length, redex.root, cyclic) : redex.bindings[variable];
  }
  for (let part = 0; part < rhs.length; part++) {
    const { args } = rhs[part];
    for (let i = 0; i < args.length; i++) heap.connect(nodes[part], i, nodes[args[i]]);
  }
  heap.redirect(redex.root, nodes[0]);
  heap.collect();
  return nodes;
}

/**
 * Fills `heap.map` with the region of a bubbling step: the nodes on the paths from `d` to `c`, each mapped to itself.
 * The walk goes up from `c`, so `c` is the first key, and a loop from index 1 visits the nodes that get a clone.
 */
export function mapPaths(heap: Heap, c: NodeId, d: NodeId): void {
  const { map } = heap;
  map.clear();
  map.set(c, c);
  for (let i = 0; i < map.size; i++) {
    const x = map.keyAt(i);
    if (x === d) continue;
    for (let edge = heap.firstEdgeInto(x); edge >= 0; edge = heap.nextEdgeInto(edge)) {
      const y = heap.sourceOf(edge);
      map.set(y, y);
    }
  }
}

/** The clone of `n` if it has one, and otherwise `n`, which both sides then share. */
export function cloneOrShare(heap: Heap, n: NodeId): NodeId {
  const clone = heap.map.get(n);
  return clone < 0 ? n : clone;
}

/** Gives the clone of `x` all the arguments of `x`, in their places (Definition 3). */
export function copyArguments(heap: Heap, x: NodeId): void {
  heap.connectLike(heap.map.get(x), x);
}

/** Clones the region for one side. Then `heap.map` takes each node to its clone, and `c` to its alternative on that side. */
export function cloneSide(heap: Heap, c: NodeId, side: Side): void {
  const { map } = heap;
  for (let i = 1; i < map.size; i++) map.setAt(i, heap.clone(map.keyAt(i)));
  map.set(c, cloneOrShare(heap, heap.arg(c, side)));
  for (let i = 1; i < map.size; i++) copyArguments(heap, map.keyAt(i));
}

/** Whether a pattern node has an edge from outside the pattern. f is never shared, since the step redirects its edges. */
export function isShared(heap: Heap, redex: Redex, n: NodeId): boolean {
  if (n === redex.root) return false;
  for (let edge = heap.firstEdgeInto(n); edge !== NONE; edge = heap.nextEdgeInto(edge)) {
    if (!redex.pattern.includes(heap.sourceOf(edge))) return true;
  }
  return false;
}
