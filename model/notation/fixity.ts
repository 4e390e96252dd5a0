import { isNameOrOperator, type Token } from "./lexer.js";

export interface Fixity {
  precedence: number;
  associativity: "infixl" | "infixr" | "infix";
}

export type Fixities = ReadonlyMap<string, Fixity>;

const STANDARD: [Fixity["associativity"], number, string][] = [
  ["infixr", 9, "."],
  ["infixl", 9, "!!"],
  ["infixr", 8, "^"],
  ["infixl", 7, "* / div mod quot rem"],
  ["infixl", 6, "+ -"],
  ["infixr", 5, ": ++"],
  ["infix", 4, "== /= < <= > >= =:= elem notElem"],
  ["infixr", 3, "&&"],
  ["infixr", 2, "||"],
  ["infixr", 0, "? $ $! $!! $## & &> seq"],
];

/** The fixities of Curry's Prelude. */
export const STANDARD_FIXITIES: Fixities = new Map(
  STANDARD.flatMap(([associativity, precedence, names]) =>
    names.split(" ").map((name) => [name, { precedence, associativity }] as const),
  ),
);

export function fixityOf(name: string, fixities: Fixities = STANDARD_FIXITIES): Fixity {
  return fixities.get(name) ?? { precedence: 9, associativity: "infixl" };
}

export function isFixityKeyword(token: Token): boolean {
  return token.kind === "mark" && token.text.startsWith("infix");
}

/** A declaration may follow the operator's first use, so fixities are collected before parsing. */
export function declaredFixities(tokens: readonly Token[], outer: Fixities): Map<string, Fixity> {
  const fixities = new Map(outer);
  tokens.forEach((keyword, start) => {
    if (!isFixityKeyword(keyword)) return;
    const associativity = keyword.text as Fixity["associativity"];
    let precedence = 9;
    for (let i = start + 1; i < tokens.length; i++) {
      const token = tokens[i];
      if (token.text === ";" || isFixityKeyword(token) || (token.startsLine && token.column <= keyword.column)) break;
      if (token.kind === "symbol") precedence = Number(token.text);
      if (isNameOrOperator(token)) fixities.set(token.text, { precedence, associativity });
    }
  });
  return fixities;
}
