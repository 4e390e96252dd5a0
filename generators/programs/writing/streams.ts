/** The part `cycles`: an endless stream, of which the goal takes a few items. */

import { choice, LET, NEXT, numeral, type Term, term, withLocals } from "../term.js";
import type { Draft, Form } from "./draft.js";

/**
 * Binds a cyclic stream, such as `let s = N x (s ? N y s)`, and returns a call that takes up to 4 of its items. Every way
 * round the cycle passes a constructor, so each item takes finitely many steps. With `syntax`, two streams may lead to
 * each other.
 */
export const streamPrefix: Form = (draft, { scope }) => {
  const { random } = draft;
  const item = (): Term => draft.term("leaf", scope, 1);
  const isPair = draft.language.includes("syntax") && random.chance(0.3);
  const streams = isPair ? [draft.variable(), draft.variable()] : [draft.variable()];
  const bindings = streams.map((pattern, i) => {
    let rest = streams[(i + 1) % streams.length];
    for (let turns = random.between(0, 2); turns > 0; turns--) rest = leadingTo(rest, pattern, draft, item);
    return { pattern, value: term(NEXT, item(), rest) };
  });

  const take = draft.functionName();
  const [count, x, xs] = [draft.variable(), draft.variable(), draft.variable()];
  draft.add(take, [term("A"), draft.variable()], term("A"));
  draft.add(take, [term("S", count), term(NEXT, x, xs)], term("P", x, term(take, count, xs)));
  const prefix = term(take, numeral(random.pick([0, 1, 2, 2, 3, 3, 4, 4])), streams[0]);
  if (isPair) return withLocals(LET, bindings, prefix);
  scope.lets.push(...bindings);
  return prefix;
};

/** One more node of the cycle: a constructor, a choice, a collapsing call, or a map. */
function leadingTo(rest: Term, self: Term, draft: Draft, item: () => Term): Term {
  const form = draft.random.pick(["item", "choice", "identity", "map"]);
  if (form === "item") return term(NEXT, item(), rest);
  if (form === "choice") return choice(rest, term(NEXT, item(), self));
  const name = draft.functionName();
  const [x, xs] = [draft.variable(), draft.variable()];
  if (form === "identity") draft.add(name, [xs], xs);
  else draft.add(name, [term(NEXT, x, xs)], term(NEXT, term(draft.permutation(), x), term(name, xs)));
  return term(name, rest);
}
