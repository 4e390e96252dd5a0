// A Coq file that states each axiom and schema instance of the scripts as it stands there, and proves it by the lemma of
// its name in proof/smt. If it compiles, the solvers are given nothing but what is true of real graphs.
import { commandsOf, scriptsOf } from "./scripts.js";

const STEPS = {
  rewrite: { file: "RewriteStep", type: "rewriting" },
  bubble: { file: "BubbleStep", type: "bubbling" },
};
const CONNECTIVES = { and: "/\\", or: "\\/", "=>": "->" };

const coqName = (name) => name.replaceAll("-", "_");
const binders = (variables) => variables.map(([name]) => name).join(" ");

class Translation {
  /** For each symbol of the step, whether it gives a truth. */
  symbols = new Map();
  /** The formula for the new root, which stands for the root of the real graph. */
  newRoot;

  isTruth(term) {
    const head = [term].flat()[0];
    return this.symbols.get(head) ?? (Array.isArray(term) && (head !== "ite" || this.isTruth(term[2])));
  }

  of(term) {
    if (!Array.isArray(term)) return this.symbols.has(term) ? `(${coqName(term)} s)` : term;
    const [head, ...args] = term;
    const all = () => args.map((arg) => this.of(arg));
    if (head === "!") return this.of(args[0]);
    if (head === "forall") return `(forall ${binders(args[0])} : nat, ${this.of(args[1])})`;
    if (head === "not") return this.denial(args[0]);
    if (head === "=") return this.equation(args[0], args[1]);
    if (head === "ite" && this.isTruth(term)) return this.cases(args[0], this.of(args[1]), this.of(args[2]));
    if (head === "ite" && this.isNewRoot(term)) return "(new_root s)";
    if (head in CONNECTIVES) return `(${all().join(` ${CONNECTIVES[head]} `)})`;
    if (!this.symbols.has(head)) throw new Error(`there is no translation of ${head}`);
    return `(${coqName(head)} s ${all().join(" ")})`;
  }

  isNewRoot(term) {
    const [, [, root], , otherwise] = term;
    if (root === "old-root" && otherwise === "old-root") this.newRoot ??= term;
    return String(term) === String(this.newRoot);
  }

  /** The scripts write "some" as "not all not". */
  denial(term) {
    const isSome = term[0] === "forall" && term[2][0] === "not";
    return isSome ? `(exists ${binders(term[1])} : nat, ${this.of(term[2][1])})` : `(~ ${this.of(term)})`;
  }

  equation(left, right, isDefinition = false) {
    if (this.isTruth(left)) return `(${this.of(left)} <-> ${this.of(right)})`;
    if (right[0] !== "ite" || (!isDefinition && this.isNewRoot(right))) return `(${this.of(left)} = ${this.of(right)})`;
    return this.cases(right[1], this.equation(left, right[2]), this.equation(left, right[3]));
  }

  cases(condition, then, otherwise) {
    return `((${this.of(condition)} -> ${then}) /\\ (~ ${this.of(condition)} -> ${otherwise}))`;
  }
}

/** An instance ends in "for all v, a member v has the property". That gives the schema's arguments. */
function proofOfInstance(translation, name, [, , [, variables, [, member, property]]]) {
  const avoided = name.endsWith("-avoiding") ? translation.of(member[1]) : "";
  const instance = `${coqName(name)} s ${avoided} (fun ${binders(variables)} => ${translation.of(property)})`;
  // A script leaves out of the base case what is true on its face.
  return `intros [base next]; apply (${instance}); split; [clear next; tauto|exact next]`;
}

export function assumptionsOf(op) {
  const translation = new Translation();
  const goals = new Map();
  const goal = (variables, statement, name, proof) =>
    goals.set(
      statement,
      `(* ${name} *)\nGoal forall (s : ${STEPS[op].type}) ${variables}, ${statement}.\nProof. ${proof}. Qed.`,
    );

  for (const { script } of scriptsOf(op)) {
    const commands = commandsOf(script);
    // The step's symbols are declared before the first assertion, and the lemma's own variables after it.
    const first = commands.findIndex(({ command }) => command[0] === "assert");
    const own = commands.slice(first).flatMap(({ command }) => (command[0] === "declare-const" ? [command[1]] : []));
    for (const { command } of commands.slice(0, first)) {
      const [head, name, parameters, sort, body] = command;
      if (/^(declare|define)-(const|fun)$/.test(head)) translation.symbols.set(name, sort === "Bool");
      if (head !== "define-fun") continue;
      const applied = translation.of([name, ...parameters.map(([parameter]) => parameter)]);
      goal(binders(parameters), `${applied} = ${translation.of(body)}`, name, "reflexivity");
    }
    for (const { kind, name, command } of commands.slice(first)) {
      if (command[0] === "assert" && !kind) throw new Error("a script asserts something that has no name");
      if (kind === "Axiom") goal("", translation.of(command[1]), name, `intros s; exact (${coqName(name)} s)`);
      if (kind !== "Schema") continue;
      const variables = own.length > 0 ? `(${own.join(" ")} : nat)` : "";
      goal(
        variables,
        translation.of(command[1]),
        name,
        `intros s ${own.join(" ")}; ${proofOfInstance(translation, name, command[1])}`,
      );
    }
  }
  translation.symbols.set("new-root", false);
  goal("", translation.equation("new-root", translation.newRoot, true), "the new root", "exact new_root_defined");
  return {
    count: goals.size,
    text: `From Bubbling Require Import ${STEPS[op].file}.\n\n${[...goals.values()].join("\n\n")}\n`,
  };
}
