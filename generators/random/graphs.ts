/**
 * Random states, valid by construction. Each graph first draws its own character (how deep, how shared, how loose,
 * how many choices), because faults hide in extremes that one fixed distribution seldom visits.
 */
import { DominatorTree, type Start } from "../../model/dominance.js";
import { CHOICE, FlatGraph } from "../../model/graph.js";
import { withArity } from "../labels.js";
import { makeNested } from "../starts.js";
import type { RandomSource } from "./source.js";

export interface GraphOptions {
  maxNodes: number;
  maxArity: number;
  cyclic: boolean;
  start: Start;
  /**
   * With `cyclic`: the probability that an edge outside the spanning tree leads backwards, and so may close a cycle.
   */
  backEdges?: number;
}

export const DEFAULT_GRAPH_OPTIONS: GraphOptions = { maxNodes: 40, maxArity: 4, cyclic: false, start: "correct" };

/** The probability that a binary node is a choice, and that a node which is no choice is an operation. */
interface Mix {
  choices: number;
  operations: number;
}

/** Unless it is given a `size`, the graph is often far smaller than `maxNodes`. */
export function randomGraph(random: RandomSource, options: GraphOptions, size?: number): FlatGraph {
  const args = randomShape(random, options, size);
  const mix = { choices: random.pick([0.15, 0.4, 0.8]), operations: random.pick([0.15, 0.3, 0.5]) };
  const labels = args.map((own) => randomLabel(random, own.length, mix));
  const graph = FlatGraph.of(labels, args);

  const tree = new DominatorTree(graph);
  const looseness = options.start === "immediate" ? 0 : random.pick([0, 0.15, 0.5, 1]);
  for (let n = 1; n < graph.size; n++) {
    graph.doms[n] = random.chance(looseness) ? random.pick(tree.dominatorsOf(n)) : tree.immediate[n];
  }
  if (options.start === "nested") makeNested(graph);
  return graph;
}

/** A label ends in its arity, so it has the same arity in every case. There are few letters, so labels often repeat. */
export function randomLabel(random: RandomSource, arity: number, mix: Mix): string {
  if (arity === 2 && random.chance(mix.choices)) return CHOICE;
  return withArity(random.pick(random.chance(mix.operations) ? OPERATIONS : CONSTRUCTORS), arity);
}

const [OPERATIONS, CONSTRUCTORS] = [[..."fg"], [..."ABC"]];

/** A spanning tree keeps every node reachable, and further edges make the sharing. */
function randomShape(
  random: RandomSource,
  { maxNodes, maxArity, cyclic, backEdges = 0.1 }: GraphOptions,
  given?: number,
): number[][] {
  const most = Math.min(maxNodes, random.pick([6, 12, 24, maxNodes]));
  const size = given ?? random.extreme(1, maxNodes) ?? random.between(Math.ceil(most / 2), most);
  const arity = Math.min(maxArity, random.pick([2, 3, maxArity]));
  // Edges span at most this many nodes: a short reach makes deep graphs with long chains of dominators.
  const reach = random.pick([2, 4, size]);
  const sharing = random.pick([0.1, 0.3, 0.6, 0.9]);
  const args: number[][] = Array.from({ length: size }, () => []);
  const addEdge = (from: number, to: number): void => {
    args[from].splice(random.between(0, args[from].length), 0, to);
  };

  for (let n = 1; n < size; n++) {
    let parent = random.between(Math.max(0, n - reach), n - 1);
    while (args[parent].length === arity) parent++;
    addEdge(parent, n);
  }
  for (let n = 0; n < size; n++) {
    while (args[n].length < arity && random.chance(sharing)) {
      if (cyclic && random.chance(backEdges)) addEdge(n, random.between(Math.max(0, n - reach), n));
      else if (n < size - 1)
        addEdge(n, random.between(n + 1, random.chance(0.8) ? Math.min(size - 1, n + reach) : size - 1));
    }
  }
  return args;
}
