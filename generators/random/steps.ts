/** A random valid step on a given state: which node it is taken at, by which position, and of which kind. */

import { CHOICE, type FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import type { FlatStep, Op, Outcome } from "../../model/step.js";
import { parentsOf, positionOf } from "../../model/walk.js";
import { filled } from "../../support/arrays.js";
import { isOperation } from "../labels.js";
import { type RuleOptions, randomRule } from "./rules.js";
import type { RandomSource } from "./source.js";

export interface StepOptions extends RuleOptions {
  ops: readonly Op[];
  /** Whether steps are taken at nodes on cycles. */
  onCycles?: boolean;
  /** Bubbling can double a graph, so on a state of more nodes than this only rewrites are taken. */
  bubblesUpTo?: number;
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

/**
 * Picks the node of the next step. What one step leaves stale shows only when a later step touches it, so half of the
 * time the pick is among the sites near the last step.
 */
export function randomSite(random: RandomSource, sites: readonly NodeId[], last?: Outcome): NodeId {
  const near = last && random.chance(0.5) ? neighbourhood(last) : undefined;
  const nearSites = near ? sites.filter((n) => near[n] === 1) : [];
  return random.pick(nearSites.length > 0 ? nearSites : sites);
}

/** Whether this kind of step is valid at a node under the options. It does not look at `options.ops`. */
export function canTake(
  op: Op,
  state: FlatGraph,
  n: NodeId,
  { onCycles, choiceRules, bubblesUpTo = 100 }: StepOptions,
): boolean {
  const isPossible =
    op === "rewrite" ? canRewrite(state, n, choiceRules) : state.size <= bubblesUpTo && canBubble(state, n);
  return isPossible && (onCycles || !state.cyclicNodes().has(n));
}

function canRewrite(state: FlatGraph, n: NodeId, choiceRules = false): boolean {
  return state.labels[n] === CHOICE ? choiceRules : isOperation(state.labels[n]);
}

function canBubble(state: FlatGraph, n: NodeId): boolean {
  if (state.labels[n] !== CHOICE) return false;
  // The state may be only a part of the engine's heap. A dominator outside that part is NONE.
  const hasDestination = n !== state.root && state.doms[n] !== NONE;
  return hasDestination && state.arg(n, 0) !== n && state.arg(n, 1) !== n;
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

/** A step at `site`, of one of the kinds in `ops`. There must be at least one, and each must be possible there. */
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

/**
 * Marks with 1 the nodes that the step made, the surviving arguments of its pattern or region, and the arguments of
 * both.
 */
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
