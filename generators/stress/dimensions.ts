/**
 * The default bound of each dimension. Each is an option of the search (`fanIn` is `--fan-in`), and docs/gate.md says
 * what it measures. The last three belong to workloads.ts.
 */
export const DIMENSIONS = {
  runSteps: 12_000,
  agedNodes: 1200,
  graphNodes: 5000,
  region: 1200,
  maxArity: 40,
  fanIn: 5000,
  dominated: 1200,
  patternDepth: 150,
  listDepth: 50_000,
  loopSteps: 80_000,
  heapNodes: 84_000,
  programSteps: 12_000,
};

export type Dimension = keyof typeof DIMENSIONS;
