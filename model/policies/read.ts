import { readFileSync } from "node:fs";
import { InputError } from "../../support/errors.js";
import { packagePath } from "../../support/package.js";
import { quote } from "../../support/text.js";
import { resembles } from "../formats/misspelling.js";
import { parseProgram } from "../notation/declarations.js";
import { codeOfLiterate, isLiterate } from "../notation/literate.js";
import { errorAt, located } from "../notation/syntax.js";
import { OPS } from "../step.js";
import type { Definition } from "./elaborate.js";
import { definitionsIn, Elaborator, isBuiltinName } from "./elaborate.js";
import { foreignWordIn } from "./hints.js";
import type { Policy, PolicySource } from "./policy.js";
import { typeOfWord } from "./policy.js";

/** Complaints name the file, a line and a column. */
export function parsePolicy(source: PolicySource): Policy {
  const { file, text } = source;
  const { clauses, unused } = located(file, () => {
    const code = isLiterate(file) ? codeOfLiterate(text) : text;
    try {
      return contentsOf(code);
    } catch (error) {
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
  const scope = definitionsIn(parseProgram(code).declarations);
  const definitions = [...scope.names.values()].filter((each) => "clause" in each);
  const lines = code.split(/\r\n?|\n/);
  const clauses: Policy["clauses"] = {};
  const steps: Elaborator[] = [];
  for (const definition of definitions) {
    const { name } = definition;
    const { at, patterns } = definition.clause;
    if (typeOfWord(name) || isBuiltinName(name))
      throw errorAt(at, `${quote(name)} is a word of the language, and cannot be defined again`);
    const op = OPS.find((each) => each === name);
    if (!op) continue;
    if (patterns.length !== 1) throw errorAt(at, `${quote(op)} takes one node, as in: ${op} n = dom n`);
    const elaborator = new Elaborator(op);
    steps.push(elaborator);
    clauses[op] = elaborator.step(definition).map(({ guard, answer, from, to }) => {
      const own = lines.slice(from.line - 1, to.line).map((line) => line.replace(/--.*/, ""));
      return { guard, answer, line: from.line, text: own.join(" ").replace(/\s+/g, " ").trim() };
    });
  }
  const locals = new Map(steps.flatMap((step) => [...step.locals]));
  const unused = [...definitions, ...locals.values()]
    .filter(({ clause }) => !steps.some(({ used }) => used.has(clause.at)))
    .sort((a, b) => a.clause.at.line - b.clause.at.line);
  for (const definition of unused) refuseIfMeantAsStep(definition);
  // A helper that no step uses must still make sense.
  for (const definition of definitions) new Elaborator().checkAlone(definition);
  return { clauses, unused };
}

/** A step under the wrong name, or under a `where`, would go unchecked while the policy passed. */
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
export type ShippedPolicy = "paper" | "paper-unshared" | "paper-adjusted" | "repaired" | "tight";

export function shippedPolicy(name: ShippedPolicy): Policy {
  const file = `${name}.curry`;
  return parsePolicy({ file, text: readFileSync(packagePath(`model/policies/${file}`), "utf8") });
}
