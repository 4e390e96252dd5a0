/**
 * Free variables as generators. Programs are not typed here, so a free variable is a node labelled `free` until a
 * pattern needs it. It is then rewritten to a choice among the constructors of that pattern's type, as in
 * `[] ? (free : free)`.
 *
 * Int and Char have too many values for that. If the patterns ask for 1 and 2, the variable becomes a choice among 1, 2
 * and a new variable whose label says what it is not: `free but ["1","2"]`.
 */
import { CHOICE } from "../model/graph.js";
import type { DefinitionalTree, Position, Symbols } from "./symbols.js";
import { Matched, node, type Template } from "./template.js";

export const FREE = "free";

export function isFree(label: string): boolean {
  return label === FREE || label.startsWith(`${FREE} but `);
}

/** The literals that the free variable with this label is known not to be. */
export function excludedBy(label: string): string[] {
  return label === FREE ? [] : JSON.parse(label.slice(`${FREE} but `.length));
}

/**
 * The step that rewrites the free variable at `position` to a choice that includes the symbols `wanted`. It is
 * undefined if the variable's `label` excludes them all.
 */
export function narrowing(
  symbols: Symbols,
  label: string,
  position: Position,
  wanted: readonly string[],
): DefinitionalTree | undefined {
  const excluded = excludedBy(label);
  const literals = [...new Set(wanted)].filter((literal) => !excluded.includes(literal));
  if (literals.length === 0) return undefined;
  const constructors = symbols.constructorOf(wanted[0])?.siblings;
  const alternatives: Template[] = constructors
    ? constructors.map(({ label: name, arity }) => node(name, ...Array.from({ length: arity }, () => node(FREE))))
    : [...literals, `${FREE} but ${JSON.stringify([...excluded, ...literals])}`].map((name) => node(name));
  const generator = alternatives.reduceRight((rest, first) => node(CHOICE, first, rest));
  return new Matched({ label, arity: 0 }).rewriteTo(generator, "the generator of a free variable", position);
}
