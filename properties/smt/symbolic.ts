/**
 * The symbolic search: one propositional formula that is satisfiable exactly when some step on an acyclic graph of up
 * to N nodes leaves a wrong dominator. Graph, attribute, redex or choice, and rule are all unknowns.
 *
 * Nodes are numbered so that every edge leads to a higher number. That makes the inductive definitions exact: a set
 * is closed, by the facts that the proof uses too, and each member has a reason that is numbered before it.
 */
import type { Op, Start } from "../../model/data.js";
import type { Kind } from "../kinds.js";
import { Bubbling } from "./bubbling.js";
import { type Candidates, FiniteLogic, type Fixed } from "./finite.js";
import type { Predicate } from "./logic.js";
import type { OldGraph } from "./old-graph.js";
import { firstOf, type NewGraph, type Place, place, placeWith, samePlace } from "./places.js";
import { Rewriting } from "./rewriting.js";
import { and, FALSE, iff, implies, not, or, type Term, TRUE } from "./terms.js";
import type { UpdateRules } from "./update-rules.js";

type Node = Candidates;

export interface SymbolicBounds {
  op: Op;
  nodes: number;
  start: Start;
}

export interface SymbolicSearch {
  logic: FiniteLogic;
  /** True of exactly the valid steps. */
  valid: Term;
  /** The unknown node `wrong` stores no dominator. */
  fails: Term;
  /** The role of that node, as in kinds.ts. Exactly one holds. */
  roles: ReadonlyMap<Kind, Term>;
}

const IN_ORDER: Fixed = (name, [u, v]) => {
  if (name === "root") return u === 0;
  if (name === "edge" || name === "madeEdge") return u < v ? undefined : false;
  if (name === "D") return u === 0 ? v === 0 : v < u ? undefined : false;
  return name === "lift" && v > u ? false : undefined;
};

export function symbolicSearch(
  rules: UpdateRules,
  { op, nodes, start }: SymbolicBounds,
  fixed = IN_ORDER,
): SymbolicSearch {
  const logic = new FiniteLogic(nodes, fixed);
  const step = op === "rewrite" ? new Rewriting(logic) : new Bubbling(logic);
  const live = reachable(logic, step, place("none", step.old.root));

  const node = logic.constant("wrong");
  const tagged = step.tags
    .slice(1)
    .map((tag): [Term, Place<Node>] => [logic.predicate(`wrong-${tag}`)(), place(tag, node)]);
  const n = named(logic, firstOf(logic, tagged, place("kept", node)));
  const stored = named(logic, step instanceof Rewriting ? rules.rewrite(step, n) : rules.bubble(step, n));
  const isBypassed = reachable(logic, step, stored)(n);
  const fails = and(live(n), not(samePlace(logic, n, step.root)), or(isBypassed, samePlace(logic, stored, n)));

  const { exact, roles } = step instanceof Rewriting ? ofRewriting(step, n, live) : ofBubbling(step, n);
  const valid = and(
    ...step.facts.map((fact) => fact.formula),
    exactGraph(logic, step.old),
    startsAs(logic, step.old, start),
    exact,
  );
  const firstRole = roles.map(([kind, condition], i): [Kind, Term] => [
    kind,
    and(condition, ...roles.slice(0, i).map(([, earlier]) => not(earlier))),
  ]);
  return { logic, valid, fails, roles: new Map(firstRole) };
}

/** The query for a failure of a kind that is not in `blocked`. In a model, a constant named as its kind is true. */
export function queryOf({ logic, valid, fails, roles }: SymbolicSearch, blocked: readonly Kind[]): string {
  const kinds = [...roles].map(([kind, role]) => iff(logic.predicate(kind)(), role));
  return logic.script([valid, fails, ...kinds, ...blocked.map(not)]);
}

function named(logic: FiniteLogic, unnamed: Place<Node>): Place<Node> {
  return placeWith(unnamed.node, (tag) => logic.share(unnamed[tag]));
}

/** Every member of a set is `first`, or follows another member by a `step`. */
function grounded(old: OldGraph<Node>, member: Predicate<Node>, first: Node, step: Predicate<Node>): Term {
  const { logic } = old;
  const hasReason = (v: Node): Term => not(logic.forall("u", (u) => not(and(member(u), step(u, v)))));
  return logic.forall("v", (v) => implies(member(v), or(logic.equal(v, first), hasReason(v))));
}

