/** What a primitive is, and the tree of one that needs all its arguments. */
import { charLabel, charOf, isIntLabel } from "../../model/notation/literals.js";
import { Inconclusive, InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { excludedBy, isFree, narrowing } from "../free.js";
import { refuseQuotient } from "../quotient.js";
import type { Callable, DefinitionalTree, Symbols } from "../symbols.js";
import type { Matched, Template } from "../template.js";

/** What building a right side needs of the lowered program. */
export interface Context {
  symbols: Symbols;
  /** A call of the Prelude's function or constructor of that name. */
  call(name: string, ...args: Template[]): Template;
}

export interface Primitive {
  arity: number;
  tree(matched: Matched, context: Context): DefinitionalTree;
}

/** The right side for a call whose arguments have these `heads`. */
export type Reduce = (heads: Callable[], context: Context, matched: Matched) => Template;

/** The Int that a literal is, or the code of the Char. */
export function codeOf(label: string): bigint | undefined {
  const character = charOf(label);
  return character ? BigInt(character.codePointAt(0) ?? 0) : isIntLabel(label) ? BigInt(label) : undefined;
}

export function illTyped({ operation }: Matched, label: string): InputError {
  return new InputError(`the program is ill-typed: ${quote(operation.label)} cannot take ${quote(label)}`);
}

/** The next literal for a free variable to try: 0, 1, -1, 2 and so on, or the characters in order. */
function nextLiteral(free: string, isChar: boolean): string {
  const excluded = new Set(excludedBy(free));
  for (let i = 0; ; i++) {
    const label = isChar ? charLabel(String.fromCodePoint(i)) : String(i % 2 === 1 ? (i + 1) / 2 : -i / 2);
    if (!excluded.has(label)) return label;
  }
}

/**
 * What a primitive narrows a free argument to.
 * - "to-equal": the head of the other argument, or anything else. So `x == 3` has two cases, and ends.
 * - "to-same-type": each value of the other argument's type in turn, as `x < 3` needs.
 * - "to-int", "to-char": each Int or Char in turn.
 */
type Narrows = "to-equal" | "to-same-type" | "to-int" | "to-char";

/** The tree of a comparison whose two arguments are both free. */
export type OnVariables = (heads: Callable[], context: Context, matched: Matched) => DefinitionalTree;

const refuseVariables: OnVariables = (_heads, _context, { operation }) => {
  throw new Inconclusive(`${quote(operation.label)} met two free variables, whose type is not known`);
};

/** A primitive that evaluates each argument to its head, from left to right, and narrows those that are free. */
export function strict(arity: number, reduce: Reduce, narrows: Narrows, onVariables = refuseVariables): Primitive {
  const tree = (matched: Matched, context: Context, heads: Callable[]): DefinitionalTree => {
    if (heads.length < arity)
      return matched.branch([heads.length], (next, head) => tree(next, context, [...heads, head]), true);
    const free = heads.findIndex((head) => isFree(head.label));
    const other = heads.find((head) => !isFree(head.label))?.label;
    if (free >= 0) {
      if (other !== undefined) refuseQuotient(other);
      if (other === undefined && (narrows === "to-equal" || narrows === "to-same-type"))
        return onVariables(heads, context, matched);
      const isLiteral = narrows !== "to-equal" && (other === undefined || codeOf(other) !== undefined);
      const isChar = narrows === "to-char" || (narrows === "to-same-type" && charOf(other ?? "") !== undefined);
      const wanted = isLiteral ? nextLiteral(heads[free].label, isChar) : (other ?? "");
      const step = narrowing(context.symbols, heads[free].label, [free], [wanted]);
      if (step) return step;
    }
    return matched.rewriteTo(reduce(heads, context, matched), `the primitive ${matched.operation.label}`);
  };
  return { arity, tree: (matched, context) => tree(matched, context, []) };
}

/** A strict primitive on Ints or Chars. `compute` gets the code of each argument. */
export function onCodes(
  arity: number,
  compute: (codes: bigint[]) => Template,
  narrows: "to-int" | "to-char",
): Primitive {
  const reduce: Reduce = (heads, _, matched) => {
    const codes = heads.map(({ label }) => {
      refuseQuotient(label);
      const code = codeOf(label);
      if (code === undefined) throw illTyped(matched, label);
      return code;
    });
    return compute(codes);
  };
  return strict(arity, reduce, narrows);
}
