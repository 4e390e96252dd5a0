/** Each lemma as an SMT-LIB script that stands alone. The lemma is true if its script is unsatisfiable. */

import type { PolicyClause } from "../../../model/policies/policy.js";
import type { Op } from "../../../model/step.js";
import type { Fact } from "../logic.js";
import { implies, not, type Term, TRUE, wordsOf } from "../terms.js";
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
  // The lemmas of common.ts are proved once for each kind of step, from that step's axioms, so they need two names.
  const nameOf = ({ name }: Lemma<Term>): string => (name.startsWith(op) ? name : `${op}-${name}`);

  const obligationOf = (lemma: Lemma<Term>, earlier: readonly Lemma<Term>[]): Obligation => {
    const { statement, uses = [] } = lemma;
    const name = nameOf(lemma);
    const unproved = uses.find((used) => !earlier.includes(used));
    if (unproved) throw new Error(`the lemma ${name} uses ${unproved.name}, which does not come before it`);
    const assumed = uses.flatMap((used) =>
      assertion(`Lemma ${nameOf(used)}: ${used.statement}`, formulaOf(logic, used)),
    );
    const question = [...assumed, ...denialOf(logic, lemma)];
    const body = [...axiomsFor(question, facts), ...question];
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

function formulaOf(logic: UninterpretedLogic, { variables, given, shows }: Lemma<Term>): Term {
  return logic.forall(variables, (...nodes) => implies(given(...nodes), shows(...nodes)));
}

/** The commands that declare a counterexample to the lemma, and assume its instance of induction if it has one. */
function denialOf(logic: UninterpretedLogic, { variables, given, shows, by }: Lemma<Term>): string[] {
  return logic.within(variables, (...nodes) => {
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
}

/** Asserts the facts, except those that only define a symbol which `commands` do not use. */
function axiomsFor(commands: readonly string[], facts: readonly Fact[]): string[] {
  const words = new Set(wordsOf(commands.join("\n")));
  return facts
    .filter(({ about }) => about === undefined || words.has(about))
    .flatMap(({ name, meaning, formula }) => assertion(`Axiom ${name}: ${meaning}.`, formula));
}

function assertion(comment: string, formula: Term): string[] {
  return formula === TRUE ? [] : [`; ${comment}\n(assert ${formula})`];
}
