/**
 * A search goes in rounds, so that a fault which a small case can show never waits for the large cases of another kind.
 * Each kind of case has a size that counts as small, such as 300 random runs, or 257 edges into a node. The first round
 * goes up to those sizes, the second to four times as much, and the last does all the rest.
 */

/** The sizes of a round are more than `above` times the small size, and at most `upTo` times. */
export interface Round {
  above: number;
  upTo: number;
}

export const ROUNDS: readonly Round[] = [
  { above: 0, upTo: 1 },
  { above: 1, upTo: 4 },
  { above: 4, upTo: Number.POSITIVE_INFINITY },
];

/** The search of one kind of case. It is called with each round in turn. */
export type Phase = (round: Round) => Promise<void>;

export function isIn({ above, upTo }: Round, size: number, small: number): boolean {
  return size > above * small && size <= upTo * small;
}
