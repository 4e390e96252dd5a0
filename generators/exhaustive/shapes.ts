/**
 * Every rooted, ordered graph of a given size, once. Nodes are numbered in depth-first preorder, and a graph has
 * exactly one such numbering, so no two results are isomorphic and none has to be remembered.
 */

export interface ShapeBounds {
  arity: number;
  cyclic: boolean;
}

/**
 * Each result lists the arguments of each node: `[[1, 1], []]` is a root with two edges to one leaf. The next result
 * overwrites it. For the right side of a rule, an argument may also be one of `variables` variables, which are written
 * -1, -2 and so on.
 */
export function* shapes(size: number, { arity, cyclic }: ShapeBounds, variables = 0): Generator<readonly number[][]> {
  const args: number[][] = [[]];

  /** `open` holds the nodes that may still get arguments: the path from the root to the newest of them. */
  function* extend(open: readonly number[]): Generator<number[][]> {
    if (open.length === 0) {
      if (args.length === size) yield args;
      return;
    }
    const own = args[open[open.length - 1]];
    yield* extend(open.slice(0, -1));
    if (own.length === arity) return;
    // Not `-variables`, which can be -0: one such float turns the integer arrays of every graph into slow ones.
    for (let target = 0 - variables; target < args.length; target++) {
      if (!cyclic && open.includes(target)) continue;
      own.push(target);
      yield* extend(open);
      own.pop();
    }
    if (args.length === size) return;
    own.push(args.length);
    args.push([]);
    yield* extend([...open, args.length - 1]);
    args.pop();
    own.pop();
  }

  yield* extend([0]);
}

const MOST_COUNTED = 30_000;

/** The number of shapes of these sizes, or undefined if there are so many that counting them would take a while. */
export function countShapes(sizes: readonly number[], bounds: ShapeBounds): number | undefined {
  let count = 0;
  for (const size of sizes) for (const _ of shapes(size, bounds)) if (++count > MOST_COUNTED) return undefined;
  return count;
}
