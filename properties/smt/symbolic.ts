/**
 * The symbolic search: one propositional formula that is satisfiable exactly when some step on a graph of up to N nodes
 * leaves a wrong dominator. Graph, attribute, redex or choice, and rule are all unknowns.
 *
 * The step's facts, which the proof uses too, say only that sets such as the live nodes are closed under edges. That
 * would let a model add nodes that nothing reaches. The formulas of reach.ts rule those out, so that every model is a
 * real step.
 */
import type { Start } from "../../model/dominance.js";
import { mentions, type PolicyClause } from "../../model/policies/policy.js";
import type { Op } from "../../model/step.js";
import type { Kind } from "../kinds.js";
import { Bubbling } from "./bubbling.js";
import { type Candidates, FiniteLogic, type Fixed } from "./finite.js";
import { exists } from "./logic.js";
import { EncodedPolicy } from "./policy.js";
import { Reachability } from "./reach.js";
import { Rewriting } from "./rewriting.js";
import type { EncodedStep } from "./step.js";
import { and, iff, implies, not, or, type Term, TRUE } from "./terms.js";
import { Universe } from "./universe.js";

type Node = Candidates;

export interface SymbolicBounds {
  op: Op;
  nodes: number;
  start: Start;
  /** Whether the graph and the right side may have cycles. */
  cyclic?: boolean;
}

interface SymbolicSearch {
  logic: FiniteLogic;
  /** True of exactly the valid steps. */
  valid: Term;
  /** True if the unknown node `wrong` is live, is not the root, and stores no proper dominator after the step. */
  fails: Term;
  /** For each kind of fault in kinds.ts, the condition that a fault at that node is of that kind. Exactly one holds. */
  roles: ReadonlyMap<Kind, Term>;
}

/** The tests pass `fixed`, to evaluate the formulas on one real step. */
export function symbolicSearch(
  clauses: readonly PolicyClause[],
  { op, nodes, start, cyclic }: SymbolicBounds,
  fixed?: Fixed,
): SymbolicSearch {
  const universe = new Universe(op, nodes, cyclic);
  const logic = new FiniteLogic(universe.size, fixed ?? universe.fixed);
  const step = op === "rewrite" ? new Rewriting(logic) : new Bubbling(logic);
  const { old, after } = step;
  const reach = new Reachability(logic, universe);
  const { olds } = reach;

  const n = logic.constant("wrong");
  const stored = new EncodedPolicy(step, clauses).stored(n);
  const fails = and(after.isLiveNonRoot(n), or(reach.afterStep(after, stored)(n), logic.equal(stored, n)));

  const { minimal, roles } = step instanceof Rewriting ? ofRewriting(step, reach, n) : ofBubbling(step, reach, n);
  const isLive = reach.afterStep(after, step.nothing);
  const valid = and(
    ...[...step.facts(), ...(mentions(clauses, "parent") ? step.parentFacts() : [])].map((fact) => fact.formula),
    reach.numbered(olds, old.live, old.edge),
    ...olds.map((a) => reach.grounded((v) => old.avoids(a, v), old.root, old.edge)),
    logic.forall("v", (v) => iff(after.live(v), isLive(v))),
    startsAs(step, olds, start),
    minimal,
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

/** The formula for `startsAs` of generators/starts.ts: that the old attribute is of the kind `start`. */
function startsAs(step: EncodedStep<Node>, olds: readonly Node[], start: Start): Term {
  const { logic, old, D } = step;
  if (start === "correct") return TRUE;
  if (start === "immediate") {
    const isClosest = (a: Node, n: Node): Term =>
      implies(and(old.isLiveNonRoot(n), step.differ(a, n), old.dominates(a, n)), old.dominates(a, D(n)));
    return and(...olds.flatMap((a) => olds.map((n) => isClosest(a, n))));
  }
  const isNested = (u: Node): Term => {
    const ancestors = olds.reduce((chain) => [...chain, D(chain[chain.length - 1])], [u]);
    return logic.forall("v", (v) => implies(old.edge(u, v), or(...ancestors.map((a) => logic.equal(D(v), a)))));
  };
  return and(...olds.map(isNested));
}

/** The parts of the search that differ between rewriting and bubbling. */
interface StepFormulas {
  /** Says that the pattern and the right side, or the region, hold no node that they should not. */
  minimal: Term;
  /** The first whose condition holds is the role. */
  roles: [Kind, Term][];
}

function ofRewriting(step: Rewriting<Node>, reach: Reachability, n: Node): StepFormulas {
  const { logic, old, after, made, region: pattern } = step;
  const dominator = step.D(n);
  const isE = logic.equal(n, step.e);
  return {
    minimal: and(reach.grounded(pattern, step.f, old.edge), reach.numbered(reach.mades, made, step.madeEdge)),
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

function ofBubbling(step: Bubbling<Node>, reach: Reachability, n: Node): StepFormulas {
  const { logic, region, made, original } = step;
  const isAlternative = or(...step.sides.map(({ alternative }) => logic.equal(n, alternative)));
  return {
    minimal: reach.grounded(region, step.c, (v, u) => step.leadsUp(v, u)),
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
