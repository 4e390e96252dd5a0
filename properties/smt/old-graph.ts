/**
 * The graph before a step, with a correct dominator attribute. Dominance is not first-order, so it enters through
 * the relation `avoids` and through induction.
 */
import type { Fact, Logic, Predicate } from "./logic.js";
import { and, implies, not, type Term } from "./terms.js";

export class OldGraph<N> {
  readonly root: N;
  readonly node: Predicate<N>;
  readonly edge: Predicate<N>;
  readonly D: (n: N) => N;
  readonly avoids: Predicate<N>;
  readonly facts: Fact[];

  constructor(readonly logic: Logic<N>) {
    const root = logic.constant("root", "the root of the old graph");
    const node = logic.predicate("node", 1, "(node v): v is a node of the old graph");
    const edge = logic.predicate("edge", 2, "(edge u v): v is an argument of u in the old graph");
    const D = logic.function("D", "(D n): the dominator that n stores before the step");
    const avoids = logic.predicate("avoids", 2, "(avoids a v): some path from the root to v does not contain a");
    [this.root, this.node, this.edge, this.D, this.avoids] = [root, node, edge, D, avoids];
    this.facts = [
      {
        meaning: "the root is a node, and edges join nodes",
        formula: and(
          node(root),
          logic.forall("u v", (u, v) => implies(edge(u, v), and(node(u), node(v)))),
        ),
      },
      {
        meaning: "the path of just the root avoids every other node",
        formula: logic.forall("a", (a) => implies(this.differ(a, root), avoids(a, root))),
      },
      {
        meaning: "a path that avoids a still does after an edge that does not enter a",
        formula: logic.forall("a u v", (a, u, v) =>
          implies(and(avoids(a, u), edge(u, v), this.differ(v, a)), avoids(a, v)),
        ),
      },
      {
        meaning: "a path contains both its ends",
        formula: logic.forall("v", (v) => and(not(avoids(v, v)), not(avoids(root, v)))),
      },
      {
        meaning: "the attribute is correct before the step",
        formula: logic.forall("n", (n) =>
          implies(this.isInner(n), and(node(D(n)), this.differ(D(n), n), this.dominates(D(n), n))),
        ),
      },
    ];
  }

  differ(a: N, b: N): Term {
    return not(this.logic.equal(a, b));
  }

  /** A node other than the root. */
  isInner(n: N): Term {
    return and(this.node(n), this.differ(n, this.root));
  }

  /** Not properly: each node dominates itself. */
  dominates(a: N, n: N): Term {
    return not(this.avoids(a, n));
  }

  /** Induction over a set that is built from `first` by `step`s. */
  induction(over: string, member: Predicate<N>, first: N, step: Predicate<N>, holds: Predicate<N>): Fact {
    const { logic } = this;
    const base = implies(member(first), holds(first));
    const inherited = logic.forall("u v", (u, v) => implies(and(member(u), holds(u), step(u, v), member(v)), holds(v)));
    const always = logic.forall("v", (v) => implies(member(v), holds(v)));
    return { meaning: `induction ${over}`, formula: implies(and(base, inherited), always) };
  }

  /** Sound because every node is reachable. */
  alongPaths(holds: Predicate<N>): Fact {
    return this.induction("along the paths from the root", this.node, this.root, this.edge, holds);
  }

  alongPathsAvoiding(a: N, holds: Predicate<N>): Fact {
    return this.induction("along the paths that avoid a node", (v) => this.avoids(a, v), this.root, this.edge, holds);
  }

  /** Sound because proper dominance is a strict order on finitely many nodes, so D leads from each to the root. */
  downTheAttribute(holds: Predicate<N>): Fact {
    const step = (u: N, v: N): Term => and(this.differ(v, this.root), this.logic.equal(this.D(v), u));
    return this.induction("down the tree D", this.node, this.root, step, holds);
  }
}
