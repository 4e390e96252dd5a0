/**
 * Free variables as generators. Programs are not typed here, so a generator takes its shape when it is first needed:
 * all the constructors of the type that is asked for. For Int and Char it gives the literals that are asked for, and
 * a rest that remembers which it is not.
 */
import { CHOICE } from "../model/graph.js";
import type { DefinitionalTree, Position, Symbols } from "./symbols.js";
import { Matched, node, type Template } from "./template.js";

export const FREE = "free";

export function isFree(label: string): boolean {
  return label === FREE || label.startsWith(`${FREE} but `);
}

export function excludedBy(label: string): string[] {
  return label === FREE ? [] : JSON.parse(label.slice(`${FREE} but `.length));
}

/** The step that makes the variable at `position` any of `wanted`; undefined if it is known to be none of them. */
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
