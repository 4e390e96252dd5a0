/** A random rule for a given node. Its left side is read off the graph, so it always matches. */
import { CHOICE, type FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import { type FlatRule, type Part, ruleOf, symbolPart, variablePart } from "../../model/rule.js";
import { filled } from "../../support/arrays.js";
import { isOperation } from "../labels.js";
import { randomLabel } from "./graphs.js";
import type { RandomSource } from "./source.js";

export interface RuleOptions {
  maxArity: number;
  /** Whether right sides may have cycles. */
  cyclic: boolean;
  /** Whether choices are rewritten, and matched inside patterns. */
  choiceRules?: boolean;
  /** The most symbols in a right side. */
  rhsSymbols?: number;
  /** Whether the root of each right side gets extra arguments, up to `maxArity`. */
  isWide?: boolean;
  /** Once a left side has this many places, for symbols and variables, it gets no more symbols. */
  patternPlaces?: number;
  /** Whether a left side takes in every inner node that it can, rather than each by chance. */
  isDeep?: boolean;
}

export function randomRule(random: RandomSource, graph: FlatGraph, f: NodeId, options: RuleOptions): FlatRule {
  const { choiceRules, patternPlaces = 16, isDeep } = options;
  const depth = random.pick([0, 0.4, 0.8, 1]);
  const matched = [f];
  const lhs: Part[] = [];
  const variables: Part[] = [];
  for (const n of matched) {
    const canMatch = graph.labels[n] === CHOICE ? choiceRules : !isOperation(graph.labels[n]);
    const goesOn = (): boolean => (isDeep && graph.arity(n) > 0) || random.chance(depth);
    if (lhs.length === 0 || (canMatch && matched.length < patternPlaces && goesOn())) {
      const args = graph.args(n).map((child) => matched.push(child) - 1);
      lhs.push(symbolPart(graph.labels[n], args));
    } else {
      variables.push(variablePart(variables.length));
      lhs.push(variables[variables.length - 1]);
    }
  }
  // On a cycle a variable may match f, which cannot be replaced by itself.
  const targets = lhs.filter((part, i) => part.variable !== NONE && matched[i] !== f);
  const collapses = targets.length > 0 && random.chance(graph.labels[f] === CHOICE ? 0.7 : 0.25);
  return ruleOf(lhs, collapses ? [random.pick(targets)] : breadthFirst(randomRightSide(random, variables, options)));
}

/**
 * Puts the parts in the order that they have when a rule is read from a file, so that replaying a saved case sends the
 * very same request.
 */
function breadthFirst(parts: readonly Part[]): Part[] {
  const order = [0];
  const places = filled(parts.length, NONE);
  places[0] = 0;
  const ordered: Part[] = [];
  for (const part of order) {
    const { label, args, variable } = parts[part];
    const renamed = filled(args.length, 0);
    for (let i = 0; i < args.length; i++) {
      if (places[args[i]] === NONE) places[args[i]] = order.push(args[i]) - 1;
      renamed[i] = places[args[i]];
    }
    ordered.push({ label, args: renamed, variable });
  }
  return ordered;
}

/** Symbols in a tree, as in `randomGraph`, with variables and shared symbols as further arguments. */
function randomRightSide(
  random: RandomSource,
  variables: readonly Part[],
  { maxArity, cyclic, rhsSymbols = 5, isWide }: RuleOptions,
): Part[] {
  const size = random.between(1, random.pick([2, rhsSymbols]));
  const args: number[][] = Array.from({ length: size }, () => []);
  const addEdge = (from: number, to: number): void => {
    const own = args.find((other, n) => n >= from && n < to && other.length < maxArity);
    own?.splice(random.between(0, own.length), 0, to);
  };
  for (let n = 1; n < size; n++) addEdge(random.between(0, n - 1), n);

  const keep = random.pick([0.5, 0.9, 1]);
  const used: Part[] = [];
  for (const variable of variables.filter(() => random.chance(keep))) {
    const part = size + used.length;
    do addEdge(random.between(0, size - 1), part);
    while (random.chance(0.3));
    if (args.some((own) => own.includes(part))) used.push(variable);
  }
  while (size > 1 && random.chance(0.3)) {
    const from = random.between(0, size - 2);
    addEdge(from, random.between(from + 1, size - 1));
  }
  for (let extra = isWide ? random.between(0, maxArity) : 0; extra > 0 && size + used.length > 1; extra--) {
    addEdge(0, random.between(1, size + used.length - 1));
  }
  if (cyclic && args[size - 1].length < maxArity && random.chance(0.2))
    args[size - 1].push(random.between(0, size - 1));

  const mix = { choices: 0.4, operations: 0.5 };
  return [...args.map((own) => symbolPart(randomLabel(random, own.length, mix), own)), ...used];
}
