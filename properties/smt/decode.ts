/** Turns Z3's model of the symbolic search into a graph and a step that an engine can be run on. */

import { CHOICE, FlatGraph, type NodeId } from "../../model/graph.js";
import { type FlatRule, type Part, ruleOf, symbolPart, variablePart } from "../../model/rule.js";
import type { FlatStep, Op } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import { atomName } from "./finite.js";
import { Universe } from "./universe.js";

/**
 * The nodes n for which the model makes `name(...indices, n)` true. So `where("old-edge", 2)` gives the arguments of 2.
 */
type Lookup = (name: string, ...indices: number[]) => NodeId[];

export function decode(op: Op, nodes: number, truths: readonly string[]): { graph: FlatGraph; step: FlatStep } {
  const atoms = new Set(truths);
  const all = Array.from({ length: new Universe(op, nodes).size }, (_, n) => n);
  const where: Lookup = (name, ...indices) => all.filter((n) => atoms.has(atomName(name, ...indices, n)));
  const args = where("node").map((n) => where("old-edge", n));
  const labels = args.map((_, n) => `C${n}`);
  const [site] = where(op === "bubble" ? "c" : "f");
  labels[site] = op === "bubble" ? CHOICE : "f";
  if (op === "bubble") {
    args[site] = [...where("left"), ...where("right")];
    addParallelEdges(args, site, where("one-edge-in"));
  }
  const rule = op === "rewrite" && decodeRule(where, labels, args);

  const graph = FlatGraph.of(labels, args);
  for (let n = 1; n < graph.size; n++) graph.doms[n] = where("D", n)[0];
  const at = positionOf(graph, site);
  return { graph, step: rule ? { op: "rewrite", at, rule } : { op: "bubble", at } };
}

/**
 * The formula sees edges as a relation, and counts them only through `one-edge-in`. Where that is false of a node with
 * one parent, the parent gets a second edge to it. The choice keeps its two arguments.
 */
function addParallelEdges(args: number[][], choice: NodeId, withOneEdgeIn: readonly NodeId[]): void {
  for (const n of args.keys()) {
    const [parent, other] = [...args.keys()].filter((each) => args[each].includes(n));
    if (parent !== choice && other === undefined && !withOneEdgeIn.includes(n)) args[parent]?.push(n);
  }
}

/**
 * The rule whose left side matches the pattern, and whose right side builds the made nodes. If the right side uses a
 * node of the pattern, a variable must match that node too, so this adds a second edge to it in `args`.
 */
function decodeRule(where: Lookup, labels: readonly string[], args: number[][]): FlatRule {
  const [pattern, made] = [where("pattern"), where("made")];
  const targets = made.length > 0 ? made.flatMap((n) => where("made-edge", n)) : where("e");
  const bound = [...new Set(targets.filter((n) => !made.includes(n)))];
  for (const n of bound.filter((other) => pattern.includes(other))) {
    args[pattern.find((parent) => args[parent].includes(n)) ?? n].push(n);
  }

  // The left side unfolds the pattern breadth first. A pattern node is a symbol where it is first met, and all else is
  // a variable. Part i matches the node `matched[i]`.
  const matched = where("f");
  const lhs: Part[] = [];
  const variables = new Map<NodeId, Part>();
  for (const n of matched) {
    if (pattern.includes(n) && matched.indexOf(n) === lhs.length) {
      const children = args[n].map((child) => matched.push(child) - 1);
      lhs.push(symbolPart(labels[n], children));
    } else {
      const variable = variablePart(lhs.filter((part) => part.variable >= 0).length);
      variables.set(n, variable);
      lhs.push(variable);
    }
  }
  const partsOf = (n: NodeId): number[] => where("made-edge", n).map((child) => [...made, ...bound].indexOf(child));
  return ruleOf(lhs, [
    ...made.map((n) => symbolPart(`k${n}`, partsOf(n))),
    ...bound.flatMap((n) => variables.get(n) ?? []),
  ]);
}
