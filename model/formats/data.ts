/** Graphs, rules and steps as they stand in files and on the wire. docs/formats.md describes them. */

import type { Id } from "../graph.js";

export interface GraphNode {
  id: Id;
  label: string;
  /** The successors, in order. Left out means none. */
  args?: Id[];
  /** The stored dominator. The root has none. */
  dom?: Id | null;
}

/** A term graph with a stored dominator on each non-root node (Definition 1). */
export interface Graph {
  root: Id;
  nodes: GraphNode[];
}

/** What a step did: the root, and each node that was made or whose label, arguments or dominator changed. */
export type Changes = Graph;

/** A symbol or a variable. In a trace, a node of a left side may be both, as in `f x@(S y)`. */
export type RuleNode = { id: Id; label: string; args?: Id[] } | { id: Id; var: string };

export interface RuleSide {
  root: Id;
  nodes: RuleNode[];
}

/** The left side is a linear tree. The right side may share nodes, or be one variable. */
export interface Rule {
  lhs: RuleSide;
  rhs: RuleSide;
}

/** `at` is a position: argument indices from the root, counted from 0. */
export type Step = { op: "bubble"; at: number[] } | { op: "rewrite"; at: number[]; rule: Rule };

/** A step at the node that has the id `node`. */
export type NodeStep = { op: "bubble"; node: Id } | { op: "rewrite"; node: Id; rule: Rule };

/** A start state and the steps to take from it. */
export interface Case {
  graph: Graph;
  steps: Step[];
}
