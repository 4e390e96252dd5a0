/** Formulas over a sort about which nothing is assumed, so what is proved of it holds for graphs of every size. */
import type { Logic, Predicate } from "./logic.js";
import { FALSE, ite, type Term, TRUE, wordsOf } from "./terms.js";

export class UninterpretedLogic implements Logic<Term> {
  private readonly symbols: { name: string; text: string }[] = [];
  private readonly scope: string[] = [];

  /** The declarations and definitions that `text` needs, each under a comment. */
  preamble(text: string): string[] {
    const used = new Set(wordsOf(text));
    const needed = this.symbols.toReversed().filter((symbol) => {
      if (used.has(symbol.name)) for (const word of wordsOf(symbol.text)) used.add(word);
      return used.has(symbol.name);
    });
    return ["(declare-sort Node 0)", ...needed.reverse().map((symbol) => symbol.text)];
  }

  /**
   * Calls `body` with variables of these `names`. A name that is already taken gets an underscore, so none is captured.
   */
  within<T>(names: string, body: (...variables: Term[]) => T): T {
    const isTaken = (name: string): boolean => this.scope.includes(name) || this.symbols.some((s) => s.name === name);
    const variables = names.split(" ").filter(Boolean);
    for (let i = 0; i < variables.length; i++) {
      while (isTaken(variables[i])) variables[i] += "_";
      this.scope.push(variables[i]);
    }
    const result = body(...variables);
    this.scope.length -= variables.length;
    return result;
  }

  forall(names: string, body: Predicate<Term>, trigger?: Predicate<Term>): Term {
    return this.within(names, (...variables) => {
      const formula = body(...variables);
      const used = variables.filter((variable) => wordsOf(formula).includes(variable));
      if (used.length === 0) return formula;
      return `(forall (${binders(used)}) ${trigger ? `(! ${formula} :pattern (${trigger(...variables)}))` : formula})`;
    });
  }

  equal(a: Term, b: Term): Term {
    return a === b ? TRUE : `(= ${a} ${b})`;
  }

  choose(condition: Term, then: Term, otherwise: Term): Term {
    return ite(condition, then, otherwise);
  }

  constant(name: string, meaning: string): Term {
    return this.add(name, meaning, `(declare-const ${name} Node)`)();
  }

  function(name: string, meaning: string): (node: Term) => Term {
    return this.add(name, meaning, `(declare-fun ${name} (Node) Node)`);
  }

  predicate(name: string, arity: number, meaning: string): Predicate<Term> {
    return this.add(name, meaning, `(declare-fun ${name} (${Array(arity).fill("Node").join(" ")}) Bool)`);
  }

  define(name: string, names: string, meaning: string, body: Predicate<Term>): Predicate<Term> {
    return this.within(names, (...variables) => {
      const formula = body(...variables);
      if (formula === TRUE || formula === FALSE) return () => formula;
      return this.add(name, meaning, `(define-fun ${name} (${binders(variables)}) Bool ${formula})`);
    });
  }

  private add(name: string, meaning: string, command: string): (...args: Term[]) => Term {
    this.symbols.push({ name, text: `; ${meaning}\n${command}` });
    return (...args) => (args.length === 0 ? name : `(${name} ${args.join(" ")})`);
  }
}

function binders(variables: readonly string[]): string {
  return variables.map((variable) => `(${variable} Node)`).join(" ");
}
