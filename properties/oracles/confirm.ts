/** Before a wrong dominator is reported, it is confirmed by checks that share nothing with the search that found it. */

import type { Dominance } from "../../model/dominance.js";
import type { Graph } from "../../model/formats/data.js";
import { toFlat } from "../../model/formats/graphs.js";
import { type Id, NONE } from "../../model/graph.js";
import { Inconclusive, TooLarge } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import type { Solver } from "../smt/solver.js";
import { pathDominance } from "./paths.js";
import { z3Dominance } from "./z3.js";

/** That `node` stores a wrong dominator in `after`. `path` leads to it from the root, and avoids that dominator. */
interface Accusation {
  after: Graph;
  node: Id;
  path?: Id[];
}

/**
 * Returns the names of the checks that agreed. A check that cannot answer, as on too large a graph, is left out. One
 * that disagrees shows a bug in bubblecheck, and this then throws.
 */
export async function confirm(accusation: Accusation, solver: Solver): Promise<string[]> {
  const graph = toFlat(accusation.after);
  const n = graph.nodes().findIndex((each) => graph.idOf(each) === accusation.node);
  const stored = graph.doms[n];
  const disagreement = (name: string): Error =>
    new Error(`the oracles disagree: ${name} finds nothing wrong with node ${quote(accusation.node)}`);
  if (!isWitnessed(accusation) || n === NONE) throw disagreement("walking the witness path");

  const agreed = ["witness"];
  const oracles: Record<string, () => Dominance | Promise<Dominance>> = {
    paths: () => pathDominance(graph),
    z3: () => z3Dominance(solver, graph, stored === NONE ? [graph.root] : [graph.root, stored]),
  };
  for (const [name, ask] of Object.entries(oracles)) {
    try {
      const truth = await ask();
      if (!truth.dominates(graph.root, n) || (stored !== NONE && truth.dominates(stored, n))) throw disagreement(name);
      agreed.push(name);
    } catch (error) {
      if (!(error instanceof TooLarge || error instanceof Inconclusive)) throw error;
    }
  }
  return agreed;
}

/** Walks the path edge by edge. Without a path, the stored dominator must be missing, dead or the node itself. */
function isWitnessed({ after, node, path }: Accusation): boolean {
  const dom = after.nodes.find(({ id }) => id === node)?.dom;
  if (!path) return dom === node || after.nodes.every(({ id }) => id !== dom);
  const args = new Map(after.nodes.map((each) => [each.id, each.args]));
  const isEdge = (id: Id, i: number): boolean => (i === 0 ? id === after.root : !!args.get(path[i - 1])?.includes(id));
  return path.at(-1) === node && path.every((id, i) => id !== dom && isEdge(id, i));
}
