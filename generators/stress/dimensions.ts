/**
 * The dimensions of the long and large runs. Each is an option of the search (`fanIn` is `--fan-in`), with its default
 * bound and the largest that it accepts. The last three belong to workloads.ts.
 */
export const DIMENSIONS = {
  runSteps: { bound: 12_000, most: 1_000_000, meaning: "steps in the longest run on one heap" },
  agedNodes: { bound: 1200, most: 100_000, meaning: "old nodes that stay live through a run of N/2 steps" },
  graphNodes: { bound: 5000, most: 100_000, meaning: "nodes in the largest random graph" },
  region: { bound: 1200, most: 100_000, meaning: "nodes in the largest region that is cloned" },
  maxArity: { bound: 40, most: 1000, meaning: "the most arguments of a node, in random runs" },
  fanIn: { bound: 5000, most: 100_000, meaning: "the most edges into one node" },
  dominated: { bound: 1200, most: 100_000, meaning: "the most nodes that store one dominator" },
  patternDepth: { bound: 150, most: 1000, meaning: "the depth of the deepest pattern; a small step is taken at 2N" },
  listDepth: { bound: 50_000, most: 1_000_000, meaning: "the depth of a list that is bubbled over and erased" },
  loopSteps: { bound: 80_000, most: 2_000_000, meaning: "steps in the longest loop, beside nodes that lie idle" },
  heapNodes: { bound: 84_000, most: 300_000, meaning: "nodes that steps swell a heap to, before it shrinks again" },
  programSteps: { bound: 12_000, most: 1_000_000, meaning: "steps of the programs that the gate writes" },
};

export type Dimension = keyof typeof DIMENSIONS;
