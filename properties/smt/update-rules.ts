/**
 * The engines as formulas: the dominator that each stores on a node of the new graph. These are the only statements
 * of them that Z3 sees, in the symbolic search and in the proof alike. A test holds them to the running engines.
 */
import { DEFAULT_READING, type Reading } from "../../model/engines/paper.js";
import { SIDES, type Side } from "../../model/step.js";
import { type Bubbling, CLONES } from "./bubbling.js";
import { firstOf, type Place, place } from "./places.js";
import type { Rewriting } from "./rewriting.js";
import { and, bool, implies, or, type Term } from "./terms.js";

export interface UpdateRules {
  rewrite<N>(step: Rewriting<N>, n: Place<N>): Place<N>;
  bubble<N>(step: Bubbling<N>, n: Place<N>): Place<N>;
}

/** model/engines/paper.ts. A later write there overrides an earlier one, so here the later line comes first. */
export function paperRules(reading: Reading = DEFAULT_READING): UpdateRules {
  return {
    rewrite<N>(step: Rewriting<N>, n: Place<N>): Place<N> {
      const { logic, old, f, e, pattern } = step;
      const d = old.D(n.node);
      const unshared = (): Term =>
        or(
          logic.equal(d, f),
          logic.forall("u", (u) => implies(old.edge(u, d), pattern(u))),
        );
      const erased = reading.erased === "unshared" ? unshared() : step.erased(d);
      return firstOf(
        logic,
        [
          [step.isE(n), place("kept", old.D(f))], // line 3
          [n.made, e], // line 2
          [and(pattern(d), erased), e], // line 1
        ],
        place("kept", d), // line 4
      );
    },

    bubble<N>(step: Bubbling<N>, n: Place<N>): Place<N> {
      const dominator = step.old.D(n.node);
      const replaces = (side: Side): Term => or(bool(reading.alternative === "replaced"), step.unshared[side]);
      return firstOf(
        step.logic,
        [
          ...onNewNodes(step, n, step.region(dominator), place("none", dominator)),
          onAlternative(step, n, 1, replaces(1)),
          [step.region(dominator), step.r],
          onAlternative(step, n, 0, replaces(0)),
        ],
        place("kept", dominator),
      );
    },
  };
}

/** model/engines/repaired.ts. `undone` puts the paper's behaviour back in place of one repair. */
export function repairedRules(undone?: 1 | 2 | 3 | 4): UpdateRules {
  return {
    rewrite<N>(step: Rewriting<N>, n: Place<N>): Place<N> {
      const { logic, old, f, e } = step;
      const d = old.D(n.node);
      const isLifted = and(step.pattern(d), or(bool(undone !== 1), step.erased(d)));
      const reachesF = and(isLifted, logic.equal(step.lift(d), f));
      return firstOf(
        logic,
        [
          [and(step.isE(n), or(n.made, reachesF, bool(undone === 2))), place("kept", old.D(f))],
          [or(n.made, reachesF), e],
          [isLifted, place("kept", step.lift(d))],
        ],
        place("kept", d),
      );
    },

    bubble<N>(step: Bubbling<N>, n: Place<N>): Place<N> {
      const dominator = step.old.D(n.node);
      const wasCloned = and(step.region(dominator), step.old.differ(dominator, step.c));
      const belongsTo = (side: Side): Term => or(bool(undone === 3), step.unshared[side]);
      return firstOf(
        step.logic,
        [
          ...onNewNodes(step, n, wasCloned, undone === 4 ? place("none", dominator) : { ...n, node: step.d }),
          onAlternative(step, n, 1, belongsTo(1)),
          onAlternative(step, n, 0, belongsTo(0)),
          [step.region(dominator), step.r],
        ],
        place("kept", dominator),
      );
    },
  };
}

/** r takes D(d), a clone of d takes r, and another clone takes its side's clone of its dominator, if there is one. */
function onNewNodes<N>(step: Bubbling<N>, n: Place<N>, wasCloned: Term, otherwise: Place<N>): [Term, Place<N>][] {
  const { logic, old, d } = step;
  const isClone = or(...SIDES.map((side) => n[CLONES[side]]));
  return [
    [n.choice, place("kept", old.D(d))],
    [and(isClone, logic.equal(n.node, d)), step.r],
    [and(isClone, wasCloned), { ...n, node: old.D(n.node) }],
    [isClone, otherwise],
  ];
}

function onAlternative<N>(step: Bubbling<N>, n: Place<N>, side: Side, condition: Term): [Term, Place<N>] {
  return [and(step.logic.equal(n.node, step.alternatives[side]), condition), step.clone(side, step.d)];
}
