/**
 * The *values* property. Under call-time choice each choice node is decided once, however many paths lead to it, so
 * the values of a graph are the trees that it unfolds to under each way of deciding its choices.
 */

import { CHOICE, type FlatGraph, NONE, type NodeId } from "../model/graph.js";
import { livePart } from "../model/walk.js";
import { TooLarge } from "../support/errors.js";
import { INPUT_LIMITS } from "../support/limits.js";
import { plural } from "../support/text.js";

/** A tree, as a number. Equal trees get equal numbers. */
type Tree = number;

/** Stands for a loop of choices, which has no value, and for whatever lies below the depth of an unfolding. */
const NO_TREE: Tree = -1;

class Trees {
  private readonly numbers = new Map<string, Tree>();

  of(label: string, children: readonly Tree[]): Tree {
    const key = `${children}:${label}`;
    const tree = this.numbers.get(key) ?? this.numbers.size;
    this.numbers.set(key, tree);
    return tree;
  }
}

/** Whether two graphs have the same set of values. */
export function sameValues(a: FlatGraph, b: FlatGraph): boolean {
  const trees = new Trees();
  // Cycles unfold for ever, but two unfoldings that agree to this depth agree everywhere.
  const depth = a.size + b.size;
  const [left, right] = [a, b].map((graph) => valuesOf(livePart(graph).graph, depth, trees));
  return left.size === right.size && [...left].every((value) => right.has(value));
}

function valuesOf(graph: FlatGraph, depth: number, trees: Trees): Set<Tree> {
  const choices = graph.nodes().filter((n) => graph.labels[n] === CHOICE);
  if (choices.length > INPUT_LIMITS.choices) {
    throw new TooLarge(`values are enumerated for at most ${plural(INPUT_LIMITS.choices, "choice")}`);
  }
  const values = new Set<Tree>();
  for (let decisions = 0; decisions < 2 ** choices.length; decisions++) {
    values.add(unfolding(graph, (n) => decided(graph, choices, decisions, n), depth, trees));
  }
  return values;
}

/**
 * The first node from `start` on that is no choice, or NONE if the choices lead round a loop. Bit i of `decisions` says
 * which alternative `choices[i]` takes.
 */
function decided(graph: FlatGraph, choices: readonly NodeId[], decisions: number, start: NodeId): NodeId {
  let n = start;
  for (let hops = 0; hops <= choices.length; hops++) {
    const index = choices.indexOf(n);
    if (index < 0) return n;
    n = graph.arg(n, (decisions >> index) & 1);
  }
  return NONE;
}

/** The tree that `graph` unfolds to, down to `depth`, when each node stands for the one that `decide` gives. */
function unfolding(graph: FlatGraph, decide: (n: NodeId) => NodeId, depth: number, trees: Trees): Tree {
  const known = new Map<number, Tree>();
  const unfold = (start: NodeId, levels: number): Tree => {
    const n = decide(start);
    if (levels === 0 || n === NONE) return NO_TREE;
    const key = n * (depth + 1) + levels;
    let tree = known.get(key);
    if (tree === undefined) {
      const children = graph.args(n).map((child) => unfold(child, levels - 1));
      tree = trees.of(graph.labels[n], children);
      known.set(key, tree);
    }
    return tree;
  };
  return unfold(graph.root, depth);
}
