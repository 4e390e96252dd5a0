/**
 * The *values* property. Under call-time choice each choice node is decided once, however many paths lead to it, so
 * the values of a graph are the trees that it unfolds to under each way of deciding its choices.
 */

import { CHOICE, type FlatGraph, type NodeId } from "../model/graph.js";
import { livePart } from "../model/walk.js";
import { TooLarge } from "../support/errors.js";
import { INPUT_LIMITS } from "../support/limits.js";
import { plural } from "../support/text.js";

/** Whether two graphs have the same set of values. */
export function sameValues(a: FlatGraph, b: FlatGraph): boolean {
  const trees = new Map<string, number>();
  // Cycles unfold for ever, but two unfoldings that agree to this depth agree everywhere.
  const depth = a.size + b.size;
  const [left, right] = [a, b].map((graph) => valuesOf(graph, depth, trees));
  return left.size === right.size && [...left].every((value) => right.has(value));
}

/** Each value is a number that `trees` gives out, equal numbers for equal trees. */
function valuesOf(source: FlatGraph, depth: number, trees: Map<string, number>): Set<number> {
  const { graph } = livePart(source);
  const choices = graph.nodes().filter((n) => graph.labels[n] === CHOICE);
  if (choices.length > INPUT_LIMITS.choices) {
    throw new TooLarge(`values are enumerated for at most ${plural(INPUT_LIMITS.choices, "choice")}`);
  }
  const values = new Set<number>();
  for (let decisions = 0; decisions < 2 ** choices.length; decisions++) {
    const decided = (start: NodeId): NodeId => {
      let n = start;
      for (let hops = 0; hops <= choices.length && choices.includes(n); hops++) {
        n = graph.arg(n, (decisions >> choices.indexOf(n)) & 1);
      }
      return n;
    };
    const unfolded = new Map<number, number>();
    const unfold = (start: NodeId, levels: number): number => {
      const n = decided(start);
      // A loop of choices has no value below it, and neither has a tree below the depth.
      if (levels === 0 || choices.includes(n)) return -1;
      const key = n * (depth + 1) + levels;
      if (!unfolded.has(key)) {
        const tree = `${graph.args(n).map((child) => unfold(child, levels - 1))}:${graph.labels[n]}`;
        unfolded.set(key, trees.get(tree) ?? trees.set(tree, trees.size).size - 1);
      }
      return unfolded.get(key) ?? -1;
    };
    values.add(unfold(graph.root, depth));
  }
  return values;
}
