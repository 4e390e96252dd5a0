/** From the text of a policy to its checked clauses. */
import { InputError } from "../../support/errors.js";
import { packageText } from "../../support/package.js";
import { quote } from "../../support/text.js";
import { resembles } from "../formats/misspelling.js";
import { parseProgram } from "../notation/declarations.js";
import { codeOfLiterate, isLiterate } from "../notation/literate.js";
import type { SourceFile } from "../notation/syntax.js";
import { errorAt, located } from "../notation/syntax.js";
import { OPS } from "../step.js";
import { Elaborator, isBuiltinName } from "./elaborate.js";
import { type Definition, definitionsIn, environmentOf } from "./environment.js";
import { foreignWordIn } from "./hints.js";
import type { Policy } from "./policy.js";

/** An error in the text is thrown as an InputError that names the file, the line and the column. */
export function parsePolicy(source: SourceFile): Policy {
  const { file, text } = source;
  const { clauses, unused } = located(file, () => {
    const code = isLiterate(file) ? codeOfLiterate(text) : text;
    try {
      return contentsOf(code);
    } catch (error) {
      // A word from another language, such as `and`, is the likely cause of whatever error came up.
      throw (error instanceof InputError && foreignWordIn(code)) || error;
    }
  });
  if (Object.keys(clauses).length === 0)
    throw new InputError(`${file}: a policy must define "rewrite n", "bubble n", or both`);
  const remarks = unused.map(
    ({ name, clause }) => `no step uses the definition of ${quote(name)} at ${file}:${clause.at.line}`,
  );
  return { ...source, clauses, remarks };
}

function contentsOf(code: string): { clauses: Policy["clauses"]; unused: Definition[] } {
  const definitions = definitionsIn(environmentOf(parseProgram(code).declarations));
  const lines = code.split(/\r\n?|\n/);
  const clauses: Policy["clauses"] = {};
  const steps: Elaborator[] = [];
  for (const definition of definitions) {
    const { name } = definition;
    const { at, patterns } = definition.clause;
    if (isBuiltinName(name)) throw errorAt(at, `${quote(name)} is a word of the language, and cannot be defined again`);
    const op = OPS.find((each) => each === name);
    if (!op) continue;
    if (patterns.length !== 1) throw errorAt(at, `${quote(op)} takes one node, as in: ${op} n = dom n`);
    const elaborator = new Elaborator(op);
    steps.push(elaborator);
    clauses[op] = elaborator.step(definition).map(({ guard, answer, from, to }) => {
      return { guard, answer, line: from.line, text: oneLine(lines.slice(from.line - 1, to.line)) };
    });
  }
  const unused = unusedBy(steps, definitions);
  for (const definition of unused) refuseIfMeantAsStep(definition);
  // A helper that no step uses must still make sense.
  for (const definition of definitions) new Elaborator().checkAlone(definition);
  return { clauses, unused };
}

/** These lines of code as one, without their comments. */
function oneLine(lines: readonly string[]): string {
  const code = lines.map((line) => line.replace(/--.*/, ""));
  return code.join(" ").replace(/\s+/g, " ").trim();
}

/** The top-level and local definitions that none of the steps calls, in the order of their lines. */
function unusedBy(steps: readonly Elaborator[], topLevel: readonly Definition[]): Definition[] {
  const locals = new Map(steps.flatMap((step) => [...step.locals]));
  return [...topLevel, ...locals.values()]
    .filter(({ clause }) => !steps.some(({ used }) => used.has(clause.at)))
    .sort((a, b) => a.clause.at.line - b.clause.at.line);
}

/** A step with a misspelt name, or under a `where`, would go unchecked while the policy passed. */
function refuseIfMeantAsStep({ name, clause }: Definition): void {
  const op = OPS.find((each) => resembles(name, each));
  if (!op) return;
  const cause =
    name === op
      ? `this ${quote(op)} is local to another definition, and nothing uses it; a step is defined at the top level`
      : `nothing uses ${quote(name)}; did you mean ${quote(op)}? If not, remove or rename it`;
  throw errorAt(clause.at, cause);
}

/** The names of the policies that ship, each of which is a file beside this one. */
type ShippedPolicy = "paper" | "paper-unshared" | "paper-adjusted" | "repaired" | "tight";

export function shippedPolicy(name: ShippedPolicy): Policy {
  const file = `${name}.curry`;
  return parsePolicy({ file, text: packageText(`model/policies/${file}`) });
}
