/** The ways to make a sketch smaller, the boldest first. Every result is a valid state with fewer or simpler parts. */
import type { Start } from "../../model/data.js";
import { DominatorTree } from "../../model/dominance.js";
import { NONE } from "../../model/graph.js";
import { startsAs } from "../starts.js";
import {
  type Drawing,
  drawingOf,
  graphOf,
  type Move,
  type Name,
  type Pattern,
  type Rewrite,
  reachable,
  type Sketch,
  type Sketched,
} from "./editable-case.js";

/** An edited drawing. If all the edges into one node now lead to another, `moved` says which. */
interface Edit {
  drawing: Drawing;
  moved?: readonly [from: Name, to: Name];
}

/** Merging tries every pair of nodes, so it waits until the graph is small. */
const MERGE_BELOW = 16;

export function* smallerSketches(sketch: Sketch, start: Start): Generator<Sketch> {
  const { graph, moves } = sketch;
  for (let i = moves.length - 2; i >= 0; i--) yield { graph, moves: moves.toSpliced(i, 1) };

  // Most of a large graph is context, so first try to keep only what lies below a dominator of the first step.
  const above = (name?: Name): Name | undefined => (name === undefined ? undefined : graph.nodes.get(name)?.dom);
  for (let root = above(moves[0]?.node); root !== undefined && root !== graph.root; root = above(root)) {
    yield { graph: refit({ ...graph, root }, graph, start), moves };
  }

  const acyclic = isAcyclic(graph);
  for (const { drawing, moved } of smallerDrawings(graph)) {
    if (acyclic && !isAcyclic(drawing)) continue;
    const followed = moved ? moves.map((move) => follow(move, moved)) : moves;
    yield { graph: refit(drawing, graph, start), moves: followed };
  }
  for (const [i, move] of moves.entries()) {
    if (move.op === "rewrite") for (const simpler of simplerRules(move)) yield { graph, moves: moves.with(i, simpler) };
  }
  for (const tighter of tighterDominators(graph, start)) yield { graph: tighter, moves };
}

function* smallerDrawings(drawing: Drawing): Generator<Edit> {
  const names = reachable(drawing);
  const inner = names.flatMap((name) => {
    const node = drawing.nodes.get(name);
    return node && node.args.length > 0 ? [{ name, node }] : [];
  });
  const withArgs = (name: Name, node: Sketched, args: readonly Name[]): Edit => ({
    drawing: { ...drawing, nodes: new Map(drawing.nodes).set(name, { ...node, args }) },
  });

  for (const { name, node } of inner) if (node.args.length > 1) yield withArgs(name, node, []);
  for (const { name, node } of inner) {
    for (const child of new Set(node.args)) if (child !== name) yield redirect(drawing, name, child);
  }
  for (const { name, node } of inner) {
    for (let i = 0; i < node.args.length; i++) yield withArgs(name, node, node.args.toSpliced(i, 1));
  }
  if (names.length >= MERGE_BELOW) return;
  for (const from of names.slice(1).reverse()) {
    for (const to of names) if (to !== from) yield redirect(drawing, from, to);
  }
}

function redirect(drawing: Drawing, from: Name, to: Name): Edit {
  const moved = (name: Name): Name => (name === from ? to : name);
  const nodes = [...drawing.nodes].map(([name, node]): [Name, Sketched] => [
    name,
    { ...node, args: node.args.map(moved) },
  ]);
  return { drawing: { root: moved(drawing.root), nodes: new Map(nodes) }, moved: [from, to] };
}

/** A variable that matched a node follows it to its replacement. */
function follow(move: Move, [from, to]: readonly [Name, Name]): Move {
  if (move.op === "bubble") return move;
  const followed = (pattern: Pattern): Pattern =>
    pattern.children
      ? { ...pattern, children: pattern.children.map(followed) }
      : { ...pattern, node: pattern.node === from ? to : pattern.node };
  return { ...move, children: move.children.map(followed), rhs: redirect(move.rhs, from, to).drawing };
}

function* simplerRules(move: Rewrite): Generator<Rewrite> {
  const acyclic = isAcyclic(move.rhs);
  for (const { drawing } of smallerDrawings(move.rhs)) {
    if (!acyclic || isAcyclic(drawing)) yield { ...move, rhs: drawing };
  }
  for (const { patterns, cut } of prunings(move.children)) {
    // The variables below the cut become the one variable at it.
    const rhs = leavesOf(cut).reduce((drawing, leaf) => redirect(drawing, leaf, cut.node).drawing, move.rhs);
    yield { ...move, children: patterns };
    yield { ...move, children: patterns, rhs };
  }
}

/** Each way to turn one symbol of a pattern into a variable. */
function* prunings(patterns: readonly Pattern[]): Generator<{ patterns: readonly Pattern[]; cut: Pattern }> {
  for (const [i, pattern] of patterns.entries()) {
    if (!pattern.children) continue;
    yield { patterns: patterns.with(i, { ...pattern, children: undefined }), cut: pattern };
    for (const { patterns: children, cut } of prunings(pattern.children)) {
      yield { patterns: patterns.with(i, { ...pattern, children }), cut };
    }
  }
}

function leavesOf(pattern: Pattern): Name[] {
  return pattern.children ? pattern.children.flatMap(leavesOf) : [pattern.node];
}

function* tighterDominators(drawing: Drawing, start: Start): Generator<Drawing> {
  const { graph, names } = graphOf(drawing);
  const tree = new DominatorTree(graph);
  for (let n = 1; n < graph.size; n++) {
    const stored = graph.doms[n];
    for (let closer = tree.immediate[n]; closer !== stored; closer = tree.immediate[closer]) {
      graph.doms[n] = closer;
      if (startsAs(graph, start)) yield drawingOf(graph, names);
    }
    graph.doms[n] = stored;
  }
}

/** Makes the dominators correct again after an edit, keeping each as near to what it was as can be. */
function refit(edited: Drawing, original: Drawing, start: Start): Drawing {
  const { graph, names } = graphOf(edited);
  const tree = new DominatorTree(graph);
  const numbers = new Map(names.map((name, n) => [name, n]));
  for (let n = 1; n < graph.size; n++) {
    let dom = original.nodes.get(names[n])?.dom;
    while (dom !== undefined && !tree.dominates(numbers.get(dom) ?? n, n)) dom = original.nodes.get(dom)?.dom;
    graph.doms[n] = dom === undefined ? graph.root : (numbers.get(dom) ?? NONE);
  }
  if (!startsAs(graph, start)) for (let n = 1; n < graph.size; n++) graph.doms[n] = tree.immediate[n];
  return drawingOf(graph, names);
}

function isAcyclic(drawing: Drawing): boolean {
  return graphOf(drawing).graph.cyclicNodes().size === 0;
}
