/**
 * What both kinds of step have in common: an old graph whose *attribute* D, the stored dominators, is correct; and a
 * new graph in which one node is replaced.
 */
import type { Word } from "../../model/policies/policy.js";
import { differ, exists, type Fact, induction, type Logic, type Predicate } from "./logic.js";
import { Paths } from "./paths.js";
import { and, iff, implies, ite, not, or, type Term } from "./terms.js";

/** What a word of a policy stands for: a node or a truth, given its argument if it has one. */
export type Meanings<N> = Partial<Record<Word, (x: N) => N | Term>>;

export abstract class EncodedStep<N> {
  readonly nothing: N;
  readonly old: Paths<N>;
  readonly D: (n: N) => N;
  readonly made: Predicate<N>;
  readonly parent: (n: N) => N;
  /** The pattern of the redex, or the nodes between d and c. */
  abstract readonly region: Predicate<N>;
  abstract readonly after: Paths<N>;

  constructor(readonly logic: Logic<N>) {
    this.nothing = logic.constant("nothing", "no node");
    const root = logic.constant("old-root", "the root before the step");
    const node = logic.predicate("node", 1, "(node v): v is a node of the old graph");
    this.old = new Paths(
      logic,
      "old",
      root,
      node,
      logic.predicate("old-edge", 2, "(old-edge u v): v is an argument of u before the step"),
    );
    this.D = logic.function("D", "(D n): the dominator that n stores before the step");
    this.made = logic.predicate("made", 1, "(made v): the step makes v");
    this.parent = logic.function(
      "parent",
      "(parent v): the one live node with edges to v after the step, if there is just one",
    );
  }

  /** What is true of the old graph and of the step, apart from the paths of the new graph. */
  facts(): Fact[] {
    const { logic, old, D, made, nothing } = this;
    const node = old.live;
    return [
      old.liveFact(),
      ...old.avoidsFacts(),
      {
        name: "old-edge-source",
        meaning: "an old edge starts at an old node",
        formula: logic.forall("u v", (u, v) => implies(old.edge(u, v), node(u))),
      },
      {
        name: "sorts-disjoint",
        meaning: "the old nodes, the made ones and nothing are distinct",
        formula: and(
          not(node(nothing)),
          not(made(nothing)),
          logic.forall("v", (v) => not(and(node(v), made(v)))),
        ),
      },
      {
        name: "attribute-correct",
        meaning: "each old node but the root stores a proper dominator, and no other stores any",
        formula: logic.forall(
          "n",
          (n) =>
            ite(
              old.isLiveNonRoot(n),
              and(node(D(n)), this.differ(D(n), n), old.dominates(D(n), n)),
              logic.equal(D(n), nothing),
            ),
          D,
        ),
      },
    ];
  }

  /** The definition of the policies' word `parent`. */
  parentFacts(): Fact[] {
    const { logic, after, parent, nothing } = this;
    const isParent = (u: N, v: N): Term => and(after.live(u), after.edge(u, v));
    return [
      {
        name: "parent-sole",
        about: "parent",
        meaning: "a node that has a parent is not the root, and has edges from that live node alone",
        formula: logic.forall(
          "v",
          (v) =>
            implies(
              this.differ(parent(v), nothing),
              and(
                after.isLiveNonRoot(v),
                isParent(parent(v), v),
                logic.forall("u", (u) => implies(isParent(u, v), logic.equal(u, parent(v)))),
              ),
            ),
          parent,
        ),
      },
      {
        name: "parent-several",
        about: "parent",
        meaning: "a live node that has no parent is the root, or has edges from two live nodes",
        formula: logic.forall(
          "v",
          (v) =>
            implies(
              and(after.isLiveNonRoot(v), logic.equal(parent(v), nothing)),
              exists(logic, "u w", (u, w) => and(this.differ(u, w), isParent(u, v), isParent(w, v))),
            ),
          parent,
        ),
      },
    ];
  }

  meanings(): Meanings<N> {
    const { after, nothing, D, parent, made } = this;
    return {
      root: () => after.root,
      nothing: () => nothing,
      dom: D,
      parent,
      isNew: made,
      isErased: (x) => this.isErased(x),
    };
  }

  isErased(n: N): Term {
    return and(this.old.live(n), not(this.after.live(n)));
  }

  /**
   * Whether the step *touches* `n`, a live node other than the root: it is made, it stored a node of the region, or its
   * set of parents changed. A policy is asked only about such nodes.
   */
  isTouched(n: N): Term {
    const { logic, old, after } = this;
    const changes = (u: N): Term => not(iff(old.edge(u, n), and(after.live(u), after.edge(u, n))));
    return or(this.made(n), this.region(this.D(n)), exists(logic, "u", changes));
  }

  differ(a: N, b: N): Term {
    return differ(this.logic, a, b);
  }

  /**
   * Induction from the root down the tree D. It is sound because proper dominance is a strict order on finitely many
   * nodes, so D leads from each node to the root.
   */
  downTheAttribute(holds: Predicate<N>): Fact {
    const { logic, old } = this;
    return induction(
      logic,
      "attribute",
      "down the tree D",
      old.live,
      old.root,
      (u, v) => logic.equal(this.D(v), u),
      holds,
    );
  }

  /** The new graph. It has the edges `built`, but those into `replaced` lead to `replacement`. */
  protected replacing(replaced: N, replacement: N, built: Predicate<N>): Paths<N> {
    const { logic, old } = this;
    const root = logic.choose(logic.equal(old.root, replaced), replacement, old.root);
    const live = logic.predicate("live", 1, "(live v): the root reaches v after the step");
    const edge = logic.define("new-edge", "u v", "(new-edge u v): v is an argument of u after the step", (u, v) =>
      or(and(built(u, v), this.differ(v, replaced)), and(built(u, replaced), logic.equal(v, replacement))),
    );
    return new Paths(logic, "new", root, live, edge);
  }
}
