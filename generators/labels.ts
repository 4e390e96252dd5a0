/**
 * The generators make short labels: a letter and then the arity, such as `f2` or `C0`. As in Curry, an operation begins
 * with a small letter and a constructor does not. stress/vocabulary.ts may put realistic labels, such as
 * `Data.List.foldr`, in their place.
 */
import { interned } from "../support/text.js";

const labels: Record<string, string[]> = {};

/** `withArity("f", 2)` is "f2". Every call gives the same interned string, which is quick to compare. */
export function withArity(letter: string, arity: number): string {
  labels[letter] ??= [];
  labels[letter][arity] ??= interned(letter + arity);
  return labels[letter][arity];
}

/**
 * Whether the label begins with a small letter, after any module name. A label of up to three characters is taken to
 * have no module name, which saves the search for a dot.
 */
export function isOperation(label: string): boolean {
  const first = label[label.length <= 3 ? 0 : label.lastIndexOf(".") + 1];
  return first >= "a" && first <= "z";
}
