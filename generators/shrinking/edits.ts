/** The ways to make a case smaller, the boldest first. Every result is a valid state with fewer or simpler parts. */
import { DominatorTree, type Start } from "../../model/dominance.js";
import { NONE } from "../../model/graph.js";
import { startsAs } from "../starts.js";
import {
  type EditableCase,
  graphOf,
  type Name,
  type NamedGraph,
  type NamedNode,
  type NamedStep,
  namedGraphOf,
  type Pattern,
  type Rewrite,
  reachable,
} from "./editable-case.js";

/** An edited graph, and how a step must change along with it, if it must. */
interface Edit {
  named: NamedGraph;
  follow?(step: NamedStep): NamedStep;
}

/** Merging one node into another tries every pair of nodes, so it is done only in graphs of fewer nodes than this. */
export const MERGE_BELOW = 16;

export function* smallerEdits(editable: EditableCase, start: Start): Generator<EditableCase> {
  const { graph, steps } = editable;
  for (let i = steps.length - 2; i >= 0; i--) yield { graph, steps: steps.toSpliced(i, 1) };

  // Most of a large graph is context, so first try to keep only what lies below a dominator of the first step.
  const above = (name?: Name): Name | undefined => (name === undefined ? undefined : graph.nodes.get(name)?.dom);
  for (let root = above(steps[0]?.node); root !== undefined && root !== graph.root; root = above(root)) {
    yield { graph: refitDominators({ ...graph, root }, graph, start), steps };
  }

  const acyclic = isAcyclic(graph);
  for (const { named, follow } of smallerGraphs(graph)) {
    if (acyclic && !isAcyclic(named)) continue;
    yield { graph: refitDominators(named, graph, start), steps: follow ? steps.map(follow) : steps };
  }
  for (const [i, step] of steps.entries()) {
    if (step.op === "rewrite") for (const simpler of simplerRules(step)) yield { graph, steps: steps.with(i, simpler) };
  }
  for (const { graph: named, steps: wider } of widerRules(editable)) {
    if (!acyclic || isAcyclic(named)) yield { graph: refitDominators(named, graph, start), steps: wider };
  }
  for (const tighter of tighterDominators(graph, start)) yield { graph: tighter, steps };
}

/**
 * In turn: a node loses all its arguments, is replaced by one of them, loses one, gives them all to its parents, or is
 * merged into another node.
 */
function* smallerGraphs(named: NamedGraph): Generator<Edit> {
  const names = reachable(named);
  const inner = names.flatMap((name) => {
    const node = named.nodes.get(name);
    return node && node.args.length > 0 ? [{ name, node }] : [];
  });
  const withArgs = (name: Name, node: NamedNode, args: readonly Name[]): Edit => ({
    named: { ...named, nodes: new Map(named.nodes).set(name, { ...node, args }) },
  });

  for (const { name, node } of inner) if (node.args.length > 1) yield withArgs(name, node, []);
  for (const { name, node } of inner) {
    for (const child of new Set(node.args)) if (child !== name) yield redirect(named, name, child);
  }
  for (const { name, node } of inner) {
    for (const i of node.args.keys()) {
      // A rule that matched the node loses that argument too.
      const trimmed = (place: Pattern): Pattern =>
        place.node === name ? { ...place, children: place.children?.toSpliced(i, 1) } : place;
      yield { ...withArgs(name, node, node.args.toSpliced(i, 1)), follow: (step) => withPatterns(step, trimmed) };
    }
  }
  if (names.length >= MERGE_BELOW) return;
  for (const { name, node } of inner) if (name !== named.root) yield* dissolve(named, name, node.args);
  for (const from of names.slice(1).reverse()) {
    for (const to of names) if (to !== from) yield redirect(named, from, to);
  }
}

/** `f (C x y)` becomes `f x y`, in the graph and in a rule that matched it. No node gets more arguments than any had. */
function* dissolve({ root, nodes }: NamedGraph, name: Name, args: readonly Name[]): Generator<Edit> {
  const live = new Set(reachable({ root, nodes }));
  const own = [...nodes].filter(([other]) => live.has(other));
  const widest = Math.max(...own.map(([, node]) => node.args.length));
  const spread = own.map(([other, node]): [Name, NamedNode] => [
    other,
    { ...node, args: node.args.flatMap((arg) => (arg === name ? args : arg)) },
  ]);
  if (args.includes(name) || spread.some(([, node]) => node.args.length > widest)) return;
  const flattened = (place: Pattern): Pattern => ({
    ...place,
    children: place.children?.flatMap((child) => (child.node === name ? (child.children ?? []) : child)),
  });
  yield { named: { root, nodes: new Map(spread) }, follow: (step) => withPatterns(step, flattened) };
}

function redirect(named: NamedGraph, from: Name, to: Name): Edit {
  const moved = (name: Name): Name => (name === from ? to : name);
  return { named: renamed(named, moved), follow: (step) => followMoves(step, moved) };
}

export function renamed(named: NamedGraph, moved: (name: Name) => Name): NamedGraph {
  const nodes = [...named.nodes].map(([name, node]): [Name, NamedNode] => [
    name,
    { ...node, args: node.args.map(moved) },
  ]);
  return { root: moved(named.root), nodes: new Map(nodes) };
}

