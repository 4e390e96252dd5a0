/**
 * The ways to make a goal simpler. The edits take no care of types or scopes, and those that give no valid goal are
 * dropped. What is left may have other values than the goal, or none.
 */
import { compareLists } from "../../support/order.js";
import type { RandomSource } from "../random/source.js";
import { type Equation, functionsOf, type Goal, mapExpressions, renamed, sizeOf, withoutUnused } from "./goal.js";
import { isWithin } from "./language.js";
import { partsOf, usesOfParts } from "./parts-used.js";
import { plainerGoals, plainerTerms } from "./plainer.js";
import {
  APPLY,
  applied,
  CASE,
  CONSTRUCTORS,
  choice,
  constructorOfArity,
  edited,
  headsIn,
  isVariable,
  LAMBDA,
  localsOf,
  mapTerm,
  NEXT,
  substituted,
  subterms,
  type Term,
  term,
  variableNumbered,
  variablesIn,
  withLocals,
} from "./term.js";
import { isValid } from "./validity.js";

/** What shrinking reduces, in order: the parts of the language that a goal uses, its uses of them, and its size. */
export function complexityOf(goal: Goal): number[] {
  const uses = usesOfParts(goal);
  return [new Set(uses).size, uses.length, sizeOf(goal)];
}

/** Each goal that is one edit simpler. */
export function smallerGoals(goal: Goal): Goal[] {
  return editsOf(goal).map(withoutUnused).filter(improvesOn(goal));
}

/**
 * The goal after up to `edits` random edits. Each run of a compiler is slow, so it pays to try several edits at once.
 */
export function muchSmallerGoal(goal: Goal, edits: number, random: RandomSource): Goal {
  const untried = edits > 0 ? editsOf(goal) : [];
  const isBetter = improvesOn(goal);
  while (untried.length > 0) {
    const [drawn] = untried.splice(random.between(0, untried.length - 1), 1).map(withoutUnused);
    if (isBetter(drawn)) return muchSmallerGoal(drawn, edits - 1, random);
  }
  return goal;
}

function improvesOn(goal: Goal): (other: Goal) => boolean {
  const [complexity, parts] = [complexityOf(goal), partsOf(goal)];
  return (other) =>
    isValid(other) && compareLists(complexityOf(other), complexity) < 0 && isWithin(partsOf(other), parts);
}

/** The goal after each edit. It may be no smaller, and may still hold what it no longer uses. */
function editsOf(goal: Goal): Goal[] {
  const isCyclic = partsOf(goal).includes("cycles");
  const ofEquations = goal.flatMap((equation, i) => [
    ...(goal.some((other) => other !== equation && other.name === equation.name) ? [goal.toSpliced(i, 1)] : []),
    ...simplerEquations(equation, goal, isCyclic).map((simpler) => goal.with(i, simpler)),
  ]);
  return [...ofEquations, ...withoutParameters(goal), ...withOneLeafFewer(goal), ...plainerGoals(goal)];
}

function simplerEquations(equation: Equation, goal: Goal, isCyclic: boolean): Equation[] {
  const { patterns, body } = equation;
  const variables = variablesIn([equation, ...subterms(body)].flatMap((each) => each.patterns ?? [])).filter(
    ({ head }) => head !== UNUSED_VARIABLE.head,
  );
  // A cycle without its constructors may have no next item.
  const simpler = (each: Term): Term[] =>
    isCyclic && each.head === NEXT ? [] : [...variables, ...simplerTerms(each, goal), ...plainerTerms(each)];
  return [
    ...edited(body, simpler).map((other) => ({ ...equation, body: other })),
    ...simplerPatterns(patterns, body).map((others) => ({ ...equation, patterns: others })),
  ];
}

/** What may replace `whole`: a term inside it, a leaf, the right sides of its rules, or itself with one thing fewer. */
function simplerTerms(whole: Term, goal: Goal): Term[] {
  const bodies = unfolded(whole, goal);
  return [
    ...subterms(whole).slice(1),
    term("A"),
    term("B"),
    ...(bodies.length > 1 ? [...bodies, bodies.reduce(choice)] : bodies),
    ...withOneArgumentFewer(whole),
    ...withOneBindingInlined(whole),
    ...(whole.head === CASE ? simplerCases(whole) : []),
  ];
}

