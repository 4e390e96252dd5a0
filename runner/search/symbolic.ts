/**
 * The bounded search by Z3, which is asked for a step on a small graph that leaves a wrong dominator. Each model is run
 * on the real engine. Then its kind of fault is ruled out and Z3 is asked again, until it finds no more.
 */

import type { PolicyClause } from "../../model/policies/policy.js";
import type { Kind } from "../../properties/kinds.js";
import { decode } from "../../properties/smt/decode.js";
import { queryOf, roleName, type SymbolicBounds, symbolicSearch } from "../../properties/smt/symbolic.js";
import { reasonOf } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import type { EngineSpec } from "../drivers/open.js";
import type { Job } from "../jobs/job.js";
import { inOrder, runCase } from "../run/case-run.js";
import { foundBy, type StepsFinding } from "../run/finding.js";
import { withEngine } from "../run/with-engine.js";

/** An SMT-LIB script that was given to Z3, under the path that `--out` gives it. */
export interface Script {
  path: string;
  text: string;
}

interface SymbolicResult {
  findings: StepsFinding[];
  /** What kept the search from finishing. */
  problems: string[];
  scripts: Script[];
}

/** `clauses` must be the policy that `engine` follows. */
export async function searchSymbolically(
  engine: EngineSpec,
  clauses: readonly PolicyClause[],
  bounds: SymbolicBounds,
  { signal, progress, solver }: Job,
): Promise<SymbolicResult> {
  const { op, nodes, cyclic } = bounds;
  const cycles = cyclic ? ", cycles included" : "";
  const result: SymbolicResult = { findings: [], problems: [], scripts: [] };
  progress(`searching ${op} steps with Z3, up to ${plural(nodes, "node")}${cycles}`);
  try {
    const search = symbolicSearch(clauses, bounds);
    for (const blocked: Kind[] = []; ; ) {
      const name = queryName(bounds, blocked);
      const query = queryOf(search, blocked);
      result.scripts.push(scriptOf(query, bounds, blocked));
      const answer = await solver.check(query);
      if (answer.status === "unknown") result.problems.push(`query ${name}: ${answer.reason}`);
      if (answer.status !== "sat") return result;

      const kind = [...search.roles.keys()].find((role) => answer.truths.includes(roleName(role)));
      const { graph, step } = decode(op, nodes, answer.truths);
      const run = await withEngine(engine, { signal }, (harness) => runCase(harness, graph, inOrder([step])));
      const finding = run.findings(foundBy("symbolic")).find((each) => each.kind === kind);
      if (!kind || !finding) throw new Error(`Z3's model for the query ${name} does not reproduce on the engine`);
      result.findings.push(finding);
      blocked.push(kind);
    }
  } catch (error) {
    return { ...result, problems: [reasonOf(error)] };
  }
}

/** As in "bubble-up-to-5-nodes-round-2". */
function queryName({ op, nodes, cyclic }: SymbolicBounds, blocked: readonly Kind[]): string {
  const round = blocked.length > 0 ? `-round-${blocked.length + 1}` : "";
  return `${op}-up-to-${nodes}-nodes${cyclic ? "-with-cycles" : ""}${round}`;
}

/** The query as a file that any solver can run, with its question in a comment. */
function scriptOf(query: string, bounds: SymbolicBounds, blocked: readonly Kind[]): Script {
  const { op, nodes, cyclic } = bounds;
  const question = `; Is there a ${op} step on up to ${plural(nodes, "node")}, ${cyclic ? "with or " : ""}without cycles, that leaves a wrong dominator? unsat means no.`;
  const except = blocked.map((kind) => `; Left aside: ${kind}\n`).join("");
  return {
    path: `bounded-${queryName(bounds, blocked)}.smt2`,
    text: `${question}\n${except}(set-logic QF_UF)\n${query}\n(check-sat)\n`,
  };
}
