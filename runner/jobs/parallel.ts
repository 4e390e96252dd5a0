/**
 * Does `work` on each item, at most `width` at a time. After an error no item is begun, and it throws once the begun
 * ones end.
 */
export async function inParallel<T>(
  items: Iterable<T>,
  width: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const queue = (function* () {
    yield* items;
  })();
  // The loops share one generator, which an error in any of them closes.
  const lanes = Array.from({ length: width }, async () => {
    for (const item of queue) await work(item);
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}
