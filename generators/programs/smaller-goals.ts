/** The ways to make a goal smaller. Each result is well typed and ends, but it may have other values, or none. */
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
  recursesOnParts,
  rightTerms,
  sizeOf,
  subterms,
  type Term,
  term,
  variableName,
  withoutUnused,
} from "./goal.js";

/** Each goal that is one edit smaller. */
export function smallerGoals(goal: Goal): Goal[] {
  const size = sizeOf(goal);
  const ofEquations = goal.flatMap((equation, i) => [
    ...(goal.some((other) => other !== equation && other.name === equation.name) ? [goal.toSpliced(i, 1)] : []),
    ...simplerEquations(equation, goal).map((simpler) => goal.with(i, simpler)),
  ]);
  return [...ofEquations, ...withoutParameters(goal), ...withOneLeafFewer(goal)]
    .map(withoutUnused)
    .filter((smaller) => sizeOf(smaller) < size && recursesOnParts(smaller));
}

/** The goal after up to `edits` edits, drawn at random. When a run of the system is dear, one must try many at once. */
export function muchSmallerGoal(goal: Goal, edits: number, random: RandomSource): Goal {
  const smaller = edits > 0 ? smallerGoals(goal) : [];
  return smaller.length > 0 ? muchSmallerGoal(random.pick(smaller), edits - 1, random) : goal;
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

/** A stream keeps its constructors, since a cycle without one has no first item. */
function simplerTerms(whole: Term, variables: readonly Term[], goal: Goal): Term[] {
  if (whole.head === NEXT) return [];
  const parts = subterms(whole).filter((each) => each !== whole && !!each.isStream === !!whole.isStream);
  if (whole.isStream) return parts;
  const bodies = unfolded(whole, goal);
  const inlined = bodies.length > 1 ? [...bodies, bodies.reduce(choice)] : bodies;
  return [...parts, ...variables, term("A"), term("B"), ...withOneArgumentFewer(whole), ...inlined];
}

/** The next smaller constructor, with each choice of the arguments to keep. */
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

/** A constructor in a pattern gives way to the one variable below it that is used, or to a variable that is not. */
function simplerPatterns(pattern: Term, equation: Equation): Term[] {
  if (isVariable(pattern) || pattern.isStream) return [];
  const used = new Set(rightTerms(equation).map(({ head }) => head));
  const needed = subterms(pattern).filter((each) => isVariable(each) && used.has(each.head));
  return needed.length > 1 ? [] : [needed[0] ?? term(variableName(-1))];
}

/** Each goal in which one function lacks a parameter that its rules do not use. */
function withoutParameters(goal: Goal): Goal[] {
  const firsts = goal.filter(({ name }, i) => goal.findIndex((other) => other.name === name) === i);
  return firsts.flatMap(({ name, patterns }) =>
    patterns.flatMap((_, index) => {
      const isIdle = (equation: Equation): boolean => {
        const used = new Set(
          rightTerms(equation)
            .filter(isVariable)
            .map(({ head }) => head),
        );
        return !subterms(equation.patterns[index]).some(({ head }) => used.has(head));
      };
      if (!goal.every((equation) => equation.name !== name || isIdle(equation))) return [];
      const shorter = (each: Term): Term | undefined =>
        each.head === name
          ? { ...each, args: each.args.toSpliced(index, 1).map((arg) => mapTerm(arg, shorter)) }
          : undefined;
      const own = (equation: Equation): Equation =>
        equation.name === name ? { ...equation, patterns: equation.patterns.toSpliced(index, 1) } : equation;
      return [goal.map((equation) => mapRight(own(equation), shorter))];
    }),
  );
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
