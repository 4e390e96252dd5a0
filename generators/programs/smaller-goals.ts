/** The ways to make a goal smaller. Each result is well typed and terminates, but it may have other values, or none. */
import type { RandomSource } from "../random/source.js";
import {
  CONSTRUCTORS,
  choice,
  constructorOfArity,
  type Equation,
  type Goal,
  isVariable,
  mapRight,
  mapTerm,
  NEXT,
  namesOnRight,
  recursesOnParts,
  sizeOf,
  subterms,
  type Term,
  term,
  variableName,
  withoutUnused,
} from "./goal.js";

/** Each goal that is one edit smaller. */
export function smallerGoals(goal: Goal): Goal[] {
  return editsOf(goal).map(withoutUnused).filter(improvesOn(goal));
}

/**
 * The goal after up to `edits` random edits. Each run of a compiler is slow, so it pays to try several edits at once.
 */
export function muchSmallerGoal(goal: Goal, edits: number, random: RandomSource): Goal {
  const untried = edits > 0 ? editsOf(goal) : [];
  while (untried.length > 0) {
    const [drawn] = untried.splice(random.between(0, untried.length - 1), 1).map(withoutUnused);
    if (improvesOn(goal)(drawn)) return muchSmallerGoal(drawn, edits - 1, random);
  }
  return goal;
}

function improvesOn(goal: Goal): (other: Goal) => boolean {
  const size = sizeOf(goal);
  return (other) => sizeOf(other) < size && recursesOnParts(other);
}

/** The goal after each edit. It may be no smaller, and may still hold what it no longer uses. */
function editsOf(goal: Goal): Goal[] {
  const ofEquations = goal.flatMap((equation, i) => [
    ...(goal.some((other) => other !== equation && other.name === equation.name) ? [goal.toSpliced(i, 1)] : []),
    ...simplerEquations(equation, goal).map((simpler) => goal.with(i, simpler)),
  ]);
  return [...ofEquations, ...withoutParameters(goal), ...withOneLeafFewer(goal)];
}

/** `whole` with one of its subterms replaced, in each way that `replacements` gives. */
function edited(whole: Term, replacements: (each: Term) => Term[]): Term[] {
  const inside = whole.args.flatMap((arg, i) =>
    edited(arg, replacements).map((other) => ({ ...whole, args: whole.args.with(i, other) })),
  );
  return [...replacements(whole), ...inside];
}

function simplerEquations(equation: Equation, goal: Goal): Equation[] {
  const { patterns, lets, body } = equation;
  const parameters = patterns.flatMap(subterms).filter((each) => isVariable(each) && !each.isStream);
  const simpler = (bound: number) => {
    const named = lets.slice(0, bound).flatMap(({ name, value }) => (value.isStream ? [] : [term(name)]));
    return (each: Term): Term[] => simplerTerms(each, [...parameters, ...named], goal);
  };
  return [
    ...edited(body, simpler(lets.length)).map((other) => ({ ...equation, body: other })),
    ...lets.flatMap(({ name, value }, i) =>
      edited(value, simpler(i)).map((other) => ({ ...equation, lets: lets.with(i, { name, value: other }) })),
    ),
    ...lets
      .filter(({ value }) => !value.isStream)
      .map(({ name, value }) => mapRight(equation, ({ head }) => (head === name ? value : undefined))),
    ...patterns.flatMap((pattern, i) =>
      edited(pattern, (each) => simplerPatterns(each, equation)).map((other) => ({
        ...equation,
        patterns: patterns.with(i, other),
      })),
    ),
  ];
}

/**
 * What may replace `whole`: a term inside it, a variable, a leaf, a smaller constructor, or the right sides of its
 * rules. A stream keeps its constructors, since a cycle without one has no first item.
 */
