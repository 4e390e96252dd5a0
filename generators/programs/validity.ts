/** What makes a goal fit to be sent to any system: it has a type, and it ends in whatever order it is evaluated. */
import { expressionsIn, type Goal } from "./goal.js";
import {
  CONSTRUCTORS,
  FREE,
  headsIn,
  NEXT,
  recursiveBindings,
  subterms,
  type Term,
  variablesIn,
  WORK,
} from "./term.js";
import { isWellTyped } from "./types.js";
import { isCount } from "./work.js";

export function isValid(goal: Goal): boolean {
  const ends = (term: Term): boolean => hasProductiveCycles(term) && (term.head !== WORK || isCount(term.args[0]));
  return recursesOnParts(goal) && expressionsIn(goal).every(ends) && isWellTyped(goal);
}

/**
 * The first argument of each recursive call is a variable from strictly inside the first pattern, as in
 * `f (S n) = f n`. A free variable could be narrowed for ever, so in a goal that has one, the count is written out.
 */
function recursesOnParts(goal: Goal): boolean {
  const expressions = expressionsIn(goal);
  const hasFree = expressions.some(({ head }) => head === FREE);
  return goal.every(({ name, patterns: [first], body }) => {
    const recursive = subterms(body).filter(({ head }) => head === name);
    if (recursive.length === 0) return true;
    const parts = variablesIn(first?.args ?? []).map(({ head }) => head);
    if (!recursive.every(({ args }) => parts.includes(args[0]?.head))) return false;
    const others = expressionsIn(goal.filter((equation) => equation.name !== name));
    return !hasFree || first.head === NEXT || others.every(({ head, args }) => head !== name || isData(args[0]));
  });
}

function isData(term: Term | undefined): boolean {
  return term !== undefined && subterms(term).every(({ head }) => CONSTRUCTORS.has(head));
}

/** A binding that uses itself begins with a stream's constructor, and none of its items depends on the cycle. */
function hasProductiveCycles(term: Term): boolean {
  const cyclic = recursiveBindings(term);
  const isOffCycle = (item: Term): boolean => !cyclic.some(({ pattern }) => headsIn(item).has(pattern.head));
  return cyclic.every(
    ({ value }) =>
      value.head === NEXT && subterms(value).every(({ head, args }) => head !== NEXT || isOffCycle(args[0])),
  );
}
