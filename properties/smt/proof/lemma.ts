/** The pieces of a proof. Each lemma becomes one question to the solver. */
import type { Fact, Predicate } from "../logic.js";
import { type NewGraph, type Place, place, placeWith, samePlace, separates, TAGS, type Tag } from "../places.js";
import { and, implies, not, or, type Term } from "../terms.js";

/** For all values of the variables, `given` implies `shows`. */
export interface Lemma<N> {
  name: string;
  statement: string;
  variables: string;
  given: Predicate<N>;
  shows: Predicate<N>;
  /** An instance of an induction schema that the proof may assume. */
  by?: (...nodes: N[]) => Fact;
  /** Earlier lemmas that it may assume. */
  uses?: Lemma<N>[];
}

export interface Proof<N> {
  facts: Fact[];
  /** In order: each uses only those before it. */
  lemmas: Lemma<N>[];
}

/** For a node w of the new graph, a set that should hold what can be reached without passing w. */
export type Certificate<N> = (w: Place<N>, n: Place<N>) => Term;

export class Certifier<N> {
  /** Whether the certificate of the node with this tag is valid. */
  readonly valid: Record<string, Predicate<N>> = {};

  constructor(
    private readonly graph: NewGraph<N>,
    private readonly side: Certificate<N>,
  ) {
    for (const tag of graph.tags) {
      const meaning = `the certificate of the ${tag} node w holds the new root, and is closed under edges that do not enter w`;
      this.valid[tag] = graph.logic.define(`${tag}-separates`, "w", meaning, (node) => {
        const w = place(tag, node);
        return separates(graph, w, (n) => side(w, n));
      });
    }
  }

  /** `w` is not `n`, and has a valid certificate that leaves `n` out. So it properly dominates `n`. */
  certifies(w: Place<N>, n: Place<N>): Term {
    const { logic, tags } = this.graph;
    const byTag = tags.map((tag) => and(w[tag], this.valid[tag](w.node), not(this.side(place(tag, w.node), n))));
    return and(not(samePlace(logic, w, n)), or(...byTag));
  }

  /** One lemma for each case, that the stored dominator is certified; then one that no node escapes the cases. */
  byCases(prefix: string, cases: readonly Case<N>[], stored: (n: Place<N>) => Place<N>, uses: Lemma<N>[]): Lemma<N>[] {
    const { graph } = this;
    const needsOne = (n: Place<N>): Term => and(graph.has(n), not(samePlace(graph.logic, n, graph.root)));
    const storedOn = Object.fromEntries(graph.tags.map((tag) => [tag, this.abbreviate(tag, stored)]));
    const lemmas = cases.map(
      ({ name, statement, tag, when }): Lemma<N> => ({
        name: `${prefix}-${name}`,
        statement,
        variables: "n",
        given: (n) => and(needsOne(place(tag, n)), when(n)),
        shows: (n) => this.certifies(storedOn[tag](n), place(tag, n)),
        uses,
      }),
    );
    const covered = (tag: Tag, n: N): Term => or(...cases.filter((c) => c.tag === tag).map((c) => c.when(n)));
    const complete: Lemma<N> = {
      name: `${prefix}-cases-complete`,
      statement: "Every node of the new graph but its root falls under one of the cases.",
      variables: "n",
      given: (n) => or(...graph.tags.map((tag) => needsOne(place(tag, n)))),
      shows: (n) => and(...graph.tags.map((tag) => implies(needsOne(place(tag, n)), covered(tag, n)))),
    };
    return [...lemmas, complete];
  }

  /** The update rule for the nodes of one tag, under names of its own, so that a script states it once. */
  private abbreviate(tag: Tag, stored: (n: Place<N>) => Place<N>): (n: N) => Place<N> {
    const { logic } = this.graph;
    const what = `the dominator that the engine stores on the ${tag} node n`;
    const node = logic.defineFunction(
      `${tag}-stores`,
      `${what}, apart from its tag`,
      (n) => stored(place(tag, n)).node,
    );
    const tags = TAGS.map((other) =>
      logic.define(`${tag}-stores-${other}`, "n", `${what} is a ${other} node`, (n) => stored(place(tag, n))[other]),
    );
    return (n) => placeWith(node(n), (other) => tags[TAGS.indexOf(other)](n));
  }
}

/** Some of the nodes of the new graph. */
export interface Case<N> {
  name: string;
  statement: string;
  tag: Tag;
  when: Predicate<N>;
}
