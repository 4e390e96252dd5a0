/** Words that people bring to a policy from other languages, or from the paper, and what a policy has in their place. */
import type { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { isNameOrOperator, type Token, tokenize } from "../notation/lexer.js";
import { errorAt } from "../notation/syntax.js";

/** For each of our words, the foreign ones that stand for it, with spaces between. */
const FOREIGN_SPELLINGS = {
  "/=": "!= !== <> ≠",
  "==": "=== is",
  "&&": "and AND & ∧ /\\",
  "||": "or OR ∨ \\/",
  not: "! NOT ¬",
  True: "true TRUE",
  False: "false FALSE",
  nothing: "null NULL nil None none undefined",
  "dom x": "D",
};

const MEANT = new Map(
  Object.entries(FOREIGN_SPELLINGS).flatMap(([ours, theirs]) => theirs.split(" ").map((word) => [word, ours] as const)),
);

/**
 * An error for the first foreign word that the policy uses and does not define, if there is one. The tokens are searched
 * because the first error is usually elsewhere: `n == e and isNew n` is parsed as `e` applied to three arguments.
 */
export function foreignWordIn(code: string): InputError | undefined {
  const tokens = tokenize(code);
  const defined = namesDefinedIn(tokens);
  for (const token of tokens) {
    const meant = isNameOrOperator(token) && !defined.has(token.text) && MEANT.get(token.text);
    if (meant) return errorAt(token, `${quote(token.text)} is not a word of policies; write ${quote(meant)}`);
  }
  return undefined;
}

/** The names of the helpers and their parameters. The text may not parse, so they are taken from before each = or |. */
function namesDefinedIn(tokens: readonly Token[]): Set<string> {
  const names = new Set<string>();
  // The tokens of the left side so far, or undefined in a guard or a right side.
  let left: string[] | undefined = [];
  let inGuard = false;
  for (const token of tokens) {
    const mark = token.kind === "mark" ? token.text : undefined;
    if (token.startsLine && !inGuard && mark !== "=" && mark !== "|") left = [];
    if (mark === "=" || mark === "|") {
      for (const name of left ?? []) names.add(name);
      [left, inGuard] = [undefined, mark === "|"];
    } else if (mark === "where" || mark === "let" || mark === ";") left = [];
    else left?.push(token.text);
  }
  return names;
}