/** Updates a step after nodes were replaced: a variable that matched a node now matches its replacement. */
export function followMoves(step: NamedStep, moved: (name: Name) => Name): NamedStep {
  if (step.op === "bubble") return step;
  return withPatterns({ ...step, rhs: renamed(step.rhs, moved) }, (place) =>
    place.variable === undefined ? place : { node: moved(place.node), variable: moved(place.variable) },
  );
}

/** The step with `change` applied to each place of its left side. A step keeps its own node. */
export function withPatterns(step: NamedStep, change: (place: Pattern) => Pattern): NamedStep {
  if (step.op === "bubble") return step;
  const changed = (place: Pattern): Pattern => {
    const own = change(place);
    return own.children ? { ...own, children: own.children.map(changed) } : own;
  };
  return { ...step, children: changed({ node: step.node, children: step.children }).children ?? [] };
}

function* simplerRules(step: Rewrite): Generator<Rewrite> {
  const acyclic = isAcyclic(step.rhs);
  for (const { named } of smallerGraphs(step.rhs)) {
    if (!acyclic || isAcyclic(named)) yield { ...step, rhs: named };
  }
  for (const { patterns, cut } of prunings(step.children)) {
    // The variables below the cut become the one variable at it.
    const rhs = leavesOf(cut).reduce((named, leaf) => redirect(named, leaf, cut.node).named, step.rhs);
    yield { ...step, children: patterns };
    yield { ...step, children: patterns, rhs };
  }
}

/**
 * Each way to move a parent of the first redex out of the graph and into the rule. So `p (f z) z` with `f x = k x` becomes
 * `f z z` with `f x y = p (k x) y`. No node gets more arguments than one of the two had.
 */
function* widerRules({ graph, steps }: EditableCase): Generator<EditableCase> {
  const [step] = steps;
  const redex = graph.nodes.get(step?.node);
  if (!redex || step.op !== "rewrite") return;
  for (const name of reachable(graph)) {
    const { label, args } = graph.nodes.get(name) as NamedNode;
    const others = args.filter((arg) => arg !== step.node);
    const isParent = name !== step.node && others.length < args.length;
    if (!isParent || redex.args.length + others.length > Math.max(redex.args.length, args.length)) continue;
    const nodes = new Map(graph.nodes).set(step.node, { ...redex, args: [...redex.args, ...others] });
    const top = { label, args: args.map((arg) => (arg === step.node ? step.rhs.root : arg)) };
    const children = [...step.children, ...others.map((node) => ({ node, variable: node }))];
    const rhs = { root: name, nodes: new Map(step.rhs.nodes).set(name, top) };
    yield {
      graph: redirect({ ...graph, nodes }, name, step.node).named,
      steps: steps.with(0, { ...step, children, rhs }),
    };
  }
}

/** Each way to turn one symbol of a pattern into a variable. */
function* prunings(patterns: readonly Pattern[]): Generator<{ patterns: readonly Pattern[]; cut: Pattern }> {
  for (const [i, pattern] of patterns.entries()) {
    if (!pattern.children) continue;
    yield { patterns: patterns.with(i, { node: pattern.node, variable: pattern.node }), cut: pattern };
    for (const { patterns: children, cut } of prunings(pattern.children)) {
      yield { patterns: patterns.with(i, { ...pattern, children }), cut };
    }
  }
}

function leavesOf(pattern: Pattern): Name[] {
  return pattern.children ? pattern.children.flatMap(leavesOf) : [pattern.variable ?? pattern.node];
}

/** Each way to move the stored dominator of one node closer to that node. */
function* tighterDominators(named: NamedGraph, start: Start): Generator<NamedGraph> {
  const { graph, names } = graphOf(named);
  const tree = new DominatorTree(graph);
  for (let n = 1; n < graph.size; n++) {
    const stored = graph.doms[n];
    for (let closer = tree.immediate[n]; closer !== stored; closer = tree.immediate[closer]) {
      graph.doms[n] = closer;
      if (startsAs(graph, start)) yield namedGraphOf(graph, names);
    }
    graph.doms[n] = stored;
  }
}

/**
 * Makes the dominators correct again after an edit. Each node climbs its old chain of stored dominators to the first
 * that still dominates it. If the result is not of the kind `start`, all nodes get their immediate dominators.
 */
export function refitDominators(edited: NamedGraph, original: NamedGraph, start: Start): NamedGraph {
  const { graph, names } = graphOf(edited);
  const tree = new DominatorTree(graph);
  const numbers = new Map(names.map((name, n) => [name, n]));
  for (let n = 1; n < graph.size; n++) {
    let dom = original.nodes.get(names[n])?.dom;
    while (dom !== undefined && !tree.dominates(numbers.get(dom) ?? n, n)) dom = original.nodes.get(dom)?.dom;
    graph.doms[n] = dom === undefined ? graph.root : (numbers.get(dom) ?? NONE);
  }
  if (!startsAs(graph, start)) for (let n = 1; n < graph.size; n++) graph.doms[n] = tree.immediate[n];
  return namedGraphOf(graph, names);
}

function isAcyclic(named: NamedGraph): boolean {
  return graphOf(named).graph.cyclicNodes().size === 0;
}
