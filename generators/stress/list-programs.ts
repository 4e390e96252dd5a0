/**
 * Programs that do to a heap what random steps do not. They grow it by steps, far below the root; they pile edges on
 * one node; they collapse one place again and again; and they let go of a long list a cell at a time.
 */

/** The Curry programs, for lists of `length` items. Together they take about `STEPS_PER_ITEM * length` steps. */
export function listPrograms(length: number, mayBeCyclic: boolean): string[] {
  return [
    `doubling n = n : doubling (2 * n)\nmain = take ${Math.min(length, 70)} (doubling (0 - 1))`,
    `copies n x = if n == 0 then [] else x : copies (n - 1) x\n${WALKING}main = twice (copies ${length} (Just 0))`,
    `same x = x\nagain n = if n == 0 then Nothing else same (again (n - 1))\nmain = Just (again ${length})`,
    ...(mayBeCyclic ? [`${WALKING}main = let ring = 1 : 2 : ring in walk (take ${Math.ceil(length / 8)} ring)`] : []),
    `main = length [1 .. ${length}]`,
  ].map((text) => `${text}\n`);
}

export const STEPS_PER_ITEM = 20;

/** The second walk keeps the list alive through the first. */
const WALKING = `walk [] = True
walk (_ : xs) = walk xs
twice xs = (walk xs, walk xs)
`;
