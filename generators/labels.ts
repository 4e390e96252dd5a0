/** What the generators know of labels. */
import { interned } from "../support/text.js";

const labels: Record<string, string[]> = {};

/** The letter and then the arity, as one string for all its uses. */
export function withArity(letter: string, arity: number): string {
  labels[letter] ??= [];
  labels[letter][arity] ??= interned(letter + arity);
  return labels[letter][arity];
}

/** As in Curry, an operation begins with a small letter, after the name of its module. No short label has one. */
export function isOperation(label: string): boolean {
  const first = label[label.length <= 3 ? 0 : label.lastIndexOf(".") + 1];
  return first >= "a" && first <= "z";
}
