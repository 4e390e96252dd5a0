// What the SMT-LIB scripts of the shipped policies assume, read from their text.
import { shippedPolicy } from "../../model/policies/read.js";
import { parseCommand } from "../../properties/smt/proof/layout.js";
import { obligationsOf } from "../../properties/smt/proof/obligations.js";

/** The scripts of `tight`, which between them use every axiom and schema. */
export function scriptsOf(op) {
  const { general, clauses } = obligationsOf(op, shippedPolicy("tight").clauses[op]);
  return [...general, ...clauses];
}

/** Each command as a nested list, with the `kind` and `name` that its comment gives, as in "Axiom sorts-disjoint". */
export function commandsOf(script) {
  return script.split("\n\n").map((paragraph) => {
    const [, kind, name] = /^; (Axiom|Schema|Lemma|The hypothesis|The conclusion) ?([\w-]*)/.exec(paragraph) ?? [];
    return { kind, name, command: parseCommand(paragraph.replace(/;.*/g, "")) };
  });
}
