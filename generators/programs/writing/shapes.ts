/**
 * What the generator knows of a term's values. All finite data has one Curry type, so any pattern may meet any value.
 * By following shapes, the generator writes patterns that match, and so goals that get somewhere.
 */
import type { RandomSource } from "../../random/source.js";
import { constructorOfArity } from "../term.js";

/** A leaf is `A`, `B` or `C`. Nothing is known of `any`, so it is only passed on and printed. */
export type Shape = "leaf" | "any" | { head: string; parts: readonly Shape[] };

export function isSameShape(a: Shape, b: Shape): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  return a.head === b.head && a.parts.every((part, i) => isSameShape(part, b.parts[i]));
}

export function constructorShape(...parts: Shape[]): Shape {
  return { head: constructorOfArity(parts.length), parts };
}

/** A constructor with `inner` as one of its parts, and leaves as the others. */
export function shapeAround(random: RandomSource, inner: Shape): Shape {
  const others: Shape[] = Array(random.pick([0, 0, 1, 1, 2])).fill("leaf");
  return constructorShape(...others.toSpliced(random.between(0, others.length), 0, inner));
}
