/**
 * The paths from the root of a graph, before a step or after it. Reachability cannot be defined in first-order logic.
 * So `avoids(a, v)`, "some path from the root to v does not contain a", is an unknown relation. The facts below say
 * that it is closed under edges, and instances of induction say that it holds of nothing more.
 */
import { differ, type Fact, induction, type Logic, type Predicate } from "./logic.js";
import { and, implies, not, type Term } from "./terms.js";

export class Paths<N> {
  readonly avoids: Predicate<N>;

  /** `prefix` begins the names of its symbols and facts. */
  constructor(
    readonly logic: Logic<N>,
    readonly prefix: "old" | "new",
    readonly root: N,
    /** The nodes that the root reaches. */
    readonly live: Predicate<N>,
    readonly edge: Predicate<N>,
  ) {
    this.avoids = logic.predicate(
      `${prefix}-avoids`,
      2,
      `(${prefix}-avoids a v): some path from the ${prefix} root to v does not contain a`,
    );
  }

  /** Unlike `Dominance.dominates` in model/, this is reflexive: each node dominates itself. */
  dominates(a: N, n: N): Term {
    return not(this.avoids(a, n));
  }

  isLiveNonRoot(n: N): Term {
    return and(this.live(n), differ(this.logic, n, this.root));
  }

  liveFact(): Fact {
    const { logic, prefix, root, live, edge } = this;
    return {
      name: `${prefix}-live-closed`,
      meaning: `in the ${prefix} graph the root is live, and so are the arguments of a live node`,
      formula: and(
        live(root),
        logic.forall("u v", (u, v) => implies(and(live(u), edge(u, v)), live(v))),
      ),
    };
  }

  avoidsFacts(): Fact[] {
    const { logic, prefix, root, edge, avoids } = this;
    return [
      {
        name: `${prefix}-avoids-closed`,
        meaning:
          "the path of just the root avoids every other node, and a path still avoids a after an edge that does not enter a",
        formula: and(
          logic.forall("a", (a) => implies(differ(logic, a, root), avoids(a, root))),
          logic.forall("a u v", (a, u, v) => implies(and(avoids(a, u), edge(u, v), differ(logic, v, a)), avoids(a, v))),
        ),
      },
      {
        name: `${prefix}-avoids-ends`,
        meaning: "a path contains both its ends, and ends at a live node",
        formula: logic.forall("a v", (a, v) =>
          implies(avoids(a, v), and(differ(logic, a, v), differ(logic, a, root), this.live(v))),
        ),
      },
    ];
  }

  /** Induction along the paths from the root. It is sound because every live node is at the end of one. */
  alongPaths(holds: Predicate<N>): Fact {
    const { logic, prefix, live, root, edge } = this;
    return induction(logic, `${prefix}-paths`, `along the ${prefix} paths from the root`, live, root, edge, holds);
  }

  /**
   * Induction along the paths that avoid `a`. In the new graph this is the certificate principle of docs/proof.md: if a
   * set holds the root, and is closed under the edges that do not enter a, then a dominates every live node outside it.
   */
  alongPathsAvoiding(a: N, holds: Predicate<N>): Fact {
    const { logic, prefix, root, edge } = this;
    const member = (v: N): Term => this.avoids(a, v);
    return induction(
      logic,
      `${prefix}-paths-avoiding`,
      `along the ${prefix} paths that avoid a node`,
      member,
      root,
      edge,
      holds,
    );
  }
}
