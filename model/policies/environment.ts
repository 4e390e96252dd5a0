/** What the names in a policy stand for: its definitions, and the arguments that are bound to their parameters. */
import { quote } from "../../support/text.js";
import { type Clause, type Declaration, errorAt, spine } from "../notation/syntax.js";
import type { PolicyTerm } from "./policy.js";

/** A step or a helper, at the top level or under a `where` or `let`. */
export interface Definition {
  name: string;
  clause: Clause;
  /** Where the names in its body are looked up. */
  environment: Environment;
}

/** Stands for an argument of either sort, while a helper is checked apart from any call. */
export const UNKNOWN = { op: "nothing", args: [], sort: undefined } as const;

export type Value = PolicyTerm | typeof UNKNOWN;

export interface Environment {
  names: Map<string, Definition | Value>;
  outer?: Environment;
}

export function isDefinition(meaning: Definition | Value): meaning is Definition {
  return "clause" in meaning;
}

export function lookUp(environment: Environment | undefined, name: string): Definition | Value | undefined {
  return environment && (environment.names.get(name) ?? lookUp(environment.outer, name));
}

/** The definitions of this environment itself, without those of the outer ones. */
export function definitionsIn({ names }: Environment): Definition[] {
  return [...names.values()].filter(isDefinition);
}

/** The environment of a block of declarations, each of which can refer to the others. */
export function environmentOf(declarations: readonly Declaration[], outer?: Environment): Environment {
  const environment: Environment = { names: new Map(), outer };
  for (const declaration of declarations) {
    if (declaration.is === "signature") continue;
    const { head, args } = declaration.is === "equation" ? spine(declaration.left) : { head: undefined, args: [] };
    if (declaration.is !== "equation" || head?.is !== "name")
      throw errorAt(declaration.at, "a policy holds only definitions of functions");
    const { name } = head;
    if (environment.names.has(name))
      throw errorAt(declaration.at, `${quote(name)} is defined twice; give it one equation, with guards`);
    environment.names.set(name, { name, clause: { ...declaration.clause, patterns: args }, environment });
  }
  return environment;
}
