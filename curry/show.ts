import { atom, type Printable, phraseOf } from "../model/notation/phrase.js";
import { Inconclusive } from "../support/errors.js";
import { INPUT_LIMITS } from "../support/limits.js";
import { plural } from "../support/text.js";
import { isFree } from "./free.js";
import type { View } from "./needed.js";
import { refuseQuotient } from "./quotient.js";
import type { Symbols } from "./symbols.js";

/** A value as Curry prints it, without its sharing. A variable that was never narrowed to a head is `_`. */
export function showValue<N>(symbols: Symbols, view: View<N>, root: N): string {
  const top: Printable[] = [];
  const queue = [{ n: root, siblings: top }];
  for (const { n, siblings } of queue) {
    if (queue.length > INPUT_LIMITS.valueSymbols) {
      throw new Inconclusive(`a value is infinite, or has more than ${plural(INPUT_LIMITS.valueSymbols, "symbol")}`);
    }
    const label = view.label(n);
    refuseQuotient(label);
    const args: Printable[] = [];
    siblings.push(isFree(label) ? atom("_") : { label: symbols.nameOf(label), args });
    for (let i = 0; i < view.arity(n); i++) queue.push({ n: view.arg(n, i), siblings: args });
  }
  return phraseOf(top[0]).text;
}
