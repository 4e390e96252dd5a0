/** An equation as one line of Curry. Blocks have braces, so that nothing depends on layout. */
import { CHOICE } from "../../model/graph.js";
import { namesOutside } from "../../model/notation/print.js";
import type { Equation } from "./goal.js";
import {
  ANNOTATED,
  APPLY,
  type Binding,
  CASE,
  FAILED,
  FREE,
  GUARD,
  guardAsCase,
  hasLocals,
  headsIn,
  isVariable,
  LAMBDA,
  localsOf,
  OPERATORS,
  type Term,
  WHERE,
} from "./term.js";

/** `names` has the name to print for each function. The variables are added to it. */
export function lineOf({ name, patterns, body }: Equation, names: Map<string, string>): string {
  const printer = new Printer(names, headsIn(body));
  return printer.clause({ head: name, args: patterns }, "=", body);
}

/** Whether the term's text reaches as far to the right as it can. */
const isOpen = (term: Term): boolean => hasLocals(term) || [CASE, GUARD, LAMBDA].includes(term.head);

class Printer {
  private readonly nextVariable = namesOutside(new Set(), "xyzuvw");

  constructor(
    private readonly names: Map<string, string>,
    private readonly used: ReadonlySet<string>,
  ) {}

  /** Only here can guards and `where` stand. */
  clause(left: Term, arrow: string, right: Term): string {
    const start = this.text(left);
    const { bindings, body } = right.head === WHERE ? localsOf(right) : { bindings: [], body: right };
    const result = body.head === GUARD ? this.guards(body, arrow) : `${arrow} ${this.text(body)}`;
    return `${start} ${result}${bindings.length > 0 ? ` where { ${this.bindings(bindings)} }` : ""}`;
  }

  private guards({ args: [test, then, otherwise] }: Term, arrow: string): string {
    const first = `| ${this.closed(test)} ${arrow} ${this.closed(then)}`;
    if (otherwise.head === GUARD) return `${first} ${this.guards(otherwise, arrow)}`;
    return otherwise.head === FAILED ? first : `${first} | otherwise ${arrow} ${this.closed(otherwise)}`;
  }

  private bindings(bindings: readonly Binding[]): string {
    return bindings
      .map(({ pattern, value }) =>
        value.head === FREE ? `${this.text(pattern)} free` : this.clause(pattern, "=", value),
      )
      .join("; ");
  }

  private text(term: Term): string {
    const { head, args, patterns = [] } = term;
    if (hasLocals(term)) {
      const { bindings, body } = localsOf(term);
      const block = this.bindings(bindings);
      return `let ${bindings.length > 1 || isOpen(bindings[0].value) ? `{ ${block} }` : block} in ${this.text(body)}`;
    }
    if (head === LAMBDA) return `\\${this.atom(patterns[0])} -> ${this.text(args[0])}`;
    if (head === GUARD) return this.text(guardAsCase(term));
    if (head === CASE) {
      const subject = this.closed(args[0]);
      return `case ${subject} of { ${patterns.map((pattern, i) => this.clause(pattern, "->", args[i + 1])).join("; ")} }`;
    }
    if (head === ANNOTATED) return `(${this.closed(args[0])} :: T)`;
    if (OPERATORS.includes(head)) {
      const [left, right] = args;
      const chains = head === CHOICE && right.head === CHOICE;
      return `${this.operand(left)} ${head} ${chains ? this.text(right) : this.operand(right)}`;
    }
    return [...(head === APPLY ? [] : [this.nameOf(term)]), ...args.map((arg) => this.atom(arg))].join(" ");
  }

  private closed(term: Term): string {
    return isOpen(term) ? `(${this.text(term)})` : this.text(term);
  }

  private operand(term: Term): string {
    return OPERATORS.includes(term.head) ? `(${this.text(term)})` : this.closed(term);
  }

  private atom(term: Term): string {
    return term.args.length === 0 || term.head === ANNOTATED ? this.text(term) : `(${this.text(term)})`;
  }

  private nameOf(term: Term): string {
    const { names, used } = this;
    if (isVariable(term) && !names.has(term.head))
      names.set(term.head, used.has(term.head) ? this.nextVariable() : "_");
    return names.get(term.head) ?? term.head;
  }
}
