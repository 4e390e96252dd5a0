/**
 * The `z3` oracle: is there a path to n that avoids d? One query asks it of every n. Z3 must mark a set that holds
 * the root, is closed under edges that do not enter d, and gives each other member a predecessor of lower rank.
 * Closure shows that no path leaves the set, and the ranks spell out a path to each node inside it.
 */
import type { Dominance } from "../../model/dominance.js";
import type { FlatGraph, NodeId } from "../../model/graph.js";
import { predecessorsOf } from "../../model/walk.js";
import { Inconclusive, TooLarge } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { plural } from "../../support/text.js";
import type { Solver } from "../smt/solver.js";
import { and, implies, not, or } from "../smt/terms.js";

/** The result may be asked whether d dominates a node only for a d among `candidates`. */
export async function z3Dominance(solver: Solver, graph: FlatGraph, candidates = graph.nodes()): Promise<Dominance> {
  if (graph.size > INPUT_LIMITS.z3Nodes) {
    const limit = plural(INPUT_LIMITS.z3Nodes, "node");
    throw new TooLarge(`the graph is too large for the z3 oracle, whose limit is ${limit}; use --oracle fast`);
  }
  const predecessors = predecessorsOf(graph);
  const declarations: string[] = [];
  const assertions: string[] = [];
  const avoids = (d: NodeId, n: NodeId): string => `avoids_${d}_${n}`;

  for (const d of new Set(candidates)) {
    const rank = (n: NodeId): string => `rank_${d}_${n}`;
    for (const n of graph.nodes()) {
      declarations.push(`(declare-const ${avoids(d, n)} Bool) (declare-const ${rank(n)} Int)`);
      if (n === d) assertions.push(not(avoids(d, n)));
      else if (n === graph.root) assertions.push(avoids(d, n));
      else {
        const ways = predecessors[n].map((u) => and(avoids(d, u), `(< ${rank(u)} ${rank(n)})`));
        assertions.push(implies(or(...predecessors[n].map((u) => avoids(d, u))), avoids(d, n)));
        assertions.push(implies(avoids(d, n), or(...ways)));
      }
    }
  }
  // Stryker disable next-line StringLiteral: SMT-LIB needs no space between commands
  const answer = await solver.check([...declarations, `(assert ${and(...assertions)})`].join("\n"));
  if (answer.status === "unknown") throw new Inconclusive(`query "paths that avoid a node": ${answer.reason}`);
  if (answer.status === "unsat") throw new Error("Z3 finds no set of reachable nodes");
  const truths = new Set(answer.truths);
  return { dominates: (d, n) => d !== n && !truths.has(avoids(d, n)) };
}
