/**
 * Nodes of the new graph. Each is a tag and an old node: that node itself, its left or right clone, the new choice
 * that replaces it, or the node of the right side that it numbers. So no second sort is needed.
 */
import type { Fact, Logic } from "./logic.js";
import { and, bool, FALSE, implies, ite, not, or, type Term } from "./terms.js";

export const TAGS = ["kept", "made", "choice", "left", "right"] as const;

export type Tag = (typeof TAGS)[number];

/** At most one tag is true. With none, it is no node at all. */
export type Place<N> = Record<Tag, Term> & { node: N };

/** The graph that a step gives. It may hold garbage. */
export interface NewGraph<N> {
  logic: Logic<N>;
  /** The tags in use, such that no edge leads to an earlier one, except to "kept". */
  tags: readonly Tag[];
  facts: Fact[];
  root: Place<N>;
  has(place: Place<N>): Term;
  edge(from: Place<N>, to: Place<N>): Term;
}

export function placeWith<N>(node: N, has: (tag: Tag) => Term): Place<N> {
  return { kept: has("kept"), made: has("made"), choice: has("choice"), left: has("left"), right: has("right"), node };
}

export function place<N>(tag: Tag | "none", node: N): Place<N> {
  return placeWith(node, (other) => bool(other === tag));
}

export function samePlace<N>(logic: Logic<N>, a: Place<N>, b: Place<N>): Term {
  const sameTag = or(...TAGS.map((tag) => and(a[tag], b[tag])));
  return sameTag === FALSE ? FALSE : and(sameTag, logic.equal(a.node, b.node));
}

/** The place of the first case whose condition holds, as in a chain of `if` and `else`. */
export function firstOf<N>(logic: Logic<N>, cases: readonly [Term, Place<N>][], otherwise: Place<N>): Place<N> {
  return cases.reduceRight(
    (rest, [condition, then]) =>
      placeWith(logic.choose(condition, then.node, rest.node), (tag) => ite(condition, then[tag], rest[tag])),
    otherwise,
  );
}

/**
 * A certificate of dominance. If `side` holds the root and is closed under the edges that do not enter `w`, then
 * every path to a node outside it goes through `w`.
 */
export function separates<N>(graph: NewGraph<N>, w: Place<N>, side: (place: Place<N>) => Term): Term {
  const { logic, tags, root } = graph;
  const isNot = (other: Place<N>): Term => not(samePlace(logic, other, w));
  const closed = tags.flatMap((fromTag) =>
    tags.map((toTag) =>
      logic.forall("u v", (u, v) => {
        const [from, to] = [place(fromTag, u), place(toTag, v)];
        return implies(and(graph.has(from), side(from), graph.edge(from, to), isNot(to)), side(to));
      }),
    ),
  );
  return and(implies(isNot(root), side(root)), ...closed);
}
