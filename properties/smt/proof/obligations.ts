/** Each lemma as an SMT-LIB script that stands alone. The lemma is true if its script is unsatisfiable. */

import type { PolicyClause } from "../../../model/policies/policy.js";
import type { Op } from "../../../model/step.js";
import type { Term } from "../terms.js";
import { implies, not, TRUE } from "../terms.js";
import { UninterpretedLogic } from "../uninterpreted.js";
import { layOut } from "./layout.js";
import type { Lemma } from "./lemma.js";
import { proofOf } from "./proof.js";

export interface Obligation {
  name: string;
  statement: string;
  script: string;
}

export function obligationsOf(op: Op, policy: readonly PolicyClause[]): Record<"general" | "clauses", Obligation[]> {
  const logic = new UninterpretedLogic();
  const { facts, general, clauses } = proofOf(op, logic, policy);
  const assertion = (comment: string, formula: Term): string[] =>
    formula === TRUE ? [] : [`; ${comment}\n(assert ${formula})`];

  // Both steps have some lemmas, each from its own axioms.
  const nameOf = ({ name }: Lemma<Term>): string => (name.startsWith(op) ? name : `${op}-${name}`);
  const obligationOf = (lemma: Lemma<Term>, earlier: readonly Lemma<Term>[]): Obligation => {
    const { statement, variables, given, shows, by, uses = [] } = lemma;
    const name = nameOf(lemma);
    const unproved = uses.find((used) => !earlier.includes(used));
    if (unproved) throw new Error(`the lemma ${name} uses ${unproved.name}, which does not come before it`);
    const assumed = uses.flatMap((used) => {
      const formula = logic.forall(used.variables, (...nodes) => implies(used.given(...nodes), used.shows(...nodes)));
      return assertion(`Lemma ${nameOf(used)}: ${used.statement}`, formula);
    });
    const goal = logic.within(variables, (...nodes) => {
      const induction = by?.(...nodes);
      return [
        ...nodes.map((node) => `(declare-const ${node} Node)`),
        ...(induction
          ? assertion(`Schema ${induction.name}: an instance of ${induction.meaning}.`, induction.formula)
          : []),
        ...assertion("The hypothesis.", given(...nodes)),
        `; The conclusion, denied.\n(assert ${not(shows(...nodes))})`,
      ];
    });
    const words = new Set(
      [...assumed, ...goal]
        .join("\n")
        .replace(/;.*/g, "")
        .split(/[\s()]+/),
    );
    const axioms = facts.filter(({ about }) => about === undefined || words.has(about));
    const body = [
      ...axioms.flatMap((fact) => assertion(`Axiom ${fact.name}: ${fact.meaning}.`, fact.formula)),
      ...assumed,
      ...goal,
    ];
    // The statement of a clause holds the user's text, which must stay a comment.
    const head = `; Lemma ${name}\n; ${statement.replace(/[\p{C}\s]/gu, " ")}\n; It holds for graphs of every size if this script is unsat.\n(set-logic UF)`;
    const commands = [head, ...logic.preamble(body.join("\n")), ...body, "(check-sat)"];
    return { name, statement, script: `${commands.map(layOut).join("\n\n")}\n` };
  };
  return {
    general: general.map((lemma, index) => obligationOf(lemma, general.slice(0, index))),
    clauses: clauses.map((lemma) => obligationOf(lemma, general)),
  };
}
