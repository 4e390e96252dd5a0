/** The forms that every goal may use. Each is a route by which a shared choice reaches the goal's value. */

import { choice, constructorOfArity, FAILED, numeral, type Term, term } from "../term.js";
import type { Form, Scope, ShapedVariable } from "./draft.js";
import { define } from "./functions.js";
import { isSameShape, type Shape, shapeAround } from "./shapes.js";

export const constructed: Form = (draft, { shape, scope, depth }) => draft.constructed(shape, scope, depth);

export const permuted: Form = (draft, { scope, depth }) =>
  term(draft.permutation(), draft.term("leaf", scope, depth - 1));

/** A call of an existing function, or of a new one whose parameters have shapes like those of the variables in scope. */
export const call: Form = (draft, { shape: result, scope, depth }) => {
  const { random } = draft;
  const known = draft.signatures.filter((each) => result === "any" || isSameShape(each.result, result));
  // A failure as an argument shows a system that evaluates what no rule needs.
  const argumentFor = (shape: Shape): Term =>
    random.chance(0.06) ? term(FAILED) : draft.term(shape, scope, random.between(0, depth - 1));
  if (known.length > 0 && random.chance(0.3)) {
    const { name, parameters } = random.pick(known);
    return term(name, ...parameters.map(argumentFor));
  }
  const shapes = ["leaf" as const, ...scope.variables.map(({ shape }) => shape)];
  const parameters = Array.from({ length: random.pick([1, 1, 2, 2, 3]) }, () =>
    random.chance(0.8) ? random.pick(shapes) : shapeAround(random, random.pick(shapes)),
  );
  const args = parameters.map(argumentFor);
  return term(define(draft, { parameters, result }, depth), ...args);
};

/** A term that may use one more variable, which is bound to a leaf or to a constructor around one. */
export const afterBinding: Form = (draft, { shape, scope, depth }) => {
  const bound = draft.random.chance(0.6) ? "leaf" : shapeAround(draft.random, "leaf");
  draft.bind(scope, draft.term(bound, scope, depth - 1), bound);
  return draft.term(shape, scope, depth - 1);
};

/** A choice. Its alternatives may be one node, as in `x ? x`, or be shared with the context. One may be `failed`. */
export const chosen: Form = (draft, { shape, scope, depth }) => {
  const { random } = draft;
  const drawn = draft.term(shape, scope, depth - 1);
  const first = random.chance(0.6) ? draft.bind(scope, drawn, shape) : drawn;
  const second = random.pick([() => first, () => term(FAILED), () => draft.term(shape, scope, depth - 1)])();
  return random.chance(0.5) ? choice(first, second) : choice(second, first);
};

/** A call of a collapsing rule, whose right side is an argument or a part of one, as in `f _ (P x _) = x`. */
export const collapse: Form = (draft, { shape, scope, depth }) => {
  const { random } = draft;
  let [pattern, argument] = [draft.variable(), draft.term(shape, scope, depth - 1)];
  const result = pattern;
  // Puts the pattern among `count` unused variables, and the argument at the same place among as many terms.
  const beside = (count: number): [Term[], Term[]] => {
    const at = random.between(0, count);
    const others = (make: () => Term): Term[] => Array.from({ length: count }, make);
    return [
      others(() => draft.variable()).toSpliced(at, 0, pattern),
      others(() => draft.simpleTerm("any", scope)).toSpliced(at, 0, argument),
    ];
  };
  while (random.chance(0.35))
    [pattern, argument] = beside(random.between(0, 1)).map((parts) => term(constructorOfArity(parts.length), ...parts));
  const [patterns, args] = beside(random.between(0, 1));
  const name = draft.functionName();
  draft.add(name, patterns, result);
  return term(name, ...args);
};

/**
 * A collapse inside a right side, as in `f x = S (g x)` with `g y = y`. The node that it collapses to is shared with the
 * caller, so that node and the redex have different dominators.
 */
export const collapseBelow: Form = (draft, { scope }) => {
  const parameter: ShapedVariable = { term: draft.variable(), shape: "leaf" };
  const name = draft.functionName();
  const body = draft.block([parameter], (own) => term("S", collapse(draft, { shape: "leaf", scope: own, depth: 1 })));
  draft.add(name, [parameter.term], body);
  return term(name, draft.simpleTerm("leaf", scope));
};

/** A constructor that is matched by a pattern and survives the step: `f s s`, with `f x (S y) = …`. */
export const survivingPattern: Form = (draft, { shape: result, scope, depth }) => {
  const shape = shapeAround(draft.random, "leaf");
  const withCoin = (own: Scope): Term => {
    draft.bind(own, draft.coin(own), "leaf");
    return draft.constructed(shape, own, 0);
  };
  const value = draft.random.chance(0.5) ? draft.constant(withCoin) : draft.constructed(shape, scope, depth);
  const shared = draft.bind(scope, value, shape);
  const matched = draft.random.between(0, 1);
  const name = define(draft, { parameters: [shape, shape], result }, depth, (index) => index === matched);
  return term(name, shared, shared);
};

/**
 * A function applied several times over, by recursion on a numeral. A choice below the pending calls has many nodes to
 * clone when it bubbles.
 */
export const repetition: Form = (draft, { shape, scope, depth }) => {
  const { random } = draft;
  const carried = shape === "any" ? "leaf" : shape;
  const start = draft.term(carried, scope, depth - 1);
  const step =
    carried === "leaf" && random.chance(0.7)
      ? draft.permutation()
      : define(draft, { parameters: [carried], result: carried }, 1, () => true);
  const name = draft.functionName();
  const [last, count, next] = [draft.variable(), draft.variable(), draft.variable()];
  const again = random.pick([term(step, term(name, count, next)), term(name, count, term(step, next))]);
  draft.add(name, [term("A"), last], last);
  draft.add(name, [term("S", count), next], again);
  return term(name, numeral(random.between(1, 9)), start);
};
