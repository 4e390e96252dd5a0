/** What the clauses of a policy did: which never fired, and which gave a wrong answer. */

import { PolicyAlgorithm } from "../../model/engines/policy-engine.js";
import { toFlat } from "../../model/formats/graphs.js";
import { toFlatStep } from "../../model/formats/steps.js";
import { NONE } from "../../model/graph.js";
import type { Op } from "../../model/step.js";
import type { Counterexample, Counts } from "../../reports/report.js";
import type { Driver } from "../drivers/driver.js";
import type { StepsFinding } from "./finding.js";

/** Each clause for the given kinds of step, and whether it has fired. Undefined if the engine does not run a policy. */
export function clausesOf({ direct }: Driver, ops: readonly Op[]): Counts["clauses"] {
  const engine = direct?.algorithm;
  if (!(engine instanceof PolicyAlgorithm)) return undefined;
  const { file, clauses } = engine.policy;
  return ops.flatMap((op) =>
    (clauses[op] ?? []).map(({ line, text }, i) => ({ file, line, text, fired: engine.hasFired(op, i) })),
  );
}

/** The clause that gave the wrong dominator, if the engine runs a policy. It takes the last step again to find that out. */
export function clauseAtFault({ direct }: Driver, { origin, node }: StepsFinding): Counterexample["clause"] {
  const { graph, states, recent, steps } = origin.case;
  const [engine, step] = [direct?.algorithm, steps.at(-1)];
  if (!direct || !(engine instanceof PolicyAlgorithm) || !step || node === undefined) return undefined;
  direct
    .load(toFlat((recent ?? states)?.at(-1) ?? graph))
    .step(toFlatStep(step))
    .state();
  const index = engine.answeringClause.get(direct.addressOf(Number(node)));
  const { file, clauses } = engine.policy;
  const own = clauses[step.op] ?? [];
  if (index === NONE) return undefined;
  const { line, text } = own[index] ?? {
    line: own[0].line,
    text: `no guard of ${step.op} holds, so the answer is nothing`,
  };
  return { file, line, text };
}
