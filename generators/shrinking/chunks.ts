/** Cuts `items` into at most `parts` consecutive chunks, all of one length but for the last. */
export function chunksOf<T>(items: readonly T[], parts: number): T[][] {
  const length = Math.ceil(items.length / parts);
  return Array.from({ length: Math.ceil(items.length / length) || 0 }, (_, i) =>
    items.slice(i * length, (i + 1) * length),
  );
}

/** `items` without each of those chunks in turn. */
export function* withoutEachChunk<T>(items: readonly T[], parts: number): Generator<T[]> {
  const chunks = chunksOf(items, parts);
  for (const i of chunks.keys()) yield chunks.toSpliced(i, 1).flat() as T[];
}
