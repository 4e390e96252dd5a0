/** Which parts of the language a goal uses. */
import { expressionsIn, type Goal, termsIn } from "./goal.js";
import { type Language, PARTS, type Part } from "./language.js";
import {
  ANNOTATED,
  APPLY,
  BOOLEANS,
  CASE,
  CONSTRUCTORS,
  FREE,
  GUARD,
  hasLocals,
  isVariable,
  LAMBDA,
  LET,
  localsOf,
  NEXT,
  recursiveBindings,
  SEQ,
  STRICT_APPLICATIONS,
  type Term,
  UNIFY,
} from "./term.js";

export function partsOf(...goals: readonly Goal[]): Language {
  const uses = new Set(goals.flatMap(usesOfParts));
  return PARTS.filter((part) => uses.has(part));
}

/** A part for each place that uses it. */
export function usesOfParts(goal: Goal): Part[] {
  const [expressions, terms] = [expressionsIn(goal), termsIn(goal)];
  const locals = expressions.flatMap((each) => localsOf(each).bindings.map(({ pattern }) => pattern));
  const arities = new Map([
    ...CONSTRUCTORS,
    ...goal.map(({ name, patterns }) => [name, patterns.length] as const),
    ...locals.map(({ head, args }) => [head, args.length] as const),
  ]);
  // `f $! x` calls `f` with `x`, though it is written with a function as a value.
  const calledStrictly = new Set(
    expressions.filter(({ head }) => STRICT_APPLICATIONS.includes(head)).map(({ args }) => args[0]),
  );
  const isHigherOrder = (each: Term): boolean => {
    const arity = each.head === NEXT ? 2 : (arities.get(each.head) ?? (isVariable(each) ? 0 : undefined));
    if (arity === undefined) return each.head === LAMBDA || each.head === APPLY;
    return each.args.length + Number(calledStrictly.has(each)) !== arity;
  };
  const rightSides = [
    ...goal.map(({ body }) => body),
    ...expressions.filter(({ head }) => head === LAMBDA).map(({ args }) => args[0]),
  ];
  const plainLets = new Set(rightSides.flatMap(plainLetsOf));
  const hasUnification = expressions.some(({ head }) => head === UNIFY);
  const isSyntax = (each: Term): boolean =>
    [CASE, GUARD, ANNOTATED].includes(each.head) ||
    (hasLocals(each) && !plainLets.has(each)) ||
    (BOOLEANS.includes(each.head) && !hasUnification);

  const places: Record<Part, readonly unknown[]> = {
    cycles: expressions.flatMap(recursiveBindings),
    free: expressions.filter(({ head }) => head === FREE || head === UNIFY),
    seq: expressions.filter(({ head }) => head === SEQ || STRICT_APPLICATIONS.includes(head)),
    "higher-order": expressions.filter(isHigherOrder),
    syntax: terms.filter(isSyntax),
  };
  return PARTS.flatMap((part) => places[part].map(() => part));
}

/** The `let`s that a right side begins with, as long as each binds one variable. */
function plainLetsOf(rightSide: Term): Term[] {
  const { bindings, body } = localsOf(rightSide);
  const isPlain = rightSide.head === LET && bindings.length === 1 && bindings[0].pattern.args.length === 0;
  return isPlain ? [rightSide, ...plainLetsOf(body)] : [];
}
