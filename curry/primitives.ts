/** The operations that Curry cannot define. Each is a definitional tree, so each use is an ordinary rewrite step. */

import { charLabel, charOf, isIntLabel } from "../model/notation/literals.js";
import { Inconclusive, InputError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { errorTree, ProgramError } from "./error.js";
import { excludedBy, isFree, narrowing } from "./free.js";
import { floatOf, isQuotient, quotientLabel, refuseQuotient } from "./quotient.js";
import { type Callable, type DefinitionalTree, FAILED, type Symbols } from "./symbols.js";
import { at, type Matched, node, type Template } from "./template.js";

export interface Context {
  symbols: Symbols;
  /** A call of the Prelude's function or constructor of that name. */
  call(name: string, ...args: Template[]): Template;
}

interface Primitive {
  arity: number;
  tree(matched: Matched, context: Context): DefinitionalTree;
}

type Reduce = (heads: Callable[], context: Context, matched: Matched) => Template;

/** The Int that a literal is, or the code of the Char. */
function codeOf(label: string): bigint | undefined {
  const character = charOf(label);
  return character ? BigInt(character.codePointAt(0) ?? 0) : isIntLabel(label) ? BigInt(label) : undefined;
}

const LAST_CHAR = 0x10ffffn;

/** A code that is out of range gives the first or the last character, as Curry's `chr` does. */
function nearestChar(code: bigint): string {
  return charLabel(String.fromCodePoint(Number(code < 0n ? 0n : code > LAST_CHAR ? LAST_CHAR : code)));
}

function illTyped({ operation }: Matched, label: string): InputError {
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
 * Needs all its arguments. A free one is narrowed towards the other argument: to just its head if that settles the
 * matter, and else to each literal in turn.
 */
function strict(arity: number, reduce: Reduce, narrows: "to-equal" | "to-same-type" | "to-int" | "to-char"): Primitive {
  const tree = (matched: Matched, context: Context, heads: Callable[]): DefinitionalTree => {
    if (heads.length < arity)
      return matched.branch([heads.length], (next, head) => tree(next, context, [...heads, head]), true);
    const free = heads.findIndex((head) => isFree(head.label));
    const other = heads.find((head) => !isFree(head.label))?.label;
    if (free >= 0) {
      if (other !== undefined) refuseQuotient(other);
      if (other === undefined && (narrows === "to-equal" || narrows === "to-same-type")) {
        throw new Inconclusive(`${quote(matched.operation.label)} met two free variables, whose type is not known`);
      }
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

function onCodes(
  arity: number,
  compute: (codes: bigint[], heads: Callable[]) => Template,
  narrows: "to-int" | "to-char",
): Primitive {
  const reduce: Reduce = (heads, _, matched) => {
    const codes = heads.map(({ label }) => {
      refuseQuotient(label);
      const code = codeOf(label);
      if (code === undefined) throw illTyped(matched, label);
      return code;
    });
    return compute(codes, heads);
  };
  return strict(arity, reduce, narrows);
}

const MAX_DIGITS = 100_000;

function arithmetic(compute: (x: bigint, y: bigint) => bigint): Primitive {
  const result = ([x, y]: bigint[]): Template => {
    const label = String(compute(x, y));
    if (label.length > MAX_DIGITS) throw new Inconclusive(`an integer grew past the limit of ${MAX_DIGITS} digits`);
    return node(label);
  };
  return onCodes(2, result, "to-int");
}

/** Dividing by zero is an error, and not a failure. `name` is the operator as a program writes it. */
function dividing<T>(name: string, compute: (x: bigint, y: bigint) => T): (x: bigint, y: bigint) => T {
  return (x, y) => {
    if (y === 0n) throw new ProgramError(`the program divided by zero, in a call of ${quote(name)}`);
    return compute(x, y);
  };
}

function division(name: string, compute: (x: bigint, y: bigint) => bigint): Primitive {
  return arithmetic(dividing(name, compute));
}

function modulo(x: bigint, y: bigint): bigint {
  return ((x % y) + y) % y;
}

/** The place of an Int, a Char or a constructor in its type. No constructor of that type may take arguments. */
function placeOf(label: string, { symbols }: Context, matched: Matched): bigint {
  refuseQuotient(label);
  const code = codeOf(label);
  if (code !== undefined) return code;
  const siblings = symbols.constructorOf(label)?.siblings;
  if (!siblings || siblings.some(({ arity }) => arity > 0)) throw illTyped(matched, label);
  return BigInt(siblings.findIndex((sibling) => sibling.label === label));
}

/** The value at `place` in the type of `label`, or undefined if that is past an end of the type. */
function valueAt(place: bigint, label: string, { symbols }: Context): string | undefined {
  if (isIntLabel(label)) return String(place);
  if (charOf(label)) return place >= 0n && place <= LAST_CHAR ? nearestChar(place) : undefined;
  return symbols.constructorOf(label)?.siblings[Number(place)]?.label;
}

/** A primitive of `x` and `n` that looks for the value n places after x. */
function shifting(result: (found: Template | undefined, context: Context) => Template): Primitive {
  const reduce: Reduce = (heads, context, matched) => {
    const [place, by] = heads.map(({ label }) => placeOf(label, context, matched));
    const found = valueAt(place + by, heads[0].label, context);
    return result(found === undefined ? undefined : node(found), context);
  };
  return strict(2, reduce, "to-int");
}

const placesAfter: Reduce = (heads, context, matched) => {
  const [to, from] = heads.map(({ label }) => placeOf(label, context, matched));
  return node(String(to - from));
};

/** `name` on each pair of arguments of two equal heads, joined by `join`. */
function pairwise({ call }: Context, arity: number, name: string, join: string, unit: string): Template {
  const pairs = Array.from({ length: arity }, (_, i) => call(name, at(0, i), at(1, i)));
  return arity === 0 ? call(unit) : pairs.reduceRight((rest, pair) => call(join, pair, rest));
}

function equality(name: string, different: (context: Context) => Template): Primitive {
  const reduce: Reduce = ([a, b], context, matched) => {
    for (const { label } of [a, b]) if (context.symbols.calleeOf(label)) throw illTyped(matched, label);
    const isSame = [a, b].some(({ label }) => isQuotient(label))
      ? orderOf([a, b], context, matched) === 0
      : a.label === b.label;
    return isSame ? pairwise(context, a.arity, name, "&&", "True") : different(context);
  };
  return strict(2, reduce, "to-equal");
}

/** Negative, zero or positive, by the heads alone. */
function orderOf(heads: Callable[], { symbols }: Context, matched: Matched): number {
  const areFloats = heads.some(({ label }) => isQuotient(label));
  const [a, b] = heads.map(({ label }) => {
    const rank = areFloats
      ? floatOf(label)
      : (codeOf(label) ?? symbols.constructorOf(label)?.siblings.findIndex((sibling) => sibling.label === label));
    if (rank === undefined) throw illTyped(matched, label);
    return rank;
  });
  return a < b ? -1 : a > b ? 1 : 0;
}

const compare: Reduce = (heads, context, matched) => {
  const order = orderOf(heads, context, matched);
  return order === 0
    ? pairwise(context, heads[0].arity, "compare", "thenCompare", "EQ")
    : context.call(order < 0 ? "LT" : "GT");
};

/** The comparison that is true when `compare` gives, or does not give, `ordering`. */
function comparison(test: "==" | "/=", ordering: "LT" | "GT"): Primitive {
  const reduce: Reduce = (heads, context, matched) => {
    const order = orderOf(heads, context, matched);
    if (order === 0 && heads[0].arity > 0)
      return context.call(test, compare(heads, context, matched), context.call(ordering));
    return context.call((order === (ordering === "LT" ? -1 : 1)) === (test === "==") ? "True" : "False");
  };
  return strict(2, reduce, "to-same-type");
}

export const PRIMITIVES: Record<string, Primitive> = {
  "+": arithmetic((x, y) => x + y),
  "-": arithmetic((x, y) => x - y),
  "*": arithmetic((x, y) => x * y),
  div: division("div", (x, y) => (x - modulo(x, y)) / y),
  mod: division("mod", modulo),
  quot: division("quot", (x, y) => x / y),
  rem: division("rem", (x, y) => x % y),
  quotient: onCodes(2, ([x, y]) => node(dividing("/", quotientLabel)(x, y)), "to-int"),
  ord: onCodes(1, ([code]) => node(String(code)), "to-char"),
  chr: onCodes(1, ([code]) => node(nearestChar(code)), "to-int"),
  shifted: shifting((found) => found ?? node(FAILED)),
  maybeShifted: shifting((found, { call }) => (found ? call("Just", found) : call("Nothing"))),
  placesAfter: strict(2, placesAfter, "to-same-type"),
  "==": equality("==", ({ call }) => call("False")),
  "=:=": equality("=:=", () => node(FAILED)),
  compare: strict(2, compare, "to-same-type"),
  "<": comparison("==", "LT"),
  ">": comparison("==", "GT"),
  "<=": comparison("/=", "GT"),
  error: { arity: 1, tree: (matched) => errorTree(matched.fail()) },
  seq: {
    arity: 2,
    tree: (matched) => matched.branch([0], (next) => next.rewriteTo(at(1), "the primitive seq"), true),
  },
  apply: {
    arity: 2,
    tree: (matched, { symbols }) =>
      matched.branch([0], (next, { label, arity }) => {
        const callee = symbols.calleeOf(label);
        if (!callee)
          throw new InputError(`the program is ill-typed: it applies ${quote(label)}, which is not a function`);
        const args = Array.from({ length: arity }, (_, i) => at(0, i));
        return next.rewriteTo(
          node(symbols.labelOfCall(callee, arity + 1), ...args, at(1)),
          `a call of ${callee.label}`,
        );
      }),
  },
};
