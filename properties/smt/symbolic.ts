/**
 * The symbolic search: one propositional formula that is satisfiable exactly when some step on an acyclic graph of up
 * to N nodes leaves a wrong dominator. Graph, attribute, redex or choice, and rule are all unknowns.
 *
 * Nodes are numbered so that every edge leads to a higher number. That makes the inductive definitions exact: a set
 * is closed, by the facts that the proof uses too, and each member has a reason that is numbered before it.
 */
import type { Op, Start } from "../../model/data.js";
import type { PolicyClause } from "../../model/policies/policy.js";
import { mentions } from "../../model/policies/policy.js";
import type { Kind } from "../kinds.js";
import { Bubbling } from "./bubbling.js";
import type { Candidates, Fixed } from "./finite.js";
import { FiniteLogic } from "./finite.js";
import type { Predicate } from "./logic.js";
import { exists } from "./logic.js";
import type { Paths } from "./paths.js";
import { EncodedPolicy } from "./policy.js";
import { Rewriting } from "./rewriting.js";
import type { EncodedStep } from "./step.js";
import type { Term } from "./terms.js";
import { and, FALSE, iff, implies, not, or, TRUE } from "./terms.js";
import { Universe } from "./universe.js";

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

export function symbolicSearch(
  clauses: readonly PolicyClause[],
  { op, nodes, start }: SymbolicBounds,
  fixed?: Fixed,
): SymbolicSearch {
  const universe = new Universe(op, nodes);
  const logic = new FiniteLogic(universe.size, fixed ?? universe.fixed);
  const step = op === "rewrite" ? new Rewriting(logic) : new Bubbling(logic);
  const { old, after } = step;
  const olds = logic.nodes.slice(0, nodes);

  const n = logic.constant("wrong");
  const stored = new EncodedPolicy(step, clauses).stored(n);
  const fails = and(after.isInner(n), or(reachable(logic, after, olds, stored)(n), logic.equal(stored, n)));

  const { exact, roles } = step instanceof Rewriting ? ofRewriting(step, n) : ofBubbling(step, n);
  const isLive = reachable(logic, after, olds, step.nothing);
  const valid = and(
    ...[...step.facts(), ...(mentions(clauses, "parent") ? step.parentFacts() : [])].map((fact) => fact.formula),
    grounded(old, old.live, old.root, old.edge),
    ...olds.map((a) => grounded(old, (v) => old.avoids(a, v), old.root, old.edge)),
    // A smaller graph takes the first numbers.
    ...olds.slice(1).map((v, i) => implies(old.live(v), old.live(olds[i]))),
    logic.forall("v", (v) => iff(after.live(v), isLive(v))),
    startsAs(step, olds, start),
    exact,
  );
  const firstRole = roles.map(([kind, condition], i): [Kind, Term] => [
    kind,
    and(condition, ...roles.slice(0, i).map(([, earlier]) => not(earlier))),
  ]);
  return { logic, valid, fails, roles: new Map(firstRole) };
}

/** The query for a failure of a kind that is not in `blocked`. In a model, the constant `roleName(kind)` is true. */
export function queryOf({ logic, valid, fails, roles }: SymbolicSearch, blocked: readonly Kind[]): string {
  const kinds = [...roles].map(([kind, role]) => iff(logic.predicate(roleName(kind))(), role));
  return logic.script([valid, fails, ...kinds, ...blocked.map((kind) => not(roleName(kind)))]);
}

export function roleName(kind: Kind): string {
  return `role-${kind}`;
}

/** Every member of a set is `first`, or follows another member by a `step`. */
function grounded({ logic }: Paths<Node>, member: Predicate<Node>, first: Node, step: Predicate<Node>): Term {
  const hasReason = (v: Node): Term => exists(logic, "u", (u) => and(member(u), step(u, v)));
  return logic.forall("v", (v) => implies(member(v), or(logic.equal(v, first), hasReason(v))));
}

function startsAs(step: EncodedStep<Node>, olds: readonly Node[], start: Start): Term {
  const { logic, old, D } = step;
  if (start === "correct") return TRUE;
  if (start === "immediate") {
    const isClosest = (a: Node, n: Node): Term =>
      implies(and(old.isInner(n), step.differ(a, n), old.dominates(a, n)), old.dominates(a, D(n)));
    return and(...olds.flatMap((a) => olds.map((n) => isClosest(a, n))));
  }
  const isNested = (u: Node): Term => {
    const ancestors = olds.reduce((chain) => [...chain, D(chain[chain.length - 1])], [u]);
    return logic.forall("v", (v) => implies(old.edge(u, v), or(...ancestors.map((a) => logic.equal(D(v), a)))));
  };
  return and(...olds.map(isNested));
}

/** Which nodes of the new graph a path reaches without `avoided`. It goes through old, made, then old nodes again. */
function reachable(
  logic: FiniteLogic,
  { root, edge }: Paths<Node>,
  olds: readonly Node[],
  avoided: Node,
): (n: Node) => Term {
  const reached = new Map<Node, Term>();
  for (const to of [...logic.nodes, ...olds]) {
    const ways = [...reached].map(([from, isReached]) =>
      isReached === FALSE ? FALSE : and(isReached, edge(from, to)),
    );
    reached.set(to, logic.share(and(not(logic.equal(to, avoided)), or(logic.equal(to, root), ...ways))));
  }
  return (n) => logic.share(or(...[...reached].map(([other, isReached]) => and(isReached, logic.equal(other, n)))));
}

interface Particulars {
  exact: Term;
  /** The first whose condition holds is the role. */
  roles: [Kind, Term][];
}

function ofRewriting(step: Rewriting<Node>, n: Node): Particulars {
  const { logic, old, after, made, region: pattern } = step;
  const dominator = step.D(n);
  const isE = logic.equal(n, step.e);
  return {
    exact: and(grounded(old, pattern, step.f, old.edge), grounded(old, made, step.e, step.madeEdge)),
    roles: [
      ["contractum-root", and(made(n), isE)],
      ["contractum-node", made(n)],
      [
        "collapse-onto-shared",
        and(
          isE,
          exists(logic, "u", (u) => and(old.edge(u, n), after.live(u))),
        ),
      ],
      ["collapse-target", isE],
      ["rewrite-bystander", not(pattern(dominator))],
      ["erased-dominator", step.isErased(dominator)],
      ["pattern-node-survives", TRUE],
    ],
  };
}

function ofBubbling(step: Bubbling<Node>, n: Node): Particulars {
  const { logic, old, region, made, original } = step;
  const isAlternative = or(...step.sides.map(({ alternative }) => logic.equal(n, alternative)));
  return {
    exact: grounded(old, region, step.c, (v, u) => step.leadsUp(v, u)),
    roles: [
      ["new-choice", logic.equal(n, step.r)],
      ["destination-clone", logic.equal(original(n), step.d)],
      ["path-clone", and(made(n), region(step.D(original(n))))],
      ["loose-dominator-on-path", made(n)],
      ["sole-alternative", and(isAlternative, step.hadOneEdgeIn(n))],
      ["shared-alternative", isAlternative],
      ["dominated-from-path", region(step.D(n))],
      ["bubble-bystander", TRUE],
    ],
  };
}
