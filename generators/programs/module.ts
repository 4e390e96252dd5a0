/** Goals as the text of one Curry module. Its `main` is a choice among them, each under a constructor of its own. */
import { atom, phraseOf, type Printable as Spelled } from "../../model/notation/phrase.js";
import { namesOutside } from "../../model/notation/print.js";
import {
  CONSTRUCTORS,
  type Equation,
  GOAL,
  type Goal,
  isVariable,
  NEXT,
  namesOnRight,
  rightTerms,
  subterms,
  type Term,
} from "./goal.js";

/** `main` always has this value, since some systems report an error if `main` has no value at all. */
const READY = "Ready";

/** A tag is the constructor around the values of one goal: `G1` for the goal at index 0. */
function tagOf(index: number): string {
  return `G${index + 1}`;
}

/** The index of the goal whose tag `text` begins with: 2 for both `G3` and `G3 (P A B)`. */
export function goalIndexOf(text: string): number | undefined {
  const [, number] = /^G([1-9]\d*)(?: |$)/.exec(text) ?? [];
  return number === undefined ? undefined : Number(number) - 1;
}

/** The indices of the goals that these values of `main` belong to, in order. */
export function goalIndicesOf(values: readonly string[]): number[] {
  return [...new Set(values.flatMap((value) => goalIndexOf(value) ?? []))].sort((a, b) => a - b);
}

/** Whether a constructor with this many arguments is of the type of `main`. */
export function isTag(name: string, arity: number): boolean {
  return name === READY ? arity === 0 : arity === 1 && goalIndexOf(name) !== undefined;
}

/** The module has no header, so that its file may have any name. */
export function moduleOf(goals: readonly Goal[]): string {
  const heads = new Set(
    goals.flat().flatMap((each) => [...each.patterns.flatMap(subterms), ...rightTerms(each)].map(({ head }) => head)),
  );
  const used = [...CONSTRUCTORS].filter(([name]) => heads.has(name));
  const constructors = used.length > 0 ? used : [...CONSTRUCTORS].slice(0, 1);
  const between = (mark: string): string => (goals.length > 2 ? `\n  ${mark} ` : ` ${mark} `);
  const lines = [
    `data T = ${constructors.map(([name, arity]) => name + " T".repeat(arity)).join(" | ")}`,
    ...(heads.has(NEXT) ? [`data Stream = ${NEXT} T Stream`] : []),
    [`data Goal = ${READY}`, ...goals.map((_, i) => `${tagOf(i)} T`)].join(between("|")),
    ...goals.flatMap((goal, i) => linesOf(goal, i + 1)),
    [`main = ${READY}`, ...goals.map((_, i) => `${tagOf(i)} ${GOAL}${i + 1}`)].join(between("?")),
  ];
  return `${lines.join("\n")}\n`;
}

const FUNCTION_LETTERS = "fghkmnpqrst";

/** The equations of one goal. Each function's name ends in the goal's `number`, so the goals of a module share none. */
function linesOf(goal: Goal, number: number): string[] {
  const functions = [...new Set(goal.map(({ name }) => name))].map((name, i): [string, string] => {
    const letters = FUNCTION_LETTERS[i % FUNCTION_LETTERS.length].repeat(1 + i / FUNCTION_LETTERS.length);
    return [name, `${name === GOAL ? GOAL : letters}${number}`];
  });
  return goal.map((equation) => lineOf(equation, new Map(functions)));
}

function lineOf(equation: Equation, names: Map<string, string>): string {
  const used = namesOnRight(equation);
  const nextVariable = namesOutside(new Set(), "xyzuvw");
  const treeOf = (each: Term): Spelled => {
    if (!isVariable(each)) return { label: names.get(each.head) ?? each.head, args: each.args.map(treeOf) };
    if (!names.has(each.head)) names.set(each.head, used.has(each.head) ? nextVariable() : "_");
    return atom(names.get(each.head) as string);
  };
  const text = (each: Term): string => phraseOf(treeOf(each)).text;
  const left = text({ head: equation.name, args: equation.patterns });
  const lets = equation.lets.map(({ name, value }) => `let ${text({ head: name, args: [] })} = ${text(value)} in `);
  return `${left} = ${lets.join("")}${text(equation.body)}`;
}
