/** A random valid step on a given state. The rule is read off the graph, so it always matches. */

import { CHOICE, type FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import { type FlatRule, type Part, ruleOf, symbolPart, variablePart } from "../../model/rule.js";
import type { FlatStep, Op, Outcome } from "../../model/step.js";
import { parentsOf, positionOf } from "../../model/walk.js";
import { filled } from "../../support/arrays.js";
import { isOperation } from "../labels.js";
import { randomLabel } from "./graphs.js";
import type { RandomSource } from "./source.js";

export interface StepOptions {
  ops: readonly Op[];
  maxArity: number;
  /** Whether right sides may have cycles. */
  cyclic: boolean;
  /** Whether steps are taken at nodes on cycles. */
  onCycles?: boolean;
  /** Whether choices are rewritten, and matched inside patterns. */
  choiceRules?: boolean;
  /** Bubbling can double a graph, so past this size only rewrites are taken. */
  crowded?: number;
  /** The most symbols in a right side. */
  rhsSymbols?: number;
  /** Whether a symbol of each right side gets many arguments. */
  isWide?: boolean;
  /** A pattern goes on to further symbols until it has this many places. With `isDeep`, it always does if it can. */
  patternPlaces?: number;
  isDeep?: boolean;
}

/** Undefined when the state has no step of the wanted kinds. */
export function randomStep(
  random: RandomSource,
  state: FlatGraph,
  options: StepOptions,
  last?: Outcome,
): FlatStep | undefined {
  const sites = state.nodes().filter((n) => options.ops.some((op) => canTake(op, state, n, options)));
  return sites.length > 0 ? randomStepAt(random, state, randomSite(random, sites, last), options) : undefined;
}

/** What one step leaves stale shows only when a later step comes by, so half of all steps stay close to the last. */
export function randomSite(random: RandomSource, sites: readonly NodeId[], last?: Outcome): NodeId {
  const near = last && random.chance(0.5) ? neighbourhood(last) : undefined;
  const nearSites = near ? sites.filter((n) => near[n] === 1) : [];
  return random.pick(nearSites.length > 0 ? nearSites : sites);
}

/** Whether this kind of step may be taken at a node, if it is asked for at all. */
export function canTake(
  op: Op,
  state: FlatGraph,
  n: NodeId,
  { onCycles, choiceRules, crowded = 100 }: StepOptions,
): boolean {
  const isChoice = state.labels[n] === CHOICE;
  const fits =
    op === "rewrite"
      ? isChoice
        ? choiceRules === true
        : isOperation(state.labels[n])
      : isChoice && hasDestination(state, n) && state.size <= crowded && state.arg(n, 0) !== n && state.arg(n, 1) !== n;
  return fits && (onCycles || !state.cyclicNodes().has(n));
}

/** The state may be a part of a heap, and a dominator outside it is then NONE. */
function hasDestination(state: FlatGraph, c: NodeId): boolean {
  return c !== state.root && state.doms[c] !== NONE;
}

export function sitesOf(op: Op, state: FlatGraph, options: StepOptions): NodeId[] {
  const sites: NodeId[] = [];
  for (let n = 0; n < state.size; n++) if (canTake(op, state, n, options)) sites.push(n);
  return sites;
}

/** The kinds of step that may be taken at a node. */
export function opsAt(state: FlatGraph, n: NodeId, options: StepOptions): Op[] {
  return options.ops.filter((op) => canTake(op, state, n, options));
}

/** `ops` are kinds of step that are possible at `site`. There must be one. */
export function randomStepAt(
  random: RandomSource,
  state: FlatGraph,
  site: NodeId,
  options: StepOptions,
  ops: readonly Op[] = opsAt(state, site, options),
): FlatStep {
  const at = random.chance(0.5) ? positionOf(state, site) : anyPositionOf(random, state, site);
  const bubbles = ops.length > 1 ? random.chance(0.65) : ops[0] === "bubble";
  return bubbles ? { op: "bubble", at } : { op: "rewrite", at, rule: randomRule(random, state, site, options) };
}

/** Marks with 1 the nodes that the step made, and those within two edges below what it touched. */
function neighbourhood(outcome: Outcome): number[] {
  const { before, graph } = outcome;
  const marks = filled(graph.size, 0);
  const mark = (n: NodeId): void => {
    if (n === NONE) return;
    marks[n] = 1;
    for (let i = 0; i < graph.arity(n); i++) marks[graph.arg(n, i)] = 1;
  };
  for (let n = 0; n < graph.size; n++) if (outcome.isMade(n)) mark(n);
  for (const n of outcome.region) for (let i = 0; i < before.arity(n); i++) mark(outcome.survivorOf(before.arg(n, i)));
  return marks;
}

/** A shared node has many positions, and an engine must treat them alike. */
function anyPositionOf(random: RandomSource, graph: FlatGraph, n: NodeId): number[] {
  const parent = random.pick([...parentsOf(graph, n), n]);
  return parent === n ? positionOf(graph, n) : [...positionOf(graph, parent), graph.args(parent).lastIndexOf(n)];
}

function randomRule(random: RandomSource, graph: FlatGraph, f: NodeId, options: StepOptions): FlatRule {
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

/** The order that a rule has when it is read from a file, so that a saved case sends the very same request. */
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
  { maxArity, cyclic, rhsSymbols = 5, isWide }: StepOptions,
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
