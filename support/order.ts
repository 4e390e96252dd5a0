/**
 * Whether `a` is less than `b` at the first index where they differ. If one is a prefix of the other, neither is
 * before.
 */
export function isBefore(a: readonly number[], b: readonly number[]): boolean {
  const differs = a.findIndex((value, i) => value !== b[i]);
  return differs >= 0 && a[differs] < b[differs];
}