function exactGraph(logic: FiniteLogic, old: OldGraph<Node>): Term {
  const { nodes } = logic;
  return and(
    grounded(old, old.node, old.root, old.edge),
    ...nodes.map((a) => grounded(old, (v) => old.avoids(a, v), old.root, old.edge)),
    // A smaller graph takes the first numbers.
    ...nodes.slice(1).map((v, i) => implies(old.node(v), old.node(nodes[i]))),
  );
}

function startsAs(logic: FiniteLogic, old: OldGraph<Node>, start: Start): Term {
  if (start === "correct") return TRUE;
  if (start === "immediate") {
    return logic.forall("a n", (a, n) =>
      implies(and(old.isInner(n), old.differ(a, n), old.dominates(a, n)), old.dominates(a, old.D(n))),
    );
  }
  const ancestors = logic.nodes.map((u) =>
    logic.nodes.reduce((chain) => [...chain, old.D(chain[chain.length - 1])], [u]),
  );
  const isNested = (u: Node, i: number): Term =>
    logic.forall("v", (v) => implies(old.edge(u, v), or(...ancestors[i].map((a) => logic.equal(old.D(v), a)))));
  return and(...logic.nodes.map(isNested));
}

/** Which nodes of the new graph a path reaches without `avoided`. It goes through kept, new, then kept nodes again. */
function reachable(logic: FiniteLogic, graph: NewGraph<Node>, avoided: Place<Node>): (n: Place<Node>) => Term {
  const reached = new Map<Place<Node>, Term>();
  const places = graph.tags.map((tag) => logic.nodes.map((node) => place(tag, node)));
  for (const to of [...places.flat(), ...places[0]]) {
    const ways = [...reached].map(([from, isReached]) =>
      isReached === FALSE ? FALSE : and(isReached, graph.edge(from, to)),
    );
    const isOpen = and(graph.has(to), not(samePlace(logic, to, avoided)));
    reached.set(to, logic.share(and(isOpen, or(samePlace(logic, to, graph.root), ...ways))));
  }
  return (n) =>
    logic.share(or(...[...reached].map(([other, isReached]) => and(isReached, samePlace(logic, n, other)))));
}

interface Particulars {
  exact: Term;
  /** The first whose condition holds is the role. */
  roles: [Kind, Term][];
}

function ofRewriting(step: Rewriting<Node>, n: Place<Node>, live: (n: Place<Node>) => Term): Particulars {
  const { logic, old, pattern, erased } = step;
  const dominator = old.D(n.node);
  const hasOtherWayIn = not(logic.forall("u", (u) => implies(old.edge(u, n.node), erased(u))));
  return {
    exact: and(
      grounded(old, pattern, step.f, old.edge),
      grounded(old, step.made, step.e.node, step.madeEdge),
      logic.forall("v", (v) => not(and(step.collapses, step.made(v)))),
      logic.forall("v", (v) => iff(erased(v), not(live(place("kept", v))))),
    ),
    roles: [
      ["contractum-root", and(n.made, step.isE(n))],
      ["contractum-node", n.made],
      ["collapse-onto-shared", and(step.isE(n), hasOtherWayIn)],
      ["collapse-target", step.isE(n)],
      ["rewrite-bystander", not(pattern(dominator))],
      ["erased-dominator", erased(dominator)],
      ["pattern-node-survives", TRUE],
    ],
  };
}

function ofBubbling(step: Bubbling<Node>, n: Place<Node>): Particulars {
  const { logic, old, region } = step;
  const isAlternative = step.alternatives.map((alternative) => logic.equal(n.node, alternative));
  const dominatedFromPath = region(old.D(n.node));
  return {
    exact: grounded(old, region, step.c, (v, u) => step.leadsUp(v, u)),
    roles: [
      ["new-choice", n.choice],
      ["destination-clone", and(not(n.kept), logic.equal(n.node, step.d))],
      ["path-clone", and(not(n.kept), dominatedFromPath)],
      ["loose-dominator-on-path", not(n.kept)],
      ["sole-alternative", or(...isAlternative.map((is, side) => and(is, step.unshared[side])))],
      ["shared-alternative", or(...isAlternative)],
      ["dominated-from-path", dominatedFromPath],
      ["bubble-bystander", TRUE],
    ],
  };
}
