/** A bubbling step, by Definition 3, with the choice's stored dominator as its destination. */
import { exists, type Fact, induction, type Logic, type Predicate } from "./logic.js";
import type { Paths } from "./paths.js";
import { EncodedStep, type Meanings } from "./step.js";
import { and, iff, implies, ite, not, or, type Term } from "./terms.js";

const SIDE_NAMES = ["left", "right"] as const;

/** The left or the right side of the new choice: one alternative of c, and one copy of the region. */
export interface EncodedSide<N> {
  name: (typeof SIDE_NAMES)[number];
  alternative: N;
  cloneOf(n: N): N;
  /** Whether a node is a clone on this side. */
  has: Predicate<N>;
}

export class Bubbling<N> extends EncodedStep<N> {
  readonly c: N;
  readonly d: N;
  readonly r: N;
  readonly region: Predicate<N>;
  readonly sides: readonly EncodedSide<N>[];
  readonly original: (n: N) => N;
  readonly hadOneEdgeIn: Predicate<N>;
  readonly after: Paths<N>;

  constructor(logic: Logic<N>) {
    super(logic);
    this.c = logic.constant("c", "the choice; its stored dominator (D c) is the destination d");
    this.d = this.D(this.c);
    this.r = logic.constant("r", "the new choice");
    this.region = logic.predicate("region", 1, "(region v): v is on a path from d to c");
    this.sides = SIDE_NAMES.map((name) => ({
      name,
      alternative: logic.constant(name, `the ${name} alternative`),
      cloneOf: logic.function(`${name}-clone`, `(${name}-clone v): the clone of v on the ${name}`),
      has: logic.predicate(`is-${name}-clone`, 1, `(is-${name}-clone v): v is a clone on the ${name}`),
    }));
    this.original = logic.function("original", "(original v): what v is a clone of");
    this.hadOneEdgeIn = logic.predicate("one-edge-in", 1, "(one-edge-in v): v has one incoming edge before the step");
    this.after = this.replacing(this.d, this.r, (u, v) =>
      or(this.old.edge(u, v), ...this.sides.map((side) => this.edgeOn(side, u, v))),
    );
  }

  /**
   * Whether the step makes an edge from u to v on this side. r leads to the clone of d. A clone has the edges of its
   * original, except that an edge to c leads to this side's alternative, and a target in the region is replaced by its
   * clone on this side.
   */
  private edgeOn({ alternative, cloneOf, has }: EncodedSide<N>, u: N, v: N): Term {
    const { logic, old, c, original } = this;
    const leadsTo = (target: N): Term =>
      or(
        and(old.edge(original(u), target), this.differ(target, c)),
        and(old.edge(original(u), c), logic.equal(target, alternative)),
      );
    return or(
      and(logic.equal(u, this.r), logic.equal(v, cloneOf(this.d))),
      and(has(u), or(and(has(v), leadsTo(original(v))), and(not(this.region(v)), leadsTo(v)))),
    );
  }

  override facts(): Fact[] {
    const { logic, old, c, r, region, sides, original, hadOneEdgeIn, nothing } = this;
    const [left, right] = sides;
    const isClone = (v: N): Term => or(left.has(v), right.has(v));
    const hasOnlyParent = (v: N, u: N): Term => logic.forall("w", (w) => iff(old.edge(w, v), logic.equal(w, u)));
    return [
      ...super.facts(),
      {
        name: "choice-arguments",
        meaning: "c is not the root, and its arguments are its two alternatives, neither of which is c",
        formula: and(
          old.isLiveNonRoot(c),
          not(old.edge(c, c)),
          logic.forall("v", (v) =>
            iff(old.edge(c, v), or(...sides.map(({ alternative }) => logic.equal(v, alternative)))),
          ),
        ),
      },
      {
        name: "region-closed",
        meaning: "the region is a set of old nodes that holds c, and the predecessors of its members other than d",
        formula: and(
          region(c),
          logic.forall("v", (v) => implies(region(v), old.live(v))),
          logic.forall("u v", (u, v) => implies(and(region(v), this.leadsUp(v, u)), region(u))),
        ),
      },
      ...sides.map(({ name, cloneOf, has }) => ({
        name: `${name}-clones`,
        meaning: `each node of the region but c has one clone on the ${name}, and there is no other`,
        formula: and(
          logic.forall(
            "v",
            (v) =>
              ite(
                this.isCloned(v),
                and(has(cloneOf(v)), logic.equal(original(cloneOf(v)), v)),
                logic.equal(cloneOf(v), nothing),
              ),
            cloneOf,
          ),
          logic.forall(
            "v",
            (v) => implies(has(v), and(this.isCloned(original(v)), logic.equal(cloneOf(original(v)), v))),
            has,
          ),
        ),
      })),
      {
        name: "made-nodes",
        meaning: "the made nodes are r and the clones, which are all distinct, and only a clone has an original",
        formula: and(
          not(isClone(r)),
          logic.forall("v", (v) =>
            and(
              iff(this.made(v), or(logic.equal(v, r), isClone(v))),
              not(and(left.has(v), right.has(v))),
              or(isClone(v), logic.equal(original(v), nothing)),
            ),
          ),
        ),
      },
      {
        name: "one-edge-in-defined",
        meaning:
          "a node with one incoming edge has one parent; and an alternative has one if its only parent is c, and it is not the other too",
        formula: and(
          logic.forall(
            "v",
            (v) =>
              implies(
                hadOneEdgeIn(v),
                exists(logic, "u", (u) => hasOnlyParent(v, u)),
              ),
            hadOneEdgeIn,
          ),
          ...sides.map(({ alternative }) =>
            iff(
              hadOneEdgeIn(alternative),
              and(this.differ(left.alternative, right.alternative), hasOnlyParent(alternative, c)),
            ),
          ),
        ),
      },
    ];
  }

  override meanings(): Meanings<N> {
    const { c, d, r, original, hadOneEdgeIn } = this;
    const [left, right] = this.sides;
    const nodes = { c: () => c, d: () => d, r: () => r, left: () => left.alternative, right: () => right.alternative };
    return {
      ...super.meanings(),
      ...nodes,
      leftClone: left.cloneOf,
      rightClone: right.cloneOf,
      original,
      onPath: this.region,
      hadOneEdgeIn,
    };
  }

  isCloned(v: N): Term {
    return and(this.region(v), this.differ(v, this.c));
  }

  /** Whether the walk that collects the region goes from v to its parent u. That walk starts at c, and stops at d. */
  leadsUp(v: N, u: N): Term {
    return and(this.differ(v, this.d), this.old.edge(u, v));
  }

  /** Induction from c up the region. It is sound because the region is exactly what `leadsUp` reaches from c. */
  upTheRegion(holds: Predicate<N>): Fact {
    return induction(
      this.logic,
      "region",
      "up the region, from c",
      this.region,
      this.c,
      (v, u) => this.leadsUp(v, u),
      holds,
    );
  }
}
