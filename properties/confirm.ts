/** A wrong dominator is reported only after checks that owe nothing to the search that found it. */
import { toFlat } from "../model/convert.js";
import type { Graph, GraphNode, Id } from "../model/data.js";
import type { Dominance } from "../model/dominance.js";
import { Inconclusive, quote, TooLarge } from "../model/errors.js";
import { NONE } from "../model/graph.js";
import { IdIndex } from "../model/ids.js";
import { pathDominance } from "./paths.js";
import { z3Dominance } from "./smt/dominance.js";
import type { Solver } from "./smt/solver.js";

export interface Accusation {
  after: Graph;
  node: Id;
  path?: Id[];
}

/** The names of the checks that agreed. One that disagrees is a bug in bubblecheck, and throws. */
export async function confirm(accusation: Accusation, solver: Solver): Promise<string[]> {
  const graph = toFlat(accusation.after);
  const n = graph.ids?.indexOf(accusation.node) ?? NONE;
  const stored = graph.doms[n];
  const disagreement = (name: string): Error =>
    new Error(`the oracles disagree: ${name} finds nothing wrong with node ${quote(accusation.node)}`);
  if (n === NONE || !isWitnessed(accusation)) throw disagreement("walking the witness path");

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
  const places = new IdIndex(after.nodes.map((each) => each.id));
  const nodeOf = (id: Id): GraphNode | undefined => after.nodes[places.placeOf(id)];
  const dom = nodeOf(node)?.dom ?? undefined;
  if (!path) return dom === undefined || dom === node || !nodeOf(dom);
  const isEdge = (id: Id, i: number): boolean =>
    i === 0 ? id === after.root : !!nodeOf(path[i - 1])?.args?.includes(id);
  return path.at(-1) === node && path.every((id, i) => id !== dom && isEdge(id, i));
}