function simplerTerms(whole: Term, variables: readonly Term[], goal: Goal): Term[] {
  if (whole.head === NEXT) return [];
  const parts = subterms(whole).filter((each) => each !== whole && !!each.isStream === !!whole.isStream);
  if (whole.isStream) return parts;
  const bodies = unfolded(whole, goal);
  const inlined = bodies.length > 1 ? [...bodies, bodies.reduce(choice)] : bodies;
  return [...parts, ...variables, term("A"), term("B"), ...withOneArgumentFewer(whole), ...inlined];
}

/** `Q a b c` gives `P b c`, `P a c` and `P a b`. */
function withOneArgumentFewer({ head, args }: Term): Term[] {
  if (!CONSTRUCTORS.has(head) || args.length < 2) return [];
  return args.map((_, i) => term(constructorOfArity(args.length - 1), ...args.toSpliced(i, 1)));
}

/** The right side of each rule for a call, with the call's arguments, or their parts, in place of the variables. */
function unfolded({ head, args }: Term, goal: Goal): Term[] {
  return goal
    .filter(({ name, lets, patterns }) => name === head && lets.length === 0 && !patterns.some((each) => each.isStream))
    .map(({ patterns, body }) => {
      const values = new Map<string, Term>();
      const bind = (pattern: Term, value: Term): void => {
        values.set(pattern.head, value);
        for (const [i, part] of pattern.args.entries()) bind(part, value.head === pattern.head ? value.args[i] : value);
      };
      for (const [i, pattern] of patterns.entries()) bind(pattern, args[i]);
      return mapTerm(body, (each) => (isVariable(each) ? values.get(each.head) : undefined));
    });
}

/** A constructor pattern is replaced by the one variable in it that the rule uses, or by `_` if the rule uses none. */
function simplerPatterns(pattern: Term, equation: Equation): Term[] {
  if (isVariable(pattern) || pattern.isStream) return [];
  const used = usedVariables(pattern, equation);
  return used.length > 1 ? [] : [used[0] ?? UNUSED_VARIABLE];
}

/** No generated variable has this name, so it is printed as `_`. */
const UNUSED_VARIABLE = term(variableName(-1));

function usedVariables(pattern: Term, equation: Equation): Term[] {
  const names = namesOnRight(equation);
  return subterms(pattern).filter((each) => isVariable(each) && names.has(each.head));
}

/** Each goal in which one function lacks a parameter that its rules do not use. */
function withoutParameters(goal: Goal): Goal[] {
  return [...new Set(goal.map(({ name }) => name))].flatMap((name) => {
    const rules = goal.filter((equation) => equation.name === name);
    return [...rules[0].patterns.keys()]
      .filter((index) => rules.every((rule) => usedVariables(rule.patterns[index], rule).length === 0))
      .map((index) => withoutParameter(goal, name, index));
  });
}

/** Removes the parameter at `index` from the rules of the function `name`, and its argument from each call. */
function withoutParameter(goal: Goal, name: string, index: number): Goal {
  const shorterCall = (each: Term): Term | undefined =>
    each.head === name
      ? { ...each, args: each.args.toSpliced(index, 1).map((arg) => mapTerm(arg, shorterCall)) }
      : undefined;
  const shorterRule = (equation: Equation): Equation =>
    equation.name === name ? { ...equation, patterns: equation.patterns.toSpliced(index, 1) } : equation;
  return goal.map((equation) => mapRight(shorterRule(equation), shorterCall));
}

/** Each goal in which C and another leaf change places, and the rules for C go. */
function withOneLeafFewer(goal: Goal): Goal[] {
  return ["A", "B"].map((leaf) => {
    const swap = ({ head }: Term): Term | undefined =>
      head === "C" ? term(leaf) : head === leaf ? term("C") : undefined;
    const swapped = goal.map((equation) => ({
      ...mapRight(equation, swap),
      patterns: equation.patterns.map((each) => mapTerm(each, swap)),
    }));
    return swapped.filter(({ patterns }) => !patterns.some(({ head }) => head === "C"));
  });
}
