/** Three independent sources of the truth about dominators. None shares dominator code with an engine. */
import type { Dominance, Oracle } from "../../model/dominance.js";
import type { Solver } from "../smt/solver.js";
import { fastDominance } from "./fast.js";
import { pathDominance } from "./paths.js";
import { z3Dominance } from "./z3.js";

export const ORACLES = ["fast", "paths", "z3"] as const;

export type OracleName = (typeof ORACLES)[number];

export function oracleNamed(name: OracleName, solver: Solver): Oracle {
  if (name === "fast") return fastDominance;
  return name === "paths" ? pathDominance : remembering((graph) => z3Dominance(solver, graph));
}

/** Dominance ignores labels, and small graphs have few shapes, so most questions to Z3 have been asked before. */
export function remembering(oracle: Oracle, capacity = 50_000): Oracle {
  const known = new Map<string, Dominance>();
  return async (graph) => {
    const shape = `${graph.root}:${graph.nodes().map((n) => `${graph.args(n)};`)}`;
    const remembered = known.get(shape);
    if (remembered) return remembered;
    const dominance = await oracle(graph);
    if (known.size >= capacity) known.clear();
    known.set(shape, dominance);
    return dominance;
  };
}
