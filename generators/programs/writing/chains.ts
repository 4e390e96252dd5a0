/**
 * A chain of shared calls, each of which chooses on the result of an earlier one:
 *
 *     let x = A ? B in let y = f x in let z = g y in Q y z z
 *
 * Each link has a result for each way that the links before it went. A system that copies calls, or remembers their
 * results for each task, must find the right one at every use. How it goes wrong depends on how long the chain is, how
 * often each link is used, and whether a link is demanded before or after those that it depends on. So all three vary.
 */

import { type Term, term } from "../term.js";
import type { Draft, Scope } from "./draft.js";
import { chooser, selector } from "./functions.js";

/** `first` is the variable that the chain starts from. */
export function chainFrom(draft: Draft, scope: Scope, first: Term): Term {
  const { random } = draft;
  const chance = random.pick([0.3, 0.6, 1]);
  const links = [first];
  for (let left = random.pick([1, 2, 2, 2, 3, 3, 4, 5]); left > 0; left--) {
    const needed = random.chance(0.8) ? links[links.length - 1] : random.pick(links);
    const link = random.chance(0.8)
      ? term(chooser(draft, chance), needed)
      : term(selector(draft), needed, random.pick(links));
    links.push(draft.bind(scope, link, "leaf"));
  }
  const uses = links.flatMap((link) => Array<Term>(random.between(link === links.at(-1) ? 1 : 0, 3)).fill(link));
  const ordered = random.pick([uses, uses.toReversed(), draft.shuffled(uses)]);
  return draft.tuple(ordered.map((use) => (random.chance(0.2) ? draft.term("leaf", scope, 1) : use)));
}
