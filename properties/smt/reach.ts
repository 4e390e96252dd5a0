/**
 * Reachability among the numbered nodes of the symbolic search, as exact formulas. "Each member of the set has a parent
 * in it" is enough only without cycles, since the nodes of a cycle vouch for each other. With cycles the set is built
 * level by level, and the formula for a node at one level mentions only those that were built before it.
 */
import type { Candidates, FiniteLogic } from "./finite.js";
import type { Predicate } from "./logic.js";
import type { Paths } from "./paths.js";
import { and, FALSE, implies, not, or, type Term } from "./terms.js";
import type { Universe } from "./universe.js";

type Node = Candidates;

export class Reachability {
  /** The numbers that an old node may have, and those that a made one may. */
  readonly olds: readonly Node[];
  readonly mades: readonly Node[];

  constructor(
    private readonly logic: FiniteLogic,
    private readonly universe: Universe,
  ) {
    this.olds = logic.nodes.slice(0, universe.firstMade);
    this.mades = logic.nodes.slice(universe.firstMade, universe.nothing);
  }

  /**
   * Says that the members have the lowest of `numbers`, without gaps, in the order that universe.ts describes. It
   * follows that the first member reaches all the others.
   */
  numbered(numbers: readonly Node[], member: Predicate<Node>, edge: Predicate<Node>): Term {
    const hasParentBelow = (v: Node, limit: number): Term => or(...numbers.slice(0, limit).map((u) => edge(u, v)));
    const follows = (v: Node, previous: Node, index: number): Term => {
      // Breadth first, no node has an earlier first parent than the node before it has.
      const limits = this.universe.cyclic ? [...Array(index).keys()] : [];
      const inTurn = limits.map((limit) => implies(hasParentBelow(v, limit), hasParentBelow(previous, limit)));
      return and(member(previous), hasParentBelow(v, index), ...(index > 1 ? inTurn : []));
    };
    return and(...numbers.slice(1).map((v, i) => implies(member(v), follows(v, numbers[i], i + 1))));
  }

  /** Says that every member of a set of old nodes is reached from `first` by `step`s within the set. */
  grounded(member: Predicate<Node>, first: Node, step: Predicate<Node>): Term {
    const { logic, olds } = this;
    if (!this.universe.cyclic) {
      const hasReason = (v: Node): Term => or(logic.equal(v, first), ...olds.map((u) => and(member(u), step(u, v))));
      return and(...olds.map((v) => implies(member(v), hasReason(v))));
    }
    const reached = new Map<Node, Term>();
    this.extend(reached, olds, first, step, member);
    return and(...[...reached].map(([v, isReached]) => implies(member(v), isReached)));
  }

  /**
   * Which nodes of the new graph a path reaches without `avoided`. The one way into the made nodes is through e or r. So
   * a path that repeats no node goes through old nodes, made ones, and then old ones again.
   */
  afterStep({ root, edge }: Paths<Node>, avoided: Node): Predicate<Node> {
    const { logic, olds, mades } = this;
    const reached = new Map<Node, Term>();
    for (const part of [olds, mades, olds]) this.extend(reached, part, root, edge, (v) => not(logic.equal(v, avoided)));
    return (n) => logic.share(or(...[...reached].map(([other, isReached]) => and(isReached, logic.equal(other, n)))));
  }

  /**
   * Adds to `reached` the nodes of `part` that a path reaches by going on within that part. A level is one pass in the
   * order of the numbers, which follows a path until it next goes to a lower number. With N old nodes, a path that repeats
   * no node has at most N in any part, so it needs at most N levels.
   */
  private extend(
    reached: Map<Node, Term>,
    part: readonly Node[],
    first: Node,
    step: Predicate<Node>,
    isAllowed: Predicate<Node>,
  ): void {
    const { logic, universe } = this;
    for (let levels = universe.cyclic ? universe.nodes : 1; levels > 0; levels--) {
      for (const to of part) {
        const ways = [...reached].map(([from, isReached]) =>
          from === to || isReached === FALSE ? FALSE : and(isReached, step(from, to)),
        );
        reached.set(to, logic.share(and(isAllowed(to), or(logic.equal(to, first), ...ways))));
      }
    }
  }
}
