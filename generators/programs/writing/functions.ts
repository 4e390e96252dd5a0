/** New functions. One is written when a call needs it, to fit that call's arguments. */

import { choice, LEAVES, type Term, term } from "../term.js";
import type { Draft, ShapedVariable } from "./draft.js";
import type { Shape } from "./shapes.js";

/**
 * Writes a new function, and returns its name. Its rules take apart the parameters for which `isMatched` holds. If one
 * of those is a leaf, there is a rule for each of A, B and C, though some may be left out. An extra rule may overlap the
 * others.
 */
export function define(
  draft: Draft,
  { parameters, result }: { parameters: readonly Shape[]; result: Shape },
  depth: number,
  isMatched: (index: number) => boolean = () => draft.random.chance(0.5),
): string {
  const { random } = draft;
  const name = draft.functionName();
  const matched = parameters.map((_, index) => isMatched(index));
  const hasCases = parameters.some((shape, i) => matched[i] && shape === "leaf");
  // The leaf that each rule matches, or undefined for a rule that takes any.
  const cases: (string | undefined)[] = hasCases ? LEAVES.filter(() => random.chance(0.9)) : [];
  if (cases.length === 0) cases.push(undefined);
  if (random.chance(0.2)) cases.push(undefined);
  const written = cases.map((leaf) => {
    const { patterns, variables } = leftSide(draft, parameters, matched, leaf);
    const body = draft.block(variables, (scope) => {
      const value = draft.term(result, scope, cases.length > 1 ? depth - 2 : depth);
      return result === "any" && leaf ? term("P", term(leaf), value) : value;
    });
    return { name, patterns, body };
  });
  draft.equations.push(...written);
  draft.signatures.push({ name, parameters, result });
  return name;
}

/**
 * The patterns of one rule. A `matched` parameter that is a constructor is taken apart, to a random depth. The first
 * that is a leaf gets `leaf` as its pattern, if one is given. All else is a variable.
 */
function leftSide(
  draft: Draft,
  parameters: readonly Shape[],
  matched: readonly boolean[],
  leaf: string | undefined,
): { patterns: Term[]; variables: ShapedVariable[] } {
  const variables: ShapedVariable[] = [];
  const patternOf = (shape: Shape, isOpened: boolean): Term => {
    if (isOpened && typeof shape !== "string")
      return term(shape.head, ...shape.parts.map((part) => patternOf(part, draft.random.chance(0.5))));
    const variable = draft.variable();
    variables.push({ term: variable, shape });
    return variable;
  };
  const leafAt = parameters.findIndex((shape, i) => matched[i] && shape === "leaf");
  const patterns = parameters.map((shape, i) => (leaf && i === leafAt ? term(leaf) : patternOf(shape, matched[i])));
  return { patterns, variables };
}

/** The name of a new function from leaves to leaves, each of whose rules makes a choice with this `chance`. */
export function chooser(draft: Draft, chance: number): string {
  const name = draft.functionName();
  for (const leaf of LEAVES) {
    const [first, second] = draft.shuffledLeaves();
    draft.add(name, [term(leaf)], draft.random.chance(chance) ? choice(first, second) : first);
  }
  return name;
}

/** The name of a function that looks at one leaf, to decide whether another is among its results. */
export function selector(draft: Draft): string {
  const name = draft.functionName();
  for (const leaf of LEAVES) {
    const [other, [own]] = [draft.variable(), draft.shuffledLeaves()];
    draft.add(name, [term(leaf), other], draft.random.pick([other, own, choice(other, own), choice(own, other)]));
  }
  return name;
}
