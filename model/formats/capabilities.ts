/** What an engine may declare of the cases that it takes: further kinds of step, and limits on size. */
import { Outgrown } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import { CHOICE, type FlatGraph } from "../graph.js";
import { applyStep, type FlatStep, type Outcome } from "../step.js";

export const FEATURES = ["cycles", "choice-rules"] as const;

export type Feature = (typeof FEATURES)[number];

/** An engine that declares this answers a step with just the nodes that changed. Unlike a feature, it adds no cases. */
export const CHANGES = "changes";

export const DECLARABLE = [...FEATURES, CHANGES] as const;

/** The feature without which the gate takes no such step, if there is one. */
export function featureFor({ before, site, step }: Outcome): Feature | undefined {
  if (before.cyclicNodes().has(site)) return "cycles";
  return step.op === "rewrite" && before.labels[site] === CHOICE ? "choice-rules" : undefined;
}

export interface EngineLimits {
  /** The most live nodes in a state, before a step or after it. */
  nodes?: number;
  arity?: number;
}

export function fits(graph: FlatGraph, { nodes = Number.POSITIVE_INFINITY, arity }: EngineLimits): boolean {
  return graph.size <= nodes && (arity === undefined || graph.nodes().every((n) => graph.arity(n) <= arity));
}

/** Whether the state after a valid step is within the limits. */
export function staysWithin(state: FlatGraph, step: FlatStep, limits: EngineLimits): boolean {
  return (limits.nodes ?? limits.arity) === undefined || fits(applyStep(state, step).graph, limits);
}

/** As in "64 nodes and arity 8". Empty if there are none. */
export function describeLimits({ nodes, arity }: EngineLimits): string {
  return [nodes !== undefined && plural(nodes, "node"), arity !== undefined && `arity ${arity}`]
    .filter(Boolean)
    .join(" and ");
}

export function pastLimits(limits: EngineLimits): Outgrown {
  return new Outgrown(`a state is past the engine's limits of ${describeLimits(limits)}`);
}
