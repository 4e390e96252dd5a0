/**
 * The `fast` oracle: bit sets for a graph whose nodes fit in the bits of one integer, and Lengauer–Tarjan for any
 * larger.
 */
import { type Dominance, DominatorTree } from "../../model/dominance.js";
import type { FlatGraph, NodeId } from "../../model/graph.js";
import { filled } from "../../support/arrays.js";

const WORD = 30;

export function fastDominance(graph: FlatGraph): Dominance {
  return graph.size <= WORD ? new DominatorSets(graph) : new DominatorTree(graph);
}

/** The greatest solution of: a node's dominators are itself and those common to all its predecessors. */
class DominatorSets implements Dominance {
  private readonly sets: number[];

  constructor({ size, root, firstEdge, targets }: FlatGraph) {
    const sets = filled(size, (1 << WORD) - 1);
    sets[root] = 1 << root;
    for (let settled = false; !settled; ) {
      settled = true;
      // Stryker disable next-line EqualityOperator: there are no edges past the last node
      for (let n = 0; n < size; n++) {
        for (let edge = firstEdge[n]; edge < firstEdge[n + 1]; edge++) {
          const target = targets[edge];
          const narrowed = sets[target] & (sets[n] | (1 << target));
          if (narrowed === sets[target]) continue;
          sets[target] = narrowed;
          // A change to a node further on is seen later in this same pass.
          // Stryker disable next-line ConditionalExpression,EqualityOperator: a needless pass changes nothing
          if (target < n) settled = false;
        }
      }
    }
    this.sets = sets;
  }

  dominates(d: NodeId, n: NodeId): boolean {
    return d !== n && ((this.sets[n] >> d) & 1) === 1;
  }
}
