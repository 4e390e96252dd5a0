/**
 * Random runs. A run is a start graph and a way to choose each next step. The steps cannot be listed in advance,
 * because what bubbling does depends on the dominators that the engine stored at the steps before.
 */
import { type Start, storeImmediate } from "../../model/dominance.js";
import { type EngineLimits, type Feature, staysWithin } from "../../model/formats/capabilities.js";
import { CHOICE, type FlatGraph } from "../../model/graph.js";
import type { FlatStep, Op, Outcome } from "../../model/step.js";
import { DEFAULT_GRAPH_OPTIONS, type GraphOptions, randomGraph } from "./graphs.js";
import type { RandomSource } from "./source.js";
import { randomStep, type StepOptions } from "./steps.js";

/** Chooses the next step, given the engine's state and the step that led to it. Undefined ends the case. */
export type Chooser = (state: FlatGraph, last?: Outcome) => FlatStep | undefined;

export interface Run {
  graph: FlatGraph;
  choose: Chooser;
}

/** Which cases may be generated: those that the engine accepts and the user asked for. */
export interface CaseSpace {
  ops: readonly Op[];
  start: Start;
  /**
   * Whether the user asked for cyclic graphs. Unless `features` has "cycles", no step is taken at a node on a cycle.
   */
  cyclic: boolean;
  features: readonly Feature[];
  limits: EngineLimits;
}

export const SHORT_RUN_STEPS = 20;

/** The options of one run. It uses a random subset of the engine's features, since one may hide a fault in another. */
export function randomSettings(
  random: RandomSource,
  { ops, start, cyclic, features, limits }: CaseSpace,
): GraphOptions & StepOptions {
  const onCycles = features.includes("cycles");
  return {
    ops,
    start,
    maxNodes: Math.max(3, Math.min(DEFAULT_GRAPH_OPTIONS.maxNodes, limits.nodes ?? Number.POSITIVE_INFINITY)),
    maxArity: Math.max(2, Math.min(DEFAULT_GRAPH_OPTIONS.maxArity, limits.arity ?? Number.POSITIVE_INFINITY)),
    cyclic: cyclic || (onCycles && random.chance(0.35)),
    backEdges: onCycles ? random.pick([0.1, 0.3, 0.6]) : undefined,
    onCycles,
    choiceRules: features.includes("choice-rules") && random.chance(0.5),
  };
}

/**
 * At most `count` of the steps that `draw` gives. A step that would exceed the engine's limits is drawn again, and
 * after eight such draws the run ends.
 */
export function limited(count: number, limits: EngineLimits, draw: Chooser): Chooser {
  let left = count;
  return (state, last) => {
    for (let tries = left-- > 0 ? 8 : 0; tries > 0; tries--) {
      const step = draw(state, last);
      if (!step || staysWithin(state, step, limits)) return step;
    }
    return undefined;
  };
}

/** A random state in which a step is possible: if chance gave it none, one is planted at the top. */
export function graphWithStep(random: RandomSource, options: GraphOptions & { ops: readonly Op[] }): FlatGraph {
  const graph = randomGraph(random, options);
  if (randomStep(random, graph, options)) return graph;
  const host = randomGraph(random, { ...options, maxNodes: options.maxNodes - 2 });
  const below = host.root;
  const site = host.add(random.pick(options.ops) === "bubble" ? CHOICE : "f2", 2);
  host.setArg(site, 0, below);
  host.setArg(site, 1, random.between(0, site - 1));
  host.root = host.add("A1", 1);
  host.setArg(host.root, 0, site);
  host.doms[site] = host.root;
  // The second argument may open a new way to any node, and the site dominates them all.
  for (let n = 0; n < site; n++) host.doms[n] = site;
  return options.start === "immediate" ? storeImmediate(host) : host;
}
