/** Graphs and rules in the paper's notation. What is printed here, read.ts reads back as the same graph. */

import { filled } from "../../support/arrays.js";
import { type FlatGraph, NONE, type NodeId } from "../graph.js";
import { type FlatRule, graphOfSide, type Part } from "../rule.js";
import { livePart } from "../walk.js";
import { isName } from "./lexer.js";
import { type Phrase, phraseOf, type Term, word } from "./phrase.js";
import { isConstructorName } from "./syntax.js";

/** A node this far below the last named one is named too, which keeps any graph within the parser's nesting limit. */
const DEPTH = 20;

/** An expression and its local definitions, apart, so that a caller can line them up. */
export interface Printed {
  body: string;
  locals: string[];
}

export function printGraph(graph: FlatGraph): string {
  return joined(printParts(graph));
}

export function joined({ body, locals }: Printed): string {
  return locals.length > 0 ? `${body} where ${locals.join("; ")}` : body;
}

export function printParts(source: FlatGraph): Printed {
  const { graph } = livePart(source);
  return print(graph, new Map(), namesOutside(new Set(graph.labels), "zyxwvu"));
}

export function printRule({ lhs, rhs }: FlatRule): string {
  const taken = new Set([...lhs, ...rhs].filter((part) => part.variable === NONE).map((part) => part.label));
  const nextName = namesOutside(taken, "xyzuvw");
  const variables = lhs.flatMap((part) => (part.variable !== NONE ? part : (part.boundTo ?? [])));
  const usable = ({ label }: Part): boolean => isName(label) && !isConstructorName(label) && !taken.has(label);
  const names = new Map(variables.filter(usable).map((part) => [part.variable, part.label]));
  for (const name of names.values()) taken.add(name);
  for (const { variable } of variables) if (!names.has(variable)) names.set(variable, nextName());

  const side = (parts: readonly Part[]): string => {
    const fixed = new Map<NodeId, Phrase>();
    parts.forEach(({ label, args, variable }, n) => {
      // On the left, a bare lower-case name would be read as a variable.
      const looksVariable = parts === lhs && n > 0 && args.length === 0 && !/^[\p{Lu}\d'[(-]/u.test(label);
      if (variable !== NONE) fixed.set(n, word(names.get(variable) ?? label));
      else if (looksVariable) fixed.set(n, word(`#${JSON.stringify(label)}`));
    });
    const graph = graphOfSide(parts);
    // The left side is a tree, and its parts come after their parents, so inner names are spelled first.
    for (const [n, { boundTo }] of [...parts.entries()].reverse()) {
      if (!boundTo) continue;
      const termOf = (each: NodeId): Term =>
        fixed.get(each) ?? { label: graph.labels[each], args: graph.args(each).map(termOf) };
      const body = phraseOf(termOf(n)).text;
      fixed.set(n, word(`${names.get(boundTo.variable)}@${graph.arity(n) > 0 ? `(${body})` : body}`));
    }
    return joined(print(graph, fixed, nextName));
  };
  return `${side(lhs)} = ${side(rhs)}`;
}

function print(graph: FlatGraph, fixed: ReadonlyMap<NodeId, Phrase>, nextName: () => string): Printed {
  const references = filled(graph.size, 0);
  references[graph.root]++;
  for (let edge = 0; edge < graph.edgeCount; edge++) references[graph.targets[edge]]++;

  const names = new Map<NodeId, string>();
  const term = (n: NodeId, depth: number): Term => {
    const phrase = fixed.get(n);
    if (phrase) return phrase;
    if (references[n] === 1 && depth < DEPTH) return expand(n, depth);
    if (!names.has(n)) names.set(n, nextName());
    return word(names.get(n) ?? "");
  };
  const expand = (n: NodeId, depth: number): Term => ({
    label: graph.labels[n],
    args: graph.args(n).map((child) => term(child, depth + 1)),
  });

  const body = phraseOf(term(graph.root, 0)).text;
  const locals: string[] = [];
  for (const [n, name] of names) locals.push(`${name} = ${phraseOf(expand(n, 0)).text}`);
  return { body, locals };
}

/** Gives a new name at each call: the letters, then the letters with numbers. */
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
