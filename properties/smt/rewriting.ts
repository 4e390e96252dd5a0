/**
 * A rewrite step, for any rule. All that is kept of the rule is what dominators can see: the set of pattern nodes,
 * connected from f, and the edges of the right side, which lead to its own nodes or to arguments of pattern nodes.
 */
import { exists, type Fact, induction, type Logic, type Predicate } from "./logic.js";
import type { Paths } from "./paths.js";
import { EncodedStep, type Meanings } from "./step.js";
import { and, implies, not, or, type Term } from "./terms.js";

export class Rewriting<N> extends EncodedStep<N> {
  readonly f: N;
  readonly e: N;
  readonly region: Predicate<N>;
  readonly madeEdge: Predicate<N>;
  readonly climb: (n: N) => N;
  readonly after: Paths<N>;

  constructor(logic: Logic<N>) {
    super(logic);
    this.f = logic.constant("f", "the root of the redex");
    this.e = logic.constant("e", "the root of the contractum: an old node if the rule collapses, else a made one");
    this.region = logic.predicate("pattern", 1, "(pattern v): v is in the redex pattern");
    this.madeEdge = logic.predicate("made-edge", 2, "(made-edge u v): the right side makes u with the argument v");
    this.climb = logic.function("climb", "(climb v): where climbing D from v ends");
    this.after = this.replacing(this.f, this.e, (u, v) => or(this.old.edge(u, v), this.madeEdge(u, v)));
  }

  override facts(): Fact[] {
    const { logic, old, f, e, made, madeEdge, region: pattern, nothing } = this;
    const isBindable = (v: N): Term => exists(logic, "p", (p) => and(pattern(p), old.edge(p, v)));
    const climbs = (v: N): Term => and(pattern(v), this.differ(v, f), this.differ(v, old.root));
    return [
      ...super.facts(),
      {
        name: "pattern-holds-f",
        meaning: "the pattern is a set of old nodes that holds f",
        formula: and(
          pattern(f),
          logic.forall("v", (v) => implies(pattern(v), old.live(v))),
        ),
      },
      {
        name: "contractum-root",
        meaning: "e is made; or it is bound by a variable and is not f, and nothing is made",
        formula: or(
          made(e),
          and(
            isBindable(e),
            this.differ(e, f),
            logic.forall("v", (v) => not(made(v))),
          ),
        ),
      },
      {
        name: "contractum-edges",
        meaning: "a made node's arguments are made, or are bound by variables",
        formula: logic.forall("u v", (u, v) => implies(madeEdge(u, v), and(made(u), or(made(v), isBindable(v))))),
      },
      {
        name: "climb-defined",
        about: "climb",
        meaning: "climb goes up D from an old node until it leaves the pattern, or reaches f or the old root",
        formula: logic.forall(
          "v",
          (v) =>
            logic.equal(
              this.climb(v),
              logic.choose(climbs(v), this.climb(this.D(v)), logic.choose(old.live(v), v, nothing)),
            ),
          this.climb,
        ),
      },
    ];
  }

  override meanings(): Meanings<N> {
    const { logic, old, f, e, climb, region: pattern } = this;
    const isShared = (x: N): Term =>
      and(
        pattern(x),
        this.differ(x, f),
        exists(logic, "u", (u) => and(old.edge(u, x), not(pattern(u)))),
      );
    return { ...super.meanings(), f: () => f, e: () => e, climb, inPattern: pattern, isShared };
  }

  /** Induction from f along the edges of the pattern. It is sound because the left side is a tree that matches at f. */
  overThePattern(holds: Predicate<N>): Fact {
    return induction(this.logic, "pattern", "over the pattern, from f", this.region, this.f, this.old.edge, holds);
  }
}
