/**
 * The part `higher-order`. In `let g = f (A ? B) in P (g x) (g y)`, both calls share the choice. In
 * `let g = \_ -> A ? B in P (g x) (g y)`, each makes its own.
 */

import { applied, choice, LAMBDA, LEAVES, type Term, term } from "../term.js";
import type { Draft, Form, Place, Scope } from "./draft.js";
import { define } from "./functions.js";

export const appliedOnce: Form = (draft, place) => {
  const { scope, depth } = place;
  const callee = functionTo(draft, place);
  return applied(
    draft.random.chance(0.5) ? draft.bindAside(scope, callee) : callee,
    draft.term("leaf", scope, depth - 1),
  );
};

/** `P (g x) (g y)` for any data, and `g (g x)` for a leaf. Either `g` is bound by `let`, or it is passed to a function. */
export const appliedTwice: Form = (draft, place) => {
  const { shape, scope } = place;
  const callee = functionTo(draft, place);
  const [x, y] = [draft.simpleTerm("leaf", scope), draft.simpleTerm("leaf", scope)];
  const twice = (g: Term, one: Term, other: Term): Term =>
    shape === "any" ? term("P", applied(g, one), applied(g, other)) : applied(g, applied(g, one));
  if (draft.random.chance(0.5)) return twice(draft.bindAside(scope, callee), x, y);
  const name = draft.functionName();
  const [g, one, other] = [draft.variable(), draft.variable(), draft.variable()];
  draft.add(name, [g, one, other], twice(g, one, other));
  return term(name, callee, x, y);
};

/** A shared partial application that gets its other arguments one at a time, and different ones at each use. */
export const appliedInStages: Form = (draft, { scope, depth }) => {
  const leaf = (): Term => leafToShare(draft, scope);
  const name = draft.random.chance(0.4)
    ? "Q"
    : define(draft, { parameters: ["leaf", "leaf", "leaf"], result: "any" }, depth - 1);
  const first = draft.bindAside(scope, term(name, leaf()));
  const second = draft.bindAside(scope, applied(first, leaf()));
  return draft.tuple(
    draft.shuffled([applied(second, leaf()), applied(second, leaf()), applied(first, leaf(), leaf())]),
  );
};

/** A function from a leaf to a term of the place's shape. */
function functionTo(draft: Draft, place: Place): Term {
  const { shape: result, scope, depth } = place;
  const deeper = { ...place, depth: depth - 1 };
  const lambda = (): Term => {
    const parameter = draft.variable();
    const body = draft.block([...scope.variables, { term: parameter, shape: "leaf" }], (own) =>
      result === "any" ? draft.constructed(result, own, depth) : draft.term(result, own, depth - 1),
    );
    return { head: LAMBDA, patterns: [parameter], args: [body] };
  };
  const partial = (): Term => {
    const name =
      result === "any" && draft.random.chance(0.3)
        ? "P"
        : define(draft, { parameters: ["leaf", "leaf"], result }, depth - 1);
    return term(name, leafToShare(draft, scope));
  };
  const chosen = (): Term => choice(functionTo(draft, deeper), functionTo(draft, deeper));
  return draft.random.pick([
    lambda,
    lambda,
    partial,
    partial,
    ...(depth > 1 ? [chosen, () => computed(draft, deeper)] : []),
  ])();
}

/** A call that gives a function, and so has more arguments than its rules when that is applied. */
function computed(draft: Draft, place: Place): Term {
  const write = (scope: Scope): Term => functionTo(draft, { ...place, scope });
  if (draft.random.chance(0.5)) return draft.constant(write);
  const name = draft.functionName();
  const rules = LEAVES.slice(draft.random.between(0, 1)).map((leaf) => ({
    name,
    patterns: [term(leaf)],
    body: draft.block([], write),
  }));
  draft.equations.push(...rules);
  return term(name, draft.simpleTerm("leaf", place.scope));
}

/** Often a choice that only the function holds. */
function leafToShare(draft: Draft, scope: Scope): Term {
  return draft.random.chance(0.35) ? draft.coin(scope) : draft.simpleTerm("leaf", scope);
}
