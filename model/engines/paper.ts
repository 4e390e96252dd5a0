/**
 * The algorithms of Antoy and Libby, "Making Bubbling Practical", as printed: bubble and traverse (Figure 4) and
 * fix_dominator (Figure 5). The comments give the figures' lines. Where the text leaves a gap it is filled in the
 * paper's favour, and where it can be read in two ways both are here. docs/findings.md lists these places.
 */
import { CHOICE, NONE, type NodeId } from "../graph.js";
import type { FlatRule, Redex } from "../rule.js";
import { SIDES } from "../step.js";
import type { Algorithm } from "./engine.js";
import type { Heap } from "./heap.js";
import { cloneOrShare, contract, copyArguments, isShared, mapPaths } from "./structure.js";

/** How the two ambiguous places in the paper are read. */
export interface Reading {
  /**
   * Which pattern nodes are "erased" in line 1 of fix_dominator: those that are `unreachable` after the step, or those
   * that were `unshared`, with no edge from outside the pattern.
   */
  erased: "unreachable" | "unshared";
  /**
   * What "replace map[c]" does to the dominator of an alternative. Either it is always `replaced` by that of map[c], or
   * it is "`adjusted` as needed": replaced only if the edge from c was the only one into the alternative.
   */
  alternative: "replaced" | "adjusted";
}

export const DEFAULT_READING: Reading = { erased: "unreachable", alternative: "replaced" };

/** The other side of each ambiguity, under the name that `--reading` takes. */
export const OTHER_READINGS = {
  unshared: { erased: "unshared" },
  adjusted: { alternative: "adjusted" },
} as const satisfies Record<string, Partial<Reading>>;

/** The reading that a list such as "unshared,adjusted" stands for, or undefined if a name in it is unknown. */
export function readingNamed(text: string): Reading | undefined {
  const names = text.split(",") as (keyof typeof OTHER_READINGS)[];
  if (!names.every((name) => Object.hasOwn(OTHER_READINGS, name))) return undefined;
  return Object.assign({ ...DEFAULT_READING }, ...names.map((name) => OTHER_READINGS[name]));
}

export class Paper implements Algorithm {
  constructor(private readonly reading: Reading = DEFAULT_READING) {}

  /** A rewrite step, then fix_dominator(f). */
  rewrite(heap: Heap, redex: Redex, rule: FlatRule): void {
    const f = redex.root;
    const unshared = this.reading.erased === "unshared" && redex.pattern.filter((d) => !isShared(heap, redex, d));
    const contractum = contract(heap, redex, rule);
    const erased = unshared || redex.pattern.filter((d) => heap.isErased(d));

    // 0. e is the root of the contractum
    const e = contractum[0];
    // 1. D'(D⁻¹(d)) := e, for each erased d in the redex pattern
    for (const d of erased) {
      for (let z = heap.firstDominatedBy(d); z !== NONE; z = heap.nextDominated(z)) heap.setDominator(z, e);
    }
    // 2. D'(c) := e, for each c in the contractum pattern but e
    for (const c of contractum) if (heap.isFresh(c) && c !== e) heap.setDominator(c, e);
    // 3. D'(e) := D(f)
    heap.setDominator(e, heap.dominatorOf(f));
    // 4. every other node keeps its dominator
  }

  /** bubble(c). */
  bubble(heap: Heap, c: NodeId): void {
    const { map } = heap;
    const d = heap.dominatorOf(c); // d := D(c)
    const r = heap.create(CHOICE, 2, d); // r is fresh, and L(r) := ?
    heap.setDominator(r, heap.dominatorOf(d)); // D'(r) := D(d)
    const takesDominator = SIDES.map(
      (s) => this.reading.alternative === "replaced" || heap.hasOneIncomingEdge(heap.arg(c, s)),
    );
    for (const s of SIDES) {
      traverse(heap, c, d, r); // clear map, then traverse(c, d)
      heap.connect(r, s, map.get(d)); // add map[d] to S(r)
      heap.setDominator(map.get(d), r); // D'(map[d]) := r
      const alternative = heap.arg(c, s);
      heap.redirect(map.get(c), cloneOrShare(heap, alternative)); // replace map[c] with s(S(c)) …
      if (takesDominator[s]) heap.setDominator(alternative, map.get(d)); // … which hands on D'(map[c]) = map[d]
    }
    heap.redirect(d, r); // replace d with r
    heap.collect();
  }
}

/** traverse(c, d). Its recursion is unrolled into passes, so that no line reads `map` before it is complete. */
function traverse(heap: Heap, c: NodeId, d: NodeId, r: NodeId): void {
  const { map } = heap;
  mapPaths(heap, c, d); // if x ≠ d, traverse(y, d) for y in S⁻¹(x)
  if (!map.has(d)) throw new Error("the choice's stored dominator is not among its ancestors");
  const paths = map.keys();
  for (const x of paths) {
    map.set(x, heap.clone(x, x === c ? 0 : heap.arity(x))); // map[x] := x', L(x') := L(x)
  }
  for (const x of paths) {
    if (x !== c) copyArguments(heap, x); // add x' to S(map[y])
    // On a cycle c may dominate x. map[c] is about to be discarded, and "adjusted as needed" then gives map[d].
    const dominator = heap.dominatorOf(x) === c ? d : heap.dominatorOf(x);
    if (x !== d) heap.setDominator(map.get(x), map.get(dominator)); // D'(x') := map[D(x)]
    for (let z = heap.firstDominatedBy(x); z !== NONE; z = heap.nextDominated(z)) {
      if (!map.has(z)) heap.setDominator(z, r); // D'(z) := r, for z in D⁻¹(x) that is not mapped
    }
  }
}