/** `Q a b c` gives `P b c`, `P a c` and `P a b`. */
function withOneArgumentFewer({ head, args }: Term): Term[] {
  if (!CONSTRUCTORS.has(head) || args.length < 2) return [];
  return args.map((_, i) => term(constructorOfArity(args.length - 1), ...args.toSpliced(i, 1)));
}

function withOneBindingInlined(whole: Term): Term[] {
  const { bindings, body } = localsOf(whole);
  return bindings.map(({ pattern, value }, i) => {
    const rest = withLocals(whole.head, bindings.toSpliced(i, 1), body);
    return mapTerm(rest, (each) =>
      each.head === pattern.head
        ? applied(instance(pattern.args, each.args, value), ...each.args.slice(pattern.args.length))
        : each,
    );
  });
}

/** The `case` without one alternative, or with a simpler pattern; or the right side of one alternative. */
function simplerCases(whole: Term): Term[] {
  const { args, patterns = [] } = whole;
  const fewer = patterns.length > 1 ? [...patterns.keys()] : [];
  return [
    ...fewer.map((i) => ({ ...whole, patterns: patterns.toSpliced(i, 1), args: args.toSpliced(i + 1, 1) })),
    ...simplerPatterns(patterns, whole).map((others) => ({ ...whole, patterns: others })),
    ...patterns.map((pattern, i) => instance([pattern], args, args[i + 1])),
  ];
}

/** The right side of each rule for a call, or of a lambda that is applied, with the arguments put in. */
function unfolded({ head, args }: Term, goal: Goal): Term[] {
  const [callee, ...given] = args;
  if (head === APPLY && callee.head === LAMBDA)
    return [applied(instance(callee.patterns ?? [], given, callee.args[0]), ...given.slice(1))];
  return goal
    .filter(({ name, patterns }) => name === head && patterns.length <= args.length)
    .map(({ patterns, body }) => applied(instance(patterns, args, body), ...args.slice(patterns.length)));
}

/** `body`, with `args`, or their parts, in place of the variables of `patterns`. */
function instance(patterns: readonly Term[], args: readonly Term[], body: Term): Term {
  const values = new Map<string, Term>();
  const bind = (pattern: Term, value: Term | undefined): void => {
    if (!value) return;
    values.set(pattern.head, value);
    for (const [i, part] of pattern.args.entries()) bind(part, value.head === pattern.head ? value.args[i] : value);
  };
  for (const [i, pattern] of patterns.entries()) bind(pattern, args[i]);
  return substituted(body, values);
}

/** A constructor pattern is replaced by the one variable in it that `body` uses, or by `_` if it uses none. */
function simplerPatterns(patterns: readonly Term[], body: Term): Term[][] {
  const simpler = (pattern: Term): Term[] => {
    const used = usedVariables(pattern, body);
    return isVariable(pattern) || used.length > 1 ? [] : [used[0] ?? UNUSED_VARIABLE];
  };
  return patterns.flatMap((pattern, i) => edited(pattern, simpler).map((other) => patterns.with(i, other)));
}

/** No generated variable has this name, so it is printed as `_`. */
const UNUSED_VARIABLE = variableNumbered(-1);

function usedVariables(pattern: Term, body: Term): Term[] {
  const names = headsIn(body);
  return variablesIn([pattern]).filter(({ head }) => names.has(head));
}

/** Each goal in which one function lacks a parameter that its rules do not use. */
function withoutParameters(goal: Goal): Goal[] {
  return [...functionsOf(goal)].flatMap(([name, rules]) =>
    [...rules[0].patterns.keys()]
      .filter((index) => rules.every(({ patterns, body }) => usedVariables(patterns[index], body).length === 0))
      .map((index) => withoutParameter(goal, name, index)),
  );
}

/** Removes the parameter at `index` from the rules of the function `name`, and its argument from each call. */
function withoutParameter(goal: Goal, name: string, index: number): Goal {
  const shorterRules = goal.map((equation) =>
    equation.name === name ? { ...equation, patterns: equation.patterns.toSpliced(index, 1) } : equation,
  );
  return mapExpressions(shorterRules, (each) =>
    each.head === name ? { ...each, args: each.args.toSpliced(index, 1) } : each,
  );
}

/** Each goal in which C and another leaf change places, and the rules for C go. */
function withOneLeafFewer(goal: Goal): Goal[] {
  return ["A", "B"].map((leaf) =>
    renamed(goal, { C: leaf, [leaf]: "C" }).filter(({ patterns }) => !patterns.some(({ head }) => head === "C")),
  );
}
