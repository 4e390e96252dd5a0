/**
 * The part `seq`. A set of values shows that something was evaluated only if it fails, so what is forced fails in some
 * branches. Below a constructor, that tells `$!!` from `$!`.
 */

import { SEQ, STRICT_APPLICATIONS, type Term, term } from "../term.js";
import type { Draft, Form, Scope } from "./draft.js";
import { define } from "./functions.js";

/** `seq x y`, or `seq x x`. */
export const sequenced: Form = (draft, { shape, scope, depth }) => {
  const { random } = draft;
  const result = draft.term(shape, scope, depth - 1);
  if (random.chance(0.7))
    return term(SEQ, random.chance(0.4) ? draft.simpleTerm("any", scope) : forcedData(draft, scope, depth), result);
  const shared = draft.bind(scope, result, shape);
  return term(SEQ, shared, shared);
};

/** `f a $! x`, for a function that may not need x. */
export const strictCall: Form = (draft, { shape: result, scope, depth }) => {
  const { random } = draft;
  const isLeaf = random.chance(0.5);
  const before = random.chance(0.4) ? [draft.simpleTerm("leaf", scope)] : [];
  const parameters = [...before.map(() => "leaf" as const), isLeaf ? ("leaf" as const) : ("any" as const)];
  const last = isLeaf ? forcedLeaf(draft, scope, depth) : forcedData(draft, scope, depth);
  return term(
    random.pick(STRICT_APPLICATIONS),
    term(define(draft, { parameters, result }, depth - 1), ...before),
    last,
  );
};

/** `P a $! x`. */
export const strictConstructor: Form = (draft, { shape, scope, depth }) => {
  const { head, args } = draft.constructed(shape, scope, depth);
  return term(draft.random.pick(STRICT_APPLICATIONS), term(head, ...args.slice(0, -1)), args[args.length - 1]);
};

function forcedLeaf(draft: Draft, scope: Scope, depth: number): Term {
  const leaf = draft.term("leaf", scope, depth - 1);
  if (draft.random.chance(0.4)) return leaf;
  const partial = draft.functionName();
  for (const each of draft.shuffledLeaves().slice(1)) draft.add(partial, [each], each);
  return term(partial, leaf);
}

/** Such a leaf, under up to two constructors. */
function forcedData(draft: Draft, scope: Scope, depth: number): Term {
  let data = forcedLeaf(draft, scope, depth);
  for (let layers = draft.random.between(0, 2); layers > 0; layers--)
    data = draft.random.chance(0.5)
      ? term("S", data)
      : draft.tuple(draft.shuffled([data, draft.simpleTerm("any", scope)]));
  return data;
}
