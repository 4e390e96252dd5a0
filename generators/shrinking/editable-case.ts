/**
 * A case in a form that survives editing. Positions and patterns break as soon as a node is removed, so here
 * each node has a name, and the steps speak of names. interpreter.ts turns them back into steps.
 */
import { FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import type { FlatRule } from "../../model/rule.js";
import type { FlatStep, Outcome } from "../../model/step.js";

/**
 * A node of the start graph is named by its number, such as "3". The node that step 2 makes from part 1 of its right
 * side is "2.1". Bubbling adds a suffix: if step 4 clones "3", the clones are "3/4.0" and "3/4.1", and if it bubbles
 * the choice "5", the new choice is "5/4". A variable has the name of the node that it matched. If an earlier variable
 * matched that too, it has a suffix like a copy's, as in "3/x7".
 */
export type Name = string;

export interface NamedNode {
  label: string;
  args: readonly Name[];
  dom?: Name;
}

/** Nodes that the root does not reach do not count. In a right side, an argument that is no node is a variable. */
export interface NamedGraph {
  root: Name;
  nodes: ReadonlyMap<Name, NamedNode>;
}

/** One place in a left side, with the node that it matched. A symbol has `children`, and any other place a `variable`. */
export interface Pattern {
  node: Name;
  children?: readonly Pattern[];
  variable?: Name;
}

interface Placed {
  /** The step's index in the case before any edit. */
  id: number;
  /** Where it is taken. */
  node: Name;
  /** The nodes that its position leads through. Without these, it gets the shortest position. */
  way?: readonly Name[];
}

export type NamedStep = (Placed & { op: "bubble" }) | Rewrite;

export interface Rewrite extends Placed {
  op: "rewrite";
  children: readonly Pattern[];
  rhs: NamedGraph;
}

export interface EditableCase {
  graph: NamedGraph;
  steps: readonly NamedStep[];
}

/** A name without the suffixes that bubbling added, so it is the same for all the copies of a node. */
export function originalName(name: Name): Name {
  return name.split("/", 1)[0];
}

/** The editable form of the steps that were taken from `start`. Each outcome's graph is the next one's `before`. */
export function editableCaseOf(start: FlatGraph, outcomes: Iterable<Outcome>): EditableCase {
  let names = start.nodes().map(String);
  const graph = namedGraphOf(start, names);
  const steps = Array.from(outcomes, (outcome, id): NamedStep => {
    const { step, site, before } = outcome;
    const partNames = step.op === "rewrite" ? step.rule.rhs.map((_, part) => `${id}.${part}`) : [];
    const way = nodesAlong(before, step.at).map((n) => names[n]);
    const named = { ...describeStep(before, site, step, names, partNames), id, way };
    names = namesAfter(outcome, names, id, partNames);
    return named;
  });
  return { graph, steps };
}

function nodesAlong(graph: FlatGraph, position: readonly number[]): NodeId[] {
  const nodes = [graph.root];
  for (const index of position) nodes.push(graph.arg(nodes[nodes.length - 1], index));
  return nodes.slice(1);
}

export function withShortestPositions({ graph, steps }: EditableCase): EditableCase {
  return { graph, steps: steps.map((step) => ({ ...step, way: undefined })) };
}

/** A step at `site`. `names` names the nodes of the graph, and `partNames` the parts of the step's right side. */
export function describeStep(
  graph: FlatGraph,
  site: NodeId,
  step: FlatStep,
  names: readonly Name[],
  partNames: readonly Name[],
): { op: "bubble"; node: Name } | Omit<Rewrite, "id"> {
  const node = names[site];
  if (step.op === "bubble") return { op: "bubble", node };
  return { op: "rewrite", node, ...describeRule(graph, site, step.rule, names, partNames) };
}

function describeRule(
  graph: FlatGraph,
  f: NodeId,
  rule: FlatRule,
  names: readonly Name[],
  partNames: readonly Name[],
): Pick<Rewrite, "children" | "rhs"> {
  const bound: Name[] = [];
  const patternAt = (part: number, n: NodeId): Pattern => {
    const { args, variable } = rule.lhs[part];
    const node = names[n];
    if (variable === NONE) return { node, children: args.map((child, i) => patternAt(child, graph.arg(n, i))) };
    bound[variable] = bound.includes(node) ? `${node}/x${variable}` : node;
    return { node, variable: bound[variable] };
  };
  const { children = [] } = patternAt(0, f);
  const nameOf = (part: number): Name => bound[rule.rhs[part].variable] ?? partNames[part];
  const symbols = rule.rhs.flatMap(({ label, args, variable }, part) =>
    variable === NONE ? [[partNames[part], { label, args: args.map(nameOf) }] as const] : [],
  );
  return { children, rhs: { root: nameOf(0), nodes: new Map(symbols) } };
}

/** The names of the nodes after step `id`. `partNames` names the parts of its right side, if it is a rewrite. */
export function namesAfter(outcome: Outcome, names: readonly Name[], id: number, partNames: readonly Name[]): Name[] {
  return outcome.graph.nodes().map((n) => {
    const origin = outcome.originOf(n);
    if (origin.from === "old") return names[origin.node];
    if (origin.from === "rule") return partNames[origin.part];
    return origin.from === "clone" ? `${names[origin.node]}/${id}.${origin.side}` : `${names[outcome.site]}/${id}`;
  });
}

export function namedGraphOf(graph: FlatGraph, names: readonly Name[]): NamedGraph {
  const nodes = graph.nodes().map((n): [Name, NamedNode] => {
    const args = graph.args(n).map((child) => names[child]);
    return [names[n], { label: graph.labels[n], args, dom: names[graph.doms[n]] }];
  });
  return { root: names[graph.root], nodes: new Map(nodes) };
}

/** The names that the root reaches, breadth first. */
export function reachable({ root, nodes }: NamedGraph): Name[] {
  const names = new Set([root]);
  for (const name of names) for (const arg of nodes.get(name)?.args ?? []) names.add(arg);
  return [...names];
}

/** A named graph as a flat one, canonically numbered, with the names of its nodes. */
export function graphOf(named: NamedGraph): { graph: FlatGraph; names: Name[] } {
  const names = reachable(named);
  const numbers = new Map(names.map((name, n) => [name, n]));
  const numberOf = (name?: Name): NodeId => (name === undefined ? NONE : (numbers.get(name) ?? NONE));
  const nodes = names.map((name): NamedNode => named.nodes.get(name) ?? { label: name, args: [] });
  const graph = FlatGraph.of(
    nodes.map((node) => node.label),
    nodes.map((node) => node.args.map(numberOf)),
  );
  for (let n = 1; n < graph.size; n++) graph.doms[n] = numberOf(nodes[n].dom);
  return { graph, names };
}
