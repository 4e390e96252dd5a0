/** Each lemma as an SMT-LIB script that stands alone. The lemma is true if its script is unsatisfiable. */
import type { Op } from "../../../model/data.js";
import type { Logic } from "../logic.js";
import type { Answer, Solver } from "../solver.js";
import { implies, not, or, type Term, TRUE } from "../terms.js";
import { UninterpretedLogic } from "../uninterpreted.js";
import type { UpdateRules } from "../update-rules.js";
import { bubblingProof } from "./bubbling.js";
import { layOut } from "./layout.js";
import type { Proof } from "./lemma.js";
import { rewritingProof } from "./rewriting.js";

export interface Obligation {
  name: string;
  statement: string;
  script: string;
}

export function proofOf<N>(op: Op, logic: Logic<N>, rules: UpdateRules): Proof<N> {
  return op === "rewrite" ? rewritingProof(logic, rules) : bubblingProof(logic, rules);
}

export function obligationsOf(op: Op, rules: UpdateRules): Obligation[] {
  const logic = new UninterpretedLogic();
  const { facts, lemmas } = proofOf(op, logic, rules);
  const assertion = (comment: string, formula: Term): string[] =>
    formula === TRUE ? [] : [`; ${comment}\n(assert ${formula})`];

  return lemmas.map(({ name, statement, variables, given, shows, by, uses = [] }, index) => {
    const unproved = uses.find((used) => !lemmas.slice(0, index).includes(used));
    if (unproved) throw new Error(`the lemma ${name} uses ${unproved.name}, which does not come before it`);
    const assumed = uses.flatMap((used) => {
      const formula = logic.forall(used.variables, (...nodes) => implies(used.given(...nodes), used.shows(...nodes)));
      return assertion(`Lemma ${used.name}: ${used.statement}`, formula);
    });
    const goal = logic.within(variables, (...nodes) => {
      const induction = by?.(...nodes);
      return [
        ...nodes.map((node) => `(declare-const ${node} Node)`),
        ...(induction ? assertion(`An instance of ${induction.meaning}.`, induction.formula) : []),
        ...assertion("The hypothesis.", given(...nodes)),
        `; The conclusion, denied.\n(assert ${not(shows(...nodes))})`,
      ];
    });
    const body = [
      ...facts.flatMap(({ meaning, formula }) => assertion(`Axiom: ${meaning}.`, formula)),
      ...assumed,
      ...goal,
    ];
    const head = `; Lemma ${name}\n; ${statement}\n; It holds for graphs of every size if this script is unsat.\n(set-logic UF)`;
    const commands = [head, ...logic.preamble(body.join("\n")), ...body, "(check-sat)"];
    return { name, statement, script: `${commands.map(layOut).join("\n\n")}\n` };
  });
}

/** The same question of a sort of a few nodes. A model of it is a model of the script, and is found much sooner. */
export function inSmallSort(script: string, size = 5): string {
  const elements = Array.from({ length: size }, (_, i) => `element${i}`);
  const declarations = elements.map((name) => `(declare-const ${name} Node)`);
  return [
    script,
    ...declarations,
    `(assert (forall ((x Node)) ${or(...elements.map((name) => `(= x ${name})`))}))`,
  ].join("\n");
}

/** Seconds. A true lemma takes a small part of this. */
const FIRST_TRY = 4;

/** Z3 refutes a denial quickly, but can be slow to find that a lemma does not follow, so that gets some help. */
export async function discharge({ script }: Obligation, solver: Solver): Promise<Answer> {
  const quick = await solver.check(script, FIRST_TRY);
  if (quick.status !== "unknown") return quick;
  const small = await solver.check(inSmallSort(script));
  return small.status === "sat" ? small : solver.check(script);
}
