/** Cyclic data for a goal: an endless stream, of which the goal takes a few items. */
import { type Draft, numeral, type Scope } from "./draft.js";
import { choice, NEXT, type Term, term } from "./goal.js";

/** How a stream gets its items from the generator of the goal. */
export interface ItemSource {
  /** A leaf, which may be shared with the rest of the goal. */
  item(): Term;
  /** The name of a function from leaves to leaves. */
  mapping(): string;
}

const stream = (head: string, ...args: Term[]): Term => ({ head, args, isStream: true });

/**
 * Binds a cyclic stream, such as `let s = N x (s ? N y s)`, and returns a call that takes its first 2 to 4 items. Every
 * way round the cycle passes a constructor, so each item takes finitely many steps.
 */
export function streamPrefix(draft: Draft, scope: Scope, items: ItemSource): Term {
  const self = streamVariable(draft);
  let rest = self;
  for (let turns = draft.random.between(1, 2); turns > 0; turns--) rest = leadingTo(rest, self, draft, items);
  const value = stream(NEXT, items.item(), rest);
  scope.lets.push({ name: self.head, value });

  const take = draft.functionName();
  const [count, x, xs] = [draft.variable(), draft.variable(), streamVariable(draft)];
  draft.add(take, [term("A"), streamVariable(draft)], term("A"));
  draft.add(take, [term("S", count), stream(NEXT, x, xs)], term("P", x, term(take, count, xs)));
  return term(take, numeral(draft.random.between(2, 4)), self);
}

function streamVariable(draft: Draft): Term {
  return stream(draft.variable().head);
}

/** One more node of the cycle: a constructor, a choice, a collapsing call, or a map. */
function leadingTo(rest: Term, self: Term, draft: Draft, { item, mapping }: ItemSource): Term {
  const form = draft.random.pick(["item", "choice", "identity", "map"]);
  if (form === "item") return stream(NEXT, item(), rest);
  if (form === "choice") return choice(rest, stream(NEXT, item(), self));
  const name = draft.functionName();
  const [x, xs] = [draft.variable(), streamVariable(draft)];
  if (form === "identity") draft.add(name, [xs], xs);
  else draft.add(name, [stream(NEXT, x, xs)], stream(NEXT, term(mapping(), x), stream(name, xs)));
  return stream(name, rest);
}
