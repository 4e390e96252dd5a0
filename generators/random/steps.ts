/** A random valid step on a given state. The rule is read off the graph, so it always matches. */
import type { Op } from "../../model/data.js";
import { CHOICE, type FlatGraph, type NodeId } from "../../model/graph.js";
import { type FlatRule, type Part, ruleOf, symbolPart, variablePart } from "../../model/rule.js";
import type { FlatStep, Outcome } from "../../model/step.js";
import { positionOf, predecessorsOf } from "../../model/walk.js";
import { isOperation, randomLabel } from "./graphs.js";
import type { RandomSource } from "./source.js";

export interface StepOptions {
  ops: readonly Op[];
  maxArity: number;
  cyclic: boolean;
}

/** Bubbling can double a graph, so past this size only rewrites are taken. */
const CROWDED = 100;

/** Undefined when the state has no step of the wanted kinds. */
export function randomStep(
  random: RandomSource,
  state: FlatGraph,
  options: StepOptions,
  last?: Outcome,
): FlatStep | undefined {
  const opAt = (n: NodeId): Op | undefined => {
    if (state.cyclicNodes().has(n)) return undefined;
    if (state.labels[n] === CHOICE) return n !== state.root && state.size <= CROWDED ? "bubble" : undefined;
    return isOperation(state.labels[n]) ? "rewrite" : undefined;
  };
  const sites = state.nodes().filter((n) => options.ops.some((op) => op === opAt(n)));
  if (sites.length === 0) return undefined;

  // What one step leaves stale shows only when a later step comes by, so half of all steps stay close to the last.
  const near = last && random.chance(0.5) ? neighbourhood(last) : undefined;
  const nearSites = sites.filter((n) => near?.has(n));
  const site = random.pick(nearSites.length > 0 ? nearSites : sites);
  const at = random.chance(0.5) ? positionOf(state, site) : anyPositionOf(random, state, site);
  return opAt(site) === "bubble"
    ? { op: "bubble", at }
    : { op: "rewrite", at, rule: randomRule(random, state, site, options) };
}

/** The nodes that the step made, and those within two edges below what it touched. */
function neighbourhood(outcome: Outcome): Set<NodeId> {
  const { before, graph } = outcome;
  const made = graph.nodes().filter((n) => outcome.originOf(n).from !== "old");
  const below = outcome.region.flatMap((n) => before.args(n)).map((n) => outcome.survivorOf(n));
  const near = [...made, ...below.filter((n) => n >= 0)];
  return new Set([...near, ...near.flatMap((n) => graph.args(n))]);
}

/** A shared node has many positions, and an engine must treat them alike. */
function anyPositionOf(random: RandomSource, graph: FlatGraph, n: NodeId): number[] {
  const parent = random.pick([...predecessorsOf(graph)[n], n]);
  return parent === n ? positionOf(graph, n) : [...positionOf(graph, parent), graph.args(parent).lastIndexOf(n)];
}

function randomRule(random: RandomSource, graph: FlatGraph, f: NodeId, options: StepOptions): FlatRule {
  const depth = random.pick([0, 0.4, 0.8, 1]);
  const matched = [f];
  const lhs: Part[] = [];
  const variables: Part[] = [];
  for (const n of matched) {
    const isConstructor = graph.labels[n] !== CHOICE && !isOperation(graph.labels[n]);
    if (lhs.length === 0 || (isConstructor && matched.length < 16 && random.chance(depth))) {
      const args = graph.args(n).map((child) => matched.push(child) - 1);
      lhs.push(symbolPart(graph.labels[n], args));
    } else {
      variables.push(variablePart(variables.length));
      lhs.push(variables[variables.length - 1]);
    }
  }
  const collapses = variables.length > 0 && random.chance(0.25);
  return ruleOf(lhs, collapses ? [random.pick(variables)] : randomRightSide(random, variables, options));
}

/** Symbols in a tree, as in `randomGraph`, with variables and shared symbols as further arguments. */
function randomRightSide(random: RandomSource, variables: readonly Part[], { maxArity, cyclic }: StepOptions): Part[] {
  const size = random.between(1, random.pick([2, 5]));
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
    if (args.flat().includes(part)) used.push(variable);
  }
  while (size > 1 && random.chance(0.3)) {
    const from = random.between(0, size - 2);
    addEdge(from, random.between(from + 1, size - 1));
  }
  if (cyclic && args[size - 1].length < maxArity && random.chance(0.2))
    args[size - 1].push(random.between(0, size - 1));

  const mix = { choices: 0.4, operations: 0.5 };
  return [...args.map((own) => symbolPart(randomLabel(random, own.length, mix), own)), ...used];
}
