import { Inconclusive, plural } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import { phraseOf, type Term, word } from "../model/notation/phrase.js";
import { isFree } from "./free.js";
import type { View } from "./needed.js";
import { refuseQuotient } from "./quotient.js";
import type { Symbols } from "./symbols.js";

/** A value as Curry prints it, without its sharing. A variable that was never narrowed to a head is `_`. */
export function showValue<N>(symbols: Symbols, view: View<N>, root: N): string {
  const top: Term[] = [];
  const queue = [{ n: root, siblings: top }];
  for (const { n, siblings } of queue) {
    if (queue.length > LIMITS.valueSymbols) {
      throw new Inconclusive(`a value is infinite, or has more than ${plural(LIMITS.valueSymbols, "symbol")}`);
    }
    const label = view.label(n);
    refuseQuotient(label);
    const args: Term[] = [];
    siblings.push(
      isFree(label) ? word("_") : { label: (symbols.calleeOf(label)?.label ?? label).replace(/ \(\d+\)$/, ""), args },
    );
    for (let i = 0; i < view.arity(n); i++) queue.push({ n: view.arg(n, i), siblings: args });
  }
  return phraseOf(top[0]).text;
}
