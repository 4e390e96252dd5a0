/**
 * A case in a form that survives editing. Positions and patterns break as soon as a node is removed, so here
 * each node has a name, and the steps speak of names. interpreter.ts turns them back into steps.
 */
import { FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import type { FlatRule } from "../../model/rule.js";
import type { Outcome } from "../../model/step.js";

/**
 * A node of the start graph is named by its number, such as "3". The node that step 2 makes from part 1 of its right
 * side is "2.1". Bubbling adds a suffix: if step 4 clones "3", the clones are "3/4.0" and "3/4.1", and if it bubbles
 * the choice "5", the new choice is "5/4".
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

/**
 * One place in a left side: the node that it matched, and which argument of its parent that node was. A symbol has
 * `children`, and a variable has none.
 */
export interface Pattern {
  node: Name;
  index: number;
  children?: readonly Pattern[];
}

/** `id` is the step's index in the case before any edit, and `node` is where it is taken. */
export type NamedStep = { op: "bubble"; id: number; node: Name } | Rewrite;

export interface Rewrite {
  op: "rewrite";
  id: number;
  node: Name;
  children: readonly Pattern[];
  /** A variable here is the name of the node that it matched. */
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
    const node = names[site];
    const partNames = step.op === "rewrite" ? step.rule.rhs.map((_, part) => `${id}.${part}`) : [];
    const namedStep: NamedStep =
      step.op === "bubble"
        ? { op: "bubble", id, node }
        : { op: "rewrite", id, node, ...describeRule(before, site, step.rule, names, partNames) };
    names = namesAfter(outcome, names, id, partNames);
    return namedStep;
  });
  return { graph, steps };
}

function describeRule(
  graph: FlatGraph,
  f: NodeId,
  rule: FlatRule,
  names: readonly Name[],
  partNames: readonly Name[],
): Pick<Rewrite, "children" | "rhs"> {
  const bound: Name[] = [];
  const patternAt = (part: number, n: NodeId, index: number): Pattern => {
    const { args, variable } = rule.lhs[part];
    if (variable !== NONE) bound[variable] = names[n];
    const children = variable === NONE ? args.map((child, i) => patternAt(child, graph.arg(n, i), i)) : undefined;
    return { node: names[n], index, children };
  };
  const { children = [] } = patternAt(0, f, 0);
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
