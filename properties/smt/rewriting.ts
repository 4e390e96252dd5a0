/**
 * A rewrite step, for any rule. All that is kept of the rule is what dominators can see: the set of pattern nodes,
 * connected from f, and the edges of the right side, which lead to its own nodes or to arguments of pattern nodes.
 */
import type { Fact, Logic, Predicate } from "./logic.js";
import { OldGraph } from "./old-graph.js";
import { firstOf, type NewGraph, type Place, place, samePlace } from "./places.js";
import { and, implies, not, or, type Term } from "./terms.js";

export class Rewriting<N> implements NewGraph<N> {
  readonly tags = ["kept", "made"] as const;
  readonly old: OldGraph<N>;
  readonly f: N;
  readonly pattern: Predicate<N>;
  readonly collapses: Term;
  readonly made: Predicate<N>;
  readonly madeEdge: Predicate<N>;
  readonly uses: Predicate<N>;
  readonly lift: (n: N) => N;
  /** Only engines other than `repaired` ask. */
  readonly erased: Predicate<N>;
  readonly e: Place<N>;
  readonly root: Place<N>;
  readonly facts: Fact[];

  constructor(readonly logic: Logic<N>) {
    const old = new OldGraph(logic);
    const f = logic.constant("f", "the root of the redex");
    const pattern = logic.predicate("pattern", 1, "(pattern v): v is in the redex pattern");
    const collapses = logic.predicate("collapses", 0, "the right side is a variable")();
    const e = logic.constant("e", "the root of the contractum: an old node if the rule collapses, else a made one");
    const made = logic.predicate("made", 1, "(made v): v numbers a node that the right side makes");
    const uses = logic.predicate("uses", 2, "(uses u v): the old node v is an argument of the made node u");
    const lift = logic.function("lift", "(lift v): where climbing D from v ends");
    this.madeEdge = logic.predicate("madeEdge", 2, "(madeEdge u v): the made node v is an argument of the made node u");
    this.erased = logic.predicate("erased", 1, "(erased v): the old node v is not reachable after the step");
    [this.old, this.f, this.pattern, this.collapses] = [old, f, pattern, collapses];
    [this.made, this.uses, this.lift] = [made, uses, lift];
    this.e = firstOf(logic, [[collapses, place("kept", e)]], place("made", e));
    this.root = firstOf(logic, [[logic.equal(old.root, f), this.e]], place("kept", old.root));

    const bindable = logic.define("bindable", "v", "(bindable v): v is an argument of a pattern node", (v) =>
      not(logic.forall("u", (u) => not(and(pattern(u), old.edge(u, v))))),
    );
    const climbs = (v: N): Term => and(pattern(v), old.differ(v, f), old.differ(v, old.root));
    this.facts = [
      ...old.facts,
      {
        meaning: "the pattern is a set of nodes that holds f, and f is erased",
        formula: and(
          pattern(f),
          this.erased(f),
          logic.forall("v", (v) => implies(pattern(v), old.node(v))),
        ),
      },
      {
        meaning: "the contractum's root is made, or is bound by a variable and is not f",
        formula: and(implies(collapses, and(bindable(e), old.differ(e, f))), or(collapses, made(e))),
      },
      {
        meaning: "a made node's arguments are made, or are bound by variables",
        formula: logic.forall("u v", (u, v) =>
          and(implies(uses(u, v), and(made(u), bindable(v))), implies(this.madeEdge(u, v), and(made(u), made(v)))),
        ),
      },
      {
        meaning: "lift climbs D until it leaves the pattern, or reaches f or the root",
        formula: logic.forall("v", (v) =>
          implies(old.node(v), logic.equal(lift(v), logic.choose(climbs(v), lift(old.D(v)), v))),
        ),
      },
    ];
  }

  has({ kept, made, node }: Place<N>): Term {
    return or(and(kept, this.old.node(node), this.old.differ(node, this.f)), and(made, this.made(node)));
  }

  /** Edges stay as they are, but those into f now lead to e. */
  edge(from: Place<N>, to: Place<N>): Term {
    const leadsTo = (v: N): Term =>
      or(and(from.kept, this.old.edge(from.node, v)), and(from.made, this.uses(from.node, v)));
    return or(
      and(to.kept, this.old.differ(to.node, this.f), leadsTo(to.node)),
      and(this.isE(to), leadsTo(this.f)),
      and(from.made, to.made, this.madeEdge(from.node, to.node)),
    );
  }

  isE(n: Place<N>): Term {
    return samePlace(this.logic, n, this.e);
  }

  /** Sound because the left side is a tree that matches at f. */
  overThePattern(holds: Predicate<N>): Fact {
    return this.old.induction("over the pattern, from f", this.pattern, this.f, this.old.edge, holds);
  }
}
