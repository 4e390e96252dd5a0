/** Equality and order, as Curry derives them. A step compares two heads, and further calls their arguments. */

import { excludedBy, narrowing } from "../free.js";
import { floatOf, isQuotient } from "../quotient.js";
import { type Callable, FAILED } from "../symbols.js";
import { at, Matched, node, type Template } from "../template.js";
import { type Context, codeOf, illTyped, type OnVariables, type Primitive, type Reduce, strict } from "./primitive.js";

/**
 * Calls `name` on the corresponding arguments of two equal heads, and joins the results with `join`. So
 * `P a b == P c d` becomes `a == c && b == d`. Heads without arguments give `unit`.
 */
function pairwise({ call }: Context, arity: number, name: string, join: string, unit: string): Template {
  const pairs = Array.from({ length: arity }, (_, i) => call(name, at(0, i), at(1, i)));
  return arity === 0 ? call(unit) : pairs.reduceRight((rest, pair) => call(join, pair, rest));
}

function equality(name: string, different: (context: Context) => Template, onVariables?: OnVariables): Primitive {
  const reduce: Reduce = ([a, b], context, matched) => {
    for (const { label } of [a, b]) if (context.symbols.calleeOf(label)) throw illTyped(matched, label);
    const isSame = [a, b].some(({ label }) => isQuotient(label))
      ? orderOf([a, b], context, matched) === 0
      : a.label === b.label;
    return isSame ? pairwise(context, a.arity, name, "&&", "True") : different(context);
  };
  return strict(2, reduce, "to-equal", onVariables);
}

/** Binds one variable to the other. First each is narrowed by any literals that only the other is known not to be. */
const unifyVariables: OnVariables = ([a, b], { symbols, call }, { operation }) =>
  narrowing(symbols, a.label, [0], excludedBy(b.label)) ??
  narrowing(symbols, b.label, [1], excludedBy(a.label)) ?? {
    is: "binding",
    position: [],
    next: new Matched(operation).rewriteTo(call("True"), `the primitive ${operation.label}`),
  };

/** -1, 0 or 1, as the first head comes before the second, equals it, or comes after it. Arguments are not looked at. */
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

/** A comparison in terms of `compare`. For example, `x <= y` is `compare x y /= GT`. */
function comparison(test: "==" | "/=", ordering: "LT" | "GT"): Primitive {
  const reduce: Reduce = (heads, context, matched) => {
    const order = orderOf(heads, context, matched);
    if (order === 0 && heads[0].arity > 0)
      return context.call(test, compare(heads, context, matched), context.call(ordering));
    return context.call((order === (ordering === "LT" ? -1 : 1)) === (test === "==") ? "True" : "False");
  };
  return strict(2, reduce, "to-same-type");
}

export const COMPARISONS: Record<string, Primitive> = {
  "==": equality("==", ({ call }) => call("False")),
  "=:=": equality("=:=", () => node(FAILED), unifyVariables),
  compare: strict(2, compare, "to-same-type"),
  "<": comparison("==", "LT"),
  ">": comparison("==", "GT"),
  "<=": comparison("/=", "GT"),
};
