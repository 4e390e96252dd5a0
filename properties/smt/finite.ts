/**
 * Formulas over the nodes 0 … size - 1, expanded into propositional logic. A quantifier becomes a conjunction, and a
 * symbol at given nodes becomes an *atom*: `old-edge_0_2` says that there is an edge from 0 to 2, and `D_3_1` that D(3)
 * is 1. If every atom is fixed, a formula folds to `true` or `false`, which is how the tests evaluate formulas on real
 * steps.
 */
import type { Logic, Predicate } from "./logic.js";
import { and, FALSE, not, or, type Term, TRUE } from "./terms.js";

/** The numbers that a node may have, each with the condition under which it does. */
export type Candidates = readonly (readonly [index: number, condition: Term])[];

/**
 * The value of an atom, or undefined to leave it to the solver. For a constant or a function, the last index is the
 * result.
 */
export type Fixed = (name: string, indices: readonly number[]) => boolean | undefined;

export function atomName(name: string, ...indices: readonly number[]): string {
  return [name, ...indices].join("_");
}

export class FiniteLogic implements Logic<Candidates> {
  readonly nodes: readonly Candidates[];
  private readonly lines: string[] = [];
  private readonly declared = new Set<string>();
  private readonly shared = new Map<Term, Term>();

  constructor(
    size: number,
    private readonly fixed: Fixed,
  ) {
    this.nodes = Array.from({ length: size }, (_, index) => [[index, TRUE]]);
  }

  script(assertions: readonly Term[]): string {
    return [...this.lines, ...assertions.map((assertion) => `(assert ${assertion})`)].join("\n");
  }

  /** Gives a long `term` a name, so that the script spells it out only once. */
  share(term: Term): Term {
    if (term.length < 24 || term[0] !== "(") return term;
    let name = this.shared.get(term);
    if (name === undefined) {
      name = `t${this.shared.size}`;
      this.shared.set(term, name);
      this.lines.push(`(declare-const ${name} Bool) (assert (= ${name} ${term}))`);
    }
    return name;
  }

  forall(names: string, body: Predicate<Candidates>): Term {
    const arity = names.split(" ").length;
    const bind = (bound: Candidates[]): Term =>
      bound.length === arity ? body(...bound) : and(...this.nodes.map((node) => bind([...bound, node])));
    return this.share(bind([]));
  }

  equal(a: Candidates, b: Candidates): Term {
    if (isKnown(a)) return conditionOf(b, a[0][0]);
    return this.share(or(...a.map(([index, condition]) => and(condition, conditionOf(b, index)))));
  }

  choose(condition: Term, then: Candidates, otherwise: Candidates): Candidates {
    if (condition === TRUE || condition === FALSE) return condition === TRUE ? then : otherwise;
    const test = this.share(condition);
    return this.nodeWhere((i) => or(and(test, conditionOf(then, i)), and(not(test), conditionOf(otherwise, i))));
  }

  constant(name: string): Candidates {
    return this.unknownNode(name, []);
  }

  function(name: string): (node: Candidates) => Candidates {
    const table: Candidates[] = [];
    const at = (index: number): Candidates => {
      table[index] ??= this.unknownNode(name, [index]);
      return table[index];
    };
    return (node) =>
      isKnown(node)
        ? at(node[0][0])
        : this.nodeWhere((i) => or(...node.map(([index, condition]) => and(condition, conditionOf(at(index), i)))));
  }

  predicate(name: string): Predicate<Candidates> {
    const at = (indices: number[], rest: readonly Candidates[]): Term =>
      rest.length === 0
        ? this.atom(name, indices)
        : this.share(
            or(...rest[0].map(([index, condition]) => and(condition, at([...indices, index], rest.slice(1))))),
          );
    return (...nodes) =>
      nodes.every(isKnown)
        ? this.atom(
            name,
            nodes.map((node) => node[0][0]),
          )
        : at([], nodes);
  }

  define(_name: string, _names: string, _meaning: string, body: Predicate<Candidates>): Predicate<Candidates> {
    const known = new Map<string, Term>();
    return (...nodes) => {
      const key = nodes.join("|");
      const term = known.get(key) ?? this.share(body(...nodes));
      known.set(key, term);
      return term;
    };
  }

  private atom(name: string, indices: readonly number[]): Term {
    const known = this.fixed(name, indices);
    if (known !== undefined) return known ? TRUE : FALSE;
    const atom = atomName(name, ...indices);
    if (!this.declared.has(atom)) this.lines.push(`(declare-const ${atom} Bool)`);
    this.declared.add(atom);
    return atom;
  }

  /** A node that the solver chooses. This asserts that it has exactly one of its possible numbers. */
  private unknownNode(name: string, indices: readonly number[]): Candidates {
    const node = this.nodeWhere((index) => this.atom(name, [...indices, index]));
    const conditions = node.map(([, condition]) => condition);
    const notTwo = conditions.flatMap((a, i) => conditions.slice(i + 1).map((b) => or(not(a), not(b))));
    this.lines.push(`(assert ${and(or(...conditions), ...notTwo)})`);
    return node;
  }

  private nodeWhere(condition: (index: number) => Term): Candidates {
    return this.nodes.map((_, index) => [index, this.share(condition(index))] as const).filter(([, c]) => c !== FALSE);
  }
}

function isKnown(node: Candidates): boolean {
  return node.length === 1 && node[0][1] === TRUE;
}

function conditionOf(node: Candidates, index: number): Term {
  return node.find(([other]) => other === index)?.[1] ?? FALSE;
}
