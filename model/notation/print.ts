/** Graphs and rules in the paper's notation. What is printed here, read.ts reads back as the same graph. */

import { filled } from "../../support/arrays.js";
import { type FlatGraph, NONE, type NodeId } from "../graph.js";
import { type FlatRule, graphOfSide, type Part } from "../rule.js";
import { livePart } from "../walk.js";
import { isName } from "./lexer.js";
import { atom, type Printable, phraseOf, quotedLabel } from "./phrase.js";
import { isConstructorName } from "./syntax.js";

/** A node this far below the last named one gets a name too, which keeps any graph within the parser's nesting limit. */
const NAMING_DEPTH = 20;

/** An expression and the definitions after its `where`, kept apart so that a caller can line them up. */
export interface Printed {
  body: string;
  locals: string[];
}

export function printGraph(graph: FlatGraph): string {
  return withWhere(printParts(graph));
}

export function withWhere({ body, locals }: Printed): string {
  return locals.length > 0 ? `${body} where ${locals.join("; ")}` : body;
}

/** The letters from which the names of nodes are made. */
export const NODE_LETTERS = "zyxwvu";

/**
 * Each node in `named` is defined after `where` under that name, even if it is not shared. `defined` has the node of
 * each of the `locals`.
 */
export function printParts(
  source: FlatGraph,
  named: ReadonlyMap<NodeId, string> = new Map(),
): Printed & { defined: NodeId[] } {
  const { graph, renamed, original } = livePart(source);
  const given = new Map([...named].map(([n, name]) => [renamed[n], name]));
  const nextName = namesOutside(new Set([...graph.labels, ...named.values()]), NODE_LETTERS);
  const { defined, ...printed } = print(graph, new Map(), nextName, given);
  return { ...printed, defined: defined.map((n) => original[n]) };
}

export function printRule({ lhs, rhs }: FlatRule): string {
  const taken = new Set([...lhs, ...rhs].filter((part) => part.variable === NONE).map((part) => part.label));
  const nextName = namesOutside(taken, "xyzuvw");
  // A variable keeps its own name, unless that would be read as a symbol.
  const variables = lhs.flatMap((part) => (part.variable !== NONE ? part : (part.boundTo ?? [])));
  const usable = ({ label }: Part): boolean => isName(label) && !isConstructorName(label) && !taken.has(label);
  const names = new Map(variables.filter(usable).map((part) => [part.variable, part.label]));
  for (const name of names.values()) taken.add(name);
  for (const { variable } of variables) if (!names.has(variable)) names.set(variable, nextName());
  const nameOf = ({ variable, label }: Part): string => names.get(variable) ?? label;

  const variablesOnRight = new Map(rhs.flatMap((part, n) => (part.variable === NONE ? [] : [[n, nameOf(part)]])));
  return `${printLeftSide(lhs, nameOf)} = ${withWhere(print(graphOfSide(rhs), variablesOnRight, nextName))}`;
}

/** A left side is a tree and can have no `where`, so it is written out however deep it is. */
function printLeftSide(lhs: readonly Part[], nameOf: (variable: Part) => string): string {
  const terms: Printable[] = [];
  // Each part comes after its parent, so going backwards meets the arguments first.
  for (const [n, part] of [...lhs.entries()].reverse()) {
    const { label, args, variable, boundTo } = part;
    if (variable !== NONE) terms[n] = atom(nameOf(part));
    else if (n > 0 && args.length === 0 && mayReadAsVariable(label)) terms[n] = atom(quotedLabel(label));
    else terms[n] = { label, args: args.map((arg) => terms[arg]) };
    if (boundTo) {
      const { text } = phraseOf(terms[n]);
      terms[n] = atom(`${nameOf(boundTo)}@${args.length > 0 ? `(${text})` : text}`);
    }
  }
  return phraseOf(terms[0]).text;
}

/** In a pattern, only a constructor, a number, a character, `[]` and `()` are constants without quotes. */
function mayReadAsVariable(label: string): boolean {
  return !/^([\p{Lu}\d'[(]|-\d)/u.test(label);
}

/**
 * Each node in `variables` is printed as its name there. Of the others, one that is shared, deep or `given` a name is
 * defined after `where`.
 */
function print(
  graph: FlatGraph,
  variables: ReadonlyMap<NodeId, string>,
  nextName: () => string,
  given: ReadonlyMap<NodeId, string> = new Map(),
): Printed & { defined: NodeId[] } {
  const references = filled(graph.size, 0);
  references[graph.root]++;
  for (let edge = 0; edge < graph.edgeCount; edge++) references[graph.targets[edge]]++;

  const names = new Map<NodeId, string>();
  const term = (n: NodeId, depth: number): Printable => {
    const variable = variables.get(n);
    if (variable !== undefined) return atom(variable);
    if (references[n] === 1 && depth < NAMING_DEPTH && !given.has(n)) return expand(n, depth);
    if (!names.has(n)) names.set(n, given.get(n) ?? nextName());
    return atom(names.get(n) ?? "");
  };
  const expand = (n: NodeId, depth: number): Printable => ({
    label: graph.labels[n],
    args: graph.args(n).map((child) => term(child, depth + 1)),
  });

  const body = phraseOf(term(graph.root, 0)).text;
  const locals: string[] = [];
  for (const [n, name] of names) locals.push(`${name} = ${phraseOf(expand(n, 0)).text}`);
  return { body, locals, defined: [...names.keys()] };
}

/** A source of names that are not in `taken`. For the letters "xy" it gives x, y, x1, y1, x2 and so on. */
export function namesOutside(taken: Set<string>, letters: string): () => string {
  let count = 0;
  return () => {
    for (;;) {
      const name = letters[count % letters.length] + (Math.floor(count / letters.length) || "");
      count++;
      if (!taken.has(name)) return name;
    }
  };
}
