/** Delta debugging: drop a half of something, then a quarter, and so on, and keep each drop that leaves the failure. */
import { NONE } from "../../model/graph.js";

interface Dropping<Candidate> {
  /** How many parts the smallest failing candidate so far can be cut into. */
  size(): number;
  /** That candidate cut into `parts` chunks, without each in turn. */
  without(parts: number): Iterable<Candidate>;
  /** Runs a candidate. If it fails, it becomes the smallest so far. */
  adopts(candidate: Candidate): Promise<boolean>;
  goesOn(): boolean;
}

export async function dropChunks<Candidate>({ size, without, adopts, goesOn }: Dropping<Candidate>): Promise<void> {
  for (let parts = 2, first = 0; parts < 2 * size() && goesOn(); ) {
    const index = await firstAdopted(without(parts), first, adopts, goesOn);
    // The chunks before one that could go were needed, and mostly still are. Only halves change too much for that.
    first = index === NONE || parts === 2 ? 0 : index;
    if (index === NONE) parts *= 2;
  }
}

/** The index of the first candidate, from index `first` on, that is adopted; or NONE. */
export async function firstAdopted<Candidate>(
  candidates: Iterable<Candidate>,
  first: number,
  adopts: (candidate: Candidate) => Promise<boolean>,
  goesOn: () => boolean,
): Promise<number> {
  let index = 0;
  for (const candidate of candidates) {
    if (!goesOn()) break;
    if (index >= first && (await adopts(candidate))) return index;
    index++;
  }
  return NONE;
}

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
