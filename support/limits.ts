/** The limits on input, but for those of `DIMENSIONS`. Past one the answer is a quick refusal, never a long wait. */
export const INPUT_LIMITS = {
  /** Options of the exhaustive search. */
  nodes: 12,
  arity: 6,
  patternSymbols: 6,
  rhsSymbols: 4,
  workers: 64,
  /** Nodes in the symbolic search. */
  symbolicNodes: 16,
  /** Bytes in a JSON file or in one line of a trace. */
  jsonBytes: 256 * 2 ** 20,
  /** Bytes in one reply of an engine. */
  replyBytes: 32 * 2 ** 20,
  /** Bytes in a Curry program or a policy. */
  programBytes: 2 ** 20,
  /** Depth of an expression or pattern in Curry's notation. */
  nesting: 250,
  /** Words in one expression of a policy, with its helpers written out. */
  policyTerms: 2000,
  /** Nodes in one state of a running program. */
  programNodes: 1_000_000,
  /** Symbols in one of its values, written out without sharing. */
  valueSymbols: 200_000,
  /** For the `paths` oracle: the nodes of a graph, its root paths, and their lengths added up. */
  pathsNodes: 20_000,
  paths: 250_000,
  pathLengths: 20_000_000,
  /** Nodes in a graph given to the `z3` oracle. */
  z3Nodes: 64,
  /** For the explorer: the bytes in a file, the states of one run, and the nodes of all those states. */
  exploredBytes: 16 * 2 ** 20,
  exploredStates: 20_000,
  exploredNodes: 1_000_000,
  /** Choices in a graph whose values are enumerated. */
  choices: 16,
} as const;

/** The defaults of the limits that a flag can change. */
export const DEFAULT_REPLY_TIMEOUT = 5;
export const DEFAULT_MAX_STEPS = 1_000_000;
export const DEFAULT_SYMBOLIC_NODES = 8;
