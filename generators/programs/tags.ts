/**
 * The constructors that `main` puts around the values of its goals. In a small module they are `G1`, `G2` and so on. A
 * front end derives `===` for each type, in time quadratic in its constructors, so a larger module has a tag for each
 * digit: goal 37 stands in `H3 (G7 goal37)`.
 */
import type { Tree } from "../../model/notation/phrase.js";

/** `main` always has this value, since some systems report an error if `main` has no value at all. */
export const READY = "Ready";

/** The tags of the goal at `index`, among `count`. The outer one is first. */
export function tagsOf(index: number, count: number): string[] {
  const number = index + 1;
  return count < 10 ? [`G${number}`] : [`H${Math.floor(number / 10)}`, `G${number % 10}`];
}

export const isOuterTag = (name: string): boolean => /^H\d+$/.test(name);
export const isInnerTag = (name: string): boolean => /^G\d+$/.test(name);

/** The index of the goal whose tags these names begin with. A saved module may have single tags of any size. */
export function goalIndexOfTags([first = "", second = ""]: readonly string[]): number | undefined {
  const digits = (tag: string): number => Number(tag.slice(1));
  if (isOuterTag(first) && isInnerTag(second)) return 10 * digits(first) + digits(second) - 1;
  return isInnerTag(first) && digits(first) > 0 ? digits(first) - 1 : undefined;
}

/** The index of the goal that a value of `main` belongs to: 2 for `G3 A`, and 36 for `H3 (G7 A)`. */
export function goalIndexOf(value: string): number | undefined {
  return goalIndexOfTags(value.split(/[ ()]+/, 2));
}

/** The indices of the goals that these values of `main` belong to, in order. */
export function goalIndicesOf(values: readonly string[]): number[] {
  return [...new Set(values.flatMap((value) => goalIndexOf(value) ?? []))].sort((a, b) => a - b);
}

/** Whether this is of the type of `main`, as far as its tags show. */
export function isTagged({ label, args }: Tree): boolean {
  if (label === READY) return args.length === 0;
  const inner = args[0] as Tree;
  return (
    args.length === 1 &&
    goalIndexOfTags([label, inner.label]) !== undefined &&
    (isInnerTag(label) || inner.args.length === 1)
  );
}
