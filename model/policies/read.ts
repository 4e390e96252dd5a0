import { readFileSync } from "node:fs";
import { OPS } from "../data.js";
import { InputError, quote } from "../errors.js";
import { parseProgram } from "../notation/declarations.js";
import { errorAt, located } from "../notation/syntax.js";
import { packagePath } from "../package.js";
import { definitionsIn, Elaborator, isBuiltinName } from "./elaborate.js";
import type { Policy, PolicySource } from "./policy.js";
import { typeOfWord } from "./policy.js";

/** Complaints name the file, a line and a column. */
export function parsePolicy(source: PolicySource): Policy {
  const { file, text } = source;
  const clauses = located(file, () => clausesIn(text));
  if (Object.keys(clauses).length === 0)
    throw new InputError(`${file}: a policy must define "rewrite n", "bubble n", or both`);
  return { ...source, clauses };
}

function clausesIn(text: string): Policy["clauses"] {
  const scope = definitionsIn(parseProgram(text).declarations);
  const lines = text.split(/\r\n?|\n/);
  const clauses: Policy["clauses"] = {};
  for (const [name, definition] of scope.names) {
    if (!("clause" in definition)) continue;
    const { at, patterns } = definition.clause;
    if (typeOfWord(name) || isBuiltinName(name))
      throw errorAt(at, `${quote(name)} is a word of the language, and cannot be defined again`);
    const op = OPS.find((each) => each === name);
    if (!op) continue;
    if (patterns.length !== 1) throw errorAt(at, `${quote(op)} takes one node, as in: ${op} n = dom n`);
    const bodies = new Elaborator(op).step(definition);
    clauses[op] = bodies.map(({ guard, answer, from, to }) => {
      const own = lines.slice(from.line - 1, to.line).map((line) => line.replace(/--.*/, ""));
      return { guard, answer, line: from.line, text: own.join(" ").replace(/\s+/g, " ").trim() };
    });
  }
  // A helper that no step uses must still make sense.
  for (const definition of scope.names.values()) if ("clause" in definition) new Elaborator().checkAlone(definition);
  return clauses;
}

/** The names of the policies that ship, each of which is a file beside this one. */
export type ShippedPolicy = "paper" | "paper-unshared" | "paper-adjusted" | "repaired" | "tight";

export function shippedPolicy(name: ShippedPolicy): Policy {
  const file = `${name}.curry`;
  return parsePolicy({ file, text: readFileSync(packagePath(`model/policies/${file}`), "utf8") });
}
