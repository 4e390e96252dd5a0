/** Compares two lists of numbers as words are compared, for `sort`. */
export function compareLists(a: readonly number[], b: readonly number[]): number {
  const differs = a.findIndex((number, i) => number !== b[i]);
  return differs >= 0 && differs < b.length ? a[differs] - b[differs] : a.length - b.length;
}
