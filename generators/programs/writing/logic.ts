/** The part `free`: variables that are bound by narrowing or by `=:=`, before or after they are used. */

import { constructorOfArity, FAILED, FREE, GUARD, type Term, term, UNIFY } from "../term.js";
import type { Draft, Form, Scope } from "./draft.js";
import { chooser } from "./functions.js";
import { shapeAround } from "./shapes.js";

/** Data that holds up to three free variables, and a term that binds each, in any order: `P (S x) (f x)`. */
export const boundInAnyOrder: Form = (draft, { scope, depth }) => {
  const { random } = draft;
  const variables: Term[] = [];
  const items: Term[] = [];
  for (let left = random.pick([1, 1, 2, 2, 3]); left > 0; left--) {
    // It may be bound to an earlier one, which may well be still free by then.
    const other = variables.length > 0 && random.chance(0.7) ? random.pick(variables) : undefined;
    const variable = draft.bindAside(scope, term(FREE));
    const result = (): Term => draft.simpleTerm("leaf", scope);
    items.push(
      other || random.chance(0.4)
        ? provided(draft, equation(draft, scope, variable, other ?? draft.term("leaf", scope, depth - 1)), result())
        : term(random.chance(0.6) ? draft.permutation() : chooser(draft, 0.3), variable),
    );
    scope.variables.push({ term: variable, shape: "leaf" });
    variables.push(variable);
  }
  const uses = variables.map((each) =>
    random.pick([() => each, () => term("S", each), () => draft.term("any", scope, depth - 1)])(),
  );
  return draft.tuple(draft.shuffled([...items, ...uses]));
};

/** A term that may use a free variable, once an equation has bound it: to some data, or so that `f x =:= A`. */
export const afterSolving: Form = (draft, { shape, scope, depth }) => {
  const { random } = draft;
  const bound = random.chance(0.7) ? "leaf" : shapeAround(random, "leaf");
  const value = draft.term(bound, scope, depth - 1);
  const variable = draft.bindAside(scope, term(FREE));
  const side = bound === "leaf" && random.chance(0.4) ? term(draft.permutation(), variable) : variable;
  const solved = equation(draft, scope, side, value);
  scope.variables.push({ term: variable, shape: bound });
  return provided(draft, solved, draft.term(shape, scope, depth - 1));
};

/** An equation between terms that need have no free variable. It keeps the branches in which they are equal. */
export const ifEqual: Form = (draft, { shape, scope, depth }) => {
  const [one, other] = [draft.simpleTerm("leaf", scope), draft.term("leaf", scope, depth - 1)];
  return provided(draft, equation(draft, scope, one, other), draft.term(shape, scope, depth - 1));
};

/** `one =:= other`, in either order. They may stand at the same place in two larger terms. */
function equation(draft: Draft, scope: Scope, one: Term, other: Term): Term {
  const { random } = draft;
  let sides = draft.shuffled([one, other]);
  while (random.chance(0.3)) {
    const beside = Array.from({ length: random.between(0, 1) }, () => draft.simpleTerm("leaf", scope));
    const at = random.between(0, beside.length);
    sides = sides.map((side) => term(constructorOfArity(beside.length + 1), ...beside.toSpliced(at, 0, side)));
  }
  return term(UNIFY, ...sides);
}

/** `result`, in the branches where `condition` holds. */
function provided(draft: Draft, condition: Term, result: Term): Term {
  if (draft.language.includes("syntax") && draft.random.chance(0.3))
    return term(GUARD, condition, result, term(FAILED));
  const known = draft.equations.find(({ name }) => name.startsWith("provided"));
  const name = known?.name ?? draft.functionName("provided");
  const x = draft.variable();
  if (!known) draft.add(name, [term("True"), x], x);
  return term(name, condition, result);
}
