/** A bubbling step, by Definition 3, with the choice's stored dominator as its destination. */
import { SIDES, type Side } from "../../model/step.js";
import type { Fact, Logic, Predicate } from "./logic.js";
import { OldGraph } from "./old-graph.js";
import { firstOf, type NewGraph, type Place, place, samePlace } from "./places.js";
import { and, iff, implies, not, or, type Term } from "./terms.js";

export const CLONES = ["left", "right"] as const;

export class Bubbling<N> implements NewGraph<N> {
  readonly tags = ["kept", "choice", "left", "right"] as const;
  readonly old: OldGraph<N>;
  readonly c: N;
  readonly d: N;
  readonly r: Place<N>;
  readonly alternatives: readonly N[];
  readonly region: Predicate<N>;
  /** For each side, whether the edge from c is its alternative's only incoming edge. */
  readonly unshared: readonly Term[];
  readonly root: Place<N>;
  readonly facts: Fact[];

  constructor(readonly logic: Logic<N>) {
    const old = new OldGraph(logic);
    const c = logic.constant("c", "the choice; its stored dominator (D c) is the destination d");
    const d = old.D(c);
    const alternatives = CLONES.map((side) => logic.constant(side, `the ${side} alternative`));
    const region = logic.predicate("region", 1, "(region v): v is on a path from d to c");
    [this.old, this.c, this.d, this.alternatives, this.region] = [old, c, d, alternatives, region];
    this.r = place("choice", d);
    this.root = firstOf(logic, [[logic.equal(old.root, d), this.r]], place("kept", old.root));
    this.unshared = SIDES.map((side) =>
      logic.define(`${CLONES[side]}-unshared`, "", `the ${CLONES[side]} alternative has one incoming edge`, () =>
        and(
          old.differ(alternatives[0], alternatives[1]),
          logic.forall("u", (u) => implies(old.edge(u, alternatives[side]), logic.equal(u, c))),
        ),
      )(),
    );
    this.facts = [
      ...old.facts,
      {
        meaning: "c is not the root, and its arguments are its two alternatives, neither of which is c",
        formula: and(
          old.isInner(c),
          not(old.edge(c, c)),
          logic.forall("v", (v) => iff(old.edge(c, v), or(...alternatives.map((a) => logic.equal(v, a))))),
        ),
      },
      {
        meaning: "the region is a set of nodes that holds c, and the predecessors of its members other than d",
        formula: and(
          region(c),
          logic.forall("v", (v) => implies(region(v), old.node(v))),
          logic.forall("u v", (u, v) => implies(and(region(v), this.leadsUp(v, u)), region(u))),
        ),
      },
    ];
  }

  clone(side: Side, node: N): Place<N> {
    return place(CLONES[side], node);
  }

  has(n: Place<N>): Term {
    const { old } = this;
    const { node } = n;
    return or(
      and(n.kept, old.node(node), not(this.region(node))),
      samePlace(this.logic, n, this.r),
      and(or(n.left, n.right), this.region(node), old.differ(node, this.c)),
    );
  }

  /** Edges into d now lead to r. A clone's edges stay on its side, and those into c lead to that side's alternative. */
  edge(from: Place<N>, to: Place<N>): Term {
    const { logic, old, c, d } = this;
    const fromOutside = or(and(to.kept, old.differ(to.node, d)), samePlace(logic, to, this.r));
    const onSide = SIDES.map((side) => {
      const direct = and(old.edge(from.node, to.node), old.differ(to.node, c));
      const throughChoice = and(old.edge(from.node, c), logic.equal(to.node, this.alternatives[side]));
      const target = or(and(to[CLONES[side]], this.region(to.node)), and(to.kept, not(this.region(to.node))));
      return or(
        and(from.choice, samePlace(logic, to, this.clone(side, d))),
        and(from[CLONES[side]], target, or(direct, throughChoice)),
      );
    });
    return or(and(from.kept, fromOutside, old.edge(from.node, to.node)), ...onSide);
  }

  /** One step of the walk up from c, which stops at d. */
  leadsUp(v: N, u: N): Term {
    return and(this.old.differ(v, this.d), this.old.edge(u, v));
  }

  /** Sound because the region is what that walk reaches. */
  upTheRegion(holds: Predicate<N>): Fact {
    return this.old.induction("up the region, from c", this.region, this.c, (v, u) => this.leadsUp(v, u), holds);
  }
}
