/** Goals as the text of one Curry module. Its `main` is a choice among them, each under tags of its own. */
import { lineOf } from "./equation-text.js";
import { functionsOf, GOAL, type Goal, termsIn } from "./goal.js";
import { READY, tagsOf } from "./tags.js";
import { CONSTRUCTORS, NEXT, WORK } from "./term.js";
import { WORK_RULES } from "./work.js";

/** The module has no header, so that its file may have any name. */
export function moduleOf(goals: readonly Goal[]): string {
  const heads = new Set(goals.flatMap(termsIn).map(({ head }) => head));
  const used = [...CONSTRUCTORS].filter(([name]) => heads.has(name) || heads.has(WORK));
  const constructors = used.length > 0 ? used : [...CONSTRUCTORS].slice(0, 1);
  const tags = goals.map((_, i) => tagsOf(i, goals.length));
  const tagged = tags.map(
    ([outer, inner], i) => `${outer} ${inner ? `(${inner} ${GOAL}${i + 1})` : `${GOAL}${i + 1}`}`,
  );
  const lines = [
    `data T = ${constructors.map(([name, arity]) => name + " T".repeat(arity)).join(" | ")}`,
    ...(heads.has(NEXT) ? [`data Stream = ${NEXT} T Stream`] : []),
    ...typesOfTags(tags),
    ...(heads.has(WORK) ? WORK_RULES : []),
    ...goals.flatMap((goal, i) => linesOf(goal, i + 1)),
    [`main = ${READY}`, ...tagged].join(goals.length > 2 ? "\n  ? " : " ? "),
  ];
  return `${lines.join("\n")}\n`;
}

function typesOfTags(tags: readonly string[][]): string[] {
  const constructors = (place: number, argument: string): string[] => [
    ...new Set(tags.map((own) => `${own[place]} ${argument}`)),
  ];
  if (tags.every((own) => own.length === 1)) return [[`data Goal = ${READY}`, ...constructors(0, "T")].join(" | ")];
  return [
    `data Goal = ${constructors(1, "T").sort().join(" | ")}`,
    [`data Goals = ${READY}`, ...constructors(0, "Goal")].join(" | "),
  ];
}

const FUNCTION_LETTERS = "fghkmnpqrst";

/** The equations of one goal. Each function's name ends in the goal's `number`, so the goals of a module share none. */
function linesOf(goal: Goal, number: number): string[] {
  const functions = [...functionsOf(goal).keys()].map((name, i): [string, string] => {
    const letters = FUNCTION_LETTERS[i % FUNCTION_LETTERS.length].repeat(1 + i / FUNCTION_LETTERS.length);
    return [name, `${name === GOAL ? GOAL : letters}${number}`];
  });
  return goal.map((equation) => lineOf(equation, new Map(functions)));
}
