/** The changes to structure that both engines make in the same way. Nothing here touches a dominator. */
import { NONE, type NodeId } from "../graph.js";
import type { FlatRule, Redex } from "../rule.js";
import type { Heap } from "./heap.js";

/** Builds the contractum, puts it in the redex's place, and gives the node of each part of the right side. */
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

/** Maps each node on a path from `d` to `c` to itself, by walking up from `c`, which becomes the first key. */
export function mapPaths(heap: Heap, c: NodeId, d: NodeId): void {
  const { map } = heap;
  map.clear();
  map.set(c, c);
  for (let i = 0; i < map.size; i++) {
    const x = map.keyAt(i);
    if (x === d) continue;
    for (let edge = heap.firstEdgeInto(x); edge !== NONE; edge = heap.nextEdgeInto(edge)) {
      const y = heap.sourceOf(edge);
      map.set(y, y);
    }
  }
}

/** The clone of `n` if it has one, and otherwise `n`, which both sides then share. */
export function cloneOrShare(heap: Heap, n: NodeId): NodeId {
  const clone = heap.map.get(n);
  return clone === NONE ? n : clone;
}

/** Gives the clone of `x` all the arguments of `x`, in their places (Definition 3). */
export function copyArguments(heap: Heap, x: NodeId): void {
  const clone = heap.map.get(x);
  for (let i = 0; i < heap.arity(x); i++) heap.connect(clone, i, cloneOrShare(heap, heap.arg(x, i)));
}
