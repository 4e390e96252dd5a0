/**
 * The paper's algorithms with four repairs, one for each fault. Every repair is one method, so that a test can put
 * the paper's behaviour back and see the fault return. docs/proof.md proves the result correct.
 */
import { CHOICE, NONE, type NodeId } from "../graph.js";
import type { FlatRule, Redex } from "../rule.js";
import type { Side } from "../step.js";
import type { Algorithm } from "./engine.js";
import type { Heap } from "./heap.js";
import { cloneSide, contract, mapPaths } from "./structure.js";

export class Repaired implements Algorithm {
  rewrite(heap: Heap, redex: Redex, rule: FlatRule): void {
    const f = redex.root;
    const contractum = contract(heap, redex, rule);
    const e = contractum[0];

    for (const d of redex.pattern) {
      if (!this.mayBeBypassed(heap, d)) continue;
      // What d dominated goes to the first dominator of d outside the pattern. If the climb ends at f, then e takes the
      // place of f, except that e cannot dominate itself.
      const lifted = liftAbovePattern(heap, redex, d);
      for (let z = heap.firstDominatedBy(d); z !== NONE; z = heap.nextDominated(z)) {
        if (lifted !== f) heap.setDominator(z, lifted);
        else heap.setDominator(z, z === e ? heap.dominatorOf(f) : e);
      }
    }
    for (const c of contractum) if (heap.isFresh(c) && c !== e) heap.setDominator(c, e);
    if (this.inheritsFromRedex(heap, e)) heap.setDominator(e, heap.dominatorOf(f));
  }

  bubble(heap: Heap, c: NodeId): void {
    const d = heap.dominatorOf(c);
    const r = heap.create(CHOICE, 2, d);
    heap.setDominator(r, heap.dominatorOf(d));
    mapPaths(heap, c, d);
    adoptShared(heap, r);
    // Both are asked now, because the clones will add edges into the alternatives.
    const leftIsOwned = this.belongsToOneSide(heap, heap.arg(c, 0));
    const rightIsOwned = this.belongsToOneSide(heap, heap.arg(c, 1));
    this.buildSide(heap, c, r, 0, leftIsOwned);
    this.buildSide(heap, c, r, 1, rightIsOwned);
    heap.redirect(d, r);
    heap.collect();
  }

  /** Clones the paths as one argument of r, with the alternative of that side in the place of c. */
  private buildSide(heap: Heap, c: NodeId, r: NodeId, side: Side, ownsAlternative: boolean): void {
    const { map } = heap;
    const d = heap.dominatorOf(c);
    cloneSide(heap, c, side);
    // The first key is c, which has no clone.
    for (let i = 1; i < map.size; i++) {
      const x = map.keyAt(i);
      heap.setDominator(map.get(x), x === d ? r : this.dominatorOfClone(heap, x, c, d));
    }
    heap.connect(r, side, map.get(d));
    if (ownsAlternative) heap.setDominator(heap.arg(c, side), map.get(d));
  }

  /** Repair 1. The contractum may bypass any pattern node, even one that survives, so none stays a stored dominator. */
  protected mayBeBypassed(_heap: Heap, _patternNode: NodeId): boolean {
    return true;
  }

  /** Repair 2. Only a fresh e takes D(f). An old e may have other ways in, and is treated like any other old node. */
  protected inheritsFromRedex(heap: Heap, e: NodeId): boolean {
    return heap.isFresh(e);
  }

  /** Repair 3. One side's clone dominates an alternative only if the edge from the choice was its only way in. */
  protected belongsToOneSide(heap: Heap, alternative: NodeId): boolean {
    return heap.hasOneIncomingEdge(alternative);
  }

  /** Repair 4. A dominator that was not cloned has no clone to point to, but the clone of d dominates its side. */
  protected dominatorOfClone(heap: Heap, x: NodeId, c: NodeId, d: NodeId): NodeId {
    const dominator = heap.dominatorOf(x);
    const wasCloned = dominator !== c && heap.map.has(dominator);
    return heap.map.get(wasCloned ? dominator : d);
  }
}

/** Gives r each node outside the region whose dominator is inside it. Both sides may reach it, so no clone will do. */
function adoptShared(heap: Heap, r: NodeId): void {
  const { map } = heap;
  for (let i = 0; i < map.size; i++) {
    for (let z = heap.firstDominatedBy(map.keyAt(i)); z >= 0; z = heap.nextDominated(z)) {
      if (!map.has(z)) heap.setDominator(z, r);
    }
  }
}

/** Climbs D to the first node outside the pattern, or to f. A pattern on a cycle may hold the root, which stops it. */
function liftAbovePattern(heap: Heap, redex: Redex, dominator: NodeId): NodeId {
  let n = dominator;
  while (n !== redex.root && redex.pattern.includes(n) && heap.dominatorOf(n) !== NONE) n = heap.dominatorOf(n);
  return n;
}
