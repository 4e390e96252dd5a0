/**
 * Greedy shrinking, by fast-check's runner: it tries candidates in turn, and at the first that fails it goes on with
 * those that follow from that one. The functions here differ only in which those are. The caller keeps the smallest
 * failure so far, and makes each list of candidates from it.
 */
import { Edited, type Outcome, runProperty } from "../fast-check.js";

export interface Judge<Candidate> {
  /** Runs a candidate. If it fails, it becomes the smallest so far. */
  adopts(candidate: Candidate): Promise<boolean>;
  goesOn(): boolean;
}

/** A candidate, and what to try next if it is adopted. */
interface Attempt<Candidate> {
  candidate?: Candidate;
  further(): Generator<Attempt<Candidate>>;
}

function shrinkFrom<Candidate>(first: Attempt<Candidate>["further"], judge: Judge<Candidate>): Promise<void> {
  const failure: Attempt<Candidate> = { further: first };
  const attempts = new Edited(
    () => failure,
    (adopted) => adopted.further(),
  );
  const outcomeOf = async ({ candidate }: Attempt<Candidate>): Promise<Outcome> => {
    if (!judge.goesOn()) return "stop";
    return candidate === undefined || (await judge.adopts(candidate)) ? "fails" : "passes";
  };
  return runProperty(attempts, outcomeOf, { seed: 0, numRuns: 1 });
}

/** After each candidate that is adopted, the new list is tried from its top. */
export function takeFirsts<Candidate>(list: () => Iterable<Candidate>, judge: Judge<Candidate>): Promise<void> {
  function* all(): Generator<Attempt<Candidate>> {
    for (const candidate of list()) yield { candidate, further: all };
  }
  return shrinkFrom(all, judge);
}

/** The new list is tried from the place of the adopted candidate, since most before it would pass again. Those come last. */
export function goRound<Candidate>(list: () => Iterable<Candidate>, judge: Judge<Candidate>): Promise<void> {
  function* from(first: number): Generator<Attempt<Candidate>> {
    for (const [candidate, place] of numbered(list()))
      if (place >= first) yield { candidate, further: () => from(place) };
    for (const [candidate, place] of numbered(list())) {
      if (place >= first) return;
      yield { candidate, further: () => from(place) };
    }
  }
  return shrinkFrom(() => from(0), judge);
}

interface Chunked<Candidate> {
  /** How many parts the smallest failure so far can be cut into. */
  size(): number;
  /** That failure cut into `parts` chunks, without each in turn. */
  without(parts: number): Iterable<Candidate>;
}

/** Delta debugging: drop a half of something, then a quarter, and so on, and keep each drop that leaves the failure. */
export function dropChunks<Candidate>({
  size,
  without,
  ...judge
}: Chunked<Candidate> & Judge<Candidate>): Promise<void> {
  function* from(fewestParts: number, first: number): Generator<Attempt<Candidate>> {
    for (let parts = fewestParts; parts < 2 * size(); parts *= 2) {
      const wereSingle = parts >= size();
      for (const [candidate, place] of numbered(without(parts))) {
        // The chunks before one that could go were needed, and mostly still are. But halves change too much for that,
        // and so do chunks that have just become single parts.
        const further = (): Generator<Attempt<Candidate>> => {
          const hasChanged = parts === 2 || (!wereSingle && parts >= size());
          return from(Math.max(2, Math.min(parts, size())), hasChanged ? 0 : place);
        };
        if (parts > fewestParts || place >= first) yield { candidate, further };
      }
    }
  }
  return shrinkFrom(() => from(2, 0), judge);
}

function* numbered<T>(items: Iterable<T>): Generator<[T, number]> {
  let place = 0;
  for (const item of items) yield [item, place++];
}
