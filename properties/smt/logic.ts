/**
 * The language in which steps are encoded: first-order formulas over one sort. The sort holds the *old* nodes, which
 * the graph has before the step; the *made* nodes, which the step adds; and `nothing`.
 *
 * A step (step.ts, rewriting.ts, bubbling.ts) and a policy (policy.ts) are encoded once, against `Logic`, which has two
 * implementations. finite.ts expands formulas over a few numbered nodes, for the search in symbolic.ts.
 * uninterpreted.ts keeps their quantifiers, for the proof in proof/. `N` is the type of a node in one or the other.
 */
import { and, implies, not, type Term } from "./terms.js";

export type Predicate<N> = (...nodes: N[]) => Term;

export interface Logic<N> {
  /**
   * `names` lists the variables, as in "u v". `trigger` gives the SMT-LIB `:pattern`: the solver need instantiate the
   * body only for terms of that form.
   */
  forall(names: string, body: Predicate<N>, trigger?: (...nodes: N[]) => N | Term): Term;
  equal(a: N, b: N): Term;
  choose(condition: Term, then: N, otherwise: N): N;
  /** This and the next two declare an unknown. `meaning` becomes its comment in the script. */
  constant(name: string, meaning: string): N;
  function(name: string, meaning: string): (node: N) => N;
  predicate(name: string, arity: number, meaning: string): Predicate<N>;
  /** Gives a formula a name, as `define-fun` does. `names` lists its parameters. */
  define(name: string, names: string, meaning: string, body: Predicate<N>): Predicate<N>;
}

export function exists<N>(logic: Logic<N>, names: string, body: Predicate<N>): Term {
  return not(logic.forall(names, (...nodes) => not(body(...nodes))));
}

export function differ<N>(logic: Logic<N>, a: N, b: N): Term {
  return not(logic.equal(a, b));
}

/**
 * An axiom, or an instance of induction: a formula that is true of every step. The tests evaluate each on real steps.
 */
export interface Fact {
  name: string;
  /** If the fact only defines one symbol, that symbol. A script that does not use the symbol leaves the fact out. */
  about?: string;
  meaning: string;
  formula: Term;
}

/**
 * An instance of induction over the set `member`, each of whose members must be reached from `first` by `step`s within
 * the set. If `holds` is true of `first`, and each such step keeps it true, then it is true of every member.
 */
export function induction<N>(
  logic: Logic<N>,
  name: string,
  over: string,
  member: Predicate<N>,
  first: N,
  step: Predicate<N>,
  holds: Predicate<N>,
): Fact {
  const base = implies(member(first), holds(first));
  const inherited = logic.forall("u v", (u, v) => implies(and(member(u), holds(u), step(u, v), member(v)), holds(v)));
  const always = logic.forall("v", (v) => implies(member(v), holds(v)));
  return { name: `induction-${name}`, meaning: `induction ${over}`, formula: implies(and(base, inherited), always) };
}
