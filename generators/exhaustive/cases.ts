/**
 * Every case of one step on a small graph. A case has three parts, which are enumerated in turn: a shape (`graphs`), a
 * step that the shape allows (`families`), and the dominators that its nodes store at the start (`startBatches`).
 */
import type { Start } from "../../model/dominance.js";
import { CHOICE, FlatGraph, type NodeId } from "../../model/graph.js";
import type { FlatStep, Op } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import { withArity } from "../labels.js";
import { type Attribute, attributes } from "../starts.js";
import { type RuleBounds, rulesAt } from "./rules.js";
import { type ShapeBounds, shapes } from "./shapes.js";

/**
 * One step on one graph, to be tried from each of many start attributes. The graph stores no dominators until the
 * caller gives it one of `starts` with `setAttribute`.
 */
export interface Family {
  graph: FlatGraph;
  step: FlatStep;
  starts: readonly Attribute[];
}

const BATCH = 4096;

/**
 * Each graph once, smallest first. Its nodes are distinct constructors: `A2`, `B0` and so on. `wants` is called once
 * for each graph, and if it says no, that graph is skipped without being built.
 */
export function* graphs(bounds: ShapeBounds & { nodes: number }, wants?: () => boolean): Generator<FlatGraph> {
  for (let size = 1; size <= bounds.nodes; size++) yield* graphsOfSize(size, bounds, wants);
}

export function* graphsOfSize(size: number, bounds: ShapeBounds, wants = (): boolean => true): Generator<FlatGraph> {
  for (const shape of shapes(size, bounds)) {
    if (!wants()) continue;
    const labels = shape.map((args, n) => withArity("ABCDEFGHIJKL"[n], args.length));
    yield FlatGraph.of(labels, shape);
  }
}

/** The start attributes of a graph, in batches, since there may be millions. */
export function* startBatches(graph: FlatGraph, start: Start): Generator<Attribute[]> {
  let batch: Attribute[] = [];
  for (const attribute of attributes(graph, start)) {
    if (batch.push(attribute) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/**
 * Every step on a shape. Each node in turn is made a choice and bubbled, if it can be, and is made an operation and
 * rewritten by every rule.
 */
export function* families(
  shape: FlatGraph,
  starts: readonly Attribute[],
  ops: readonly Op[],
  bounds: RuleBounds & { onCycles?: boolean },
): Generator<Family> {
  for (let n = 0; n < shape.size; n++) {
    if (!bounds.onCycles && shape.cyclicNodes().has(n)) continue;
    if (ops.includes("bubble") && n !== shape.root && shape.arity(n) === 2 && !shape.args(n).includes(n)) {
      yield { graph: relabelled(shape, n, CHOICE), step: { op: "bubble", at: positionOf(shape, n) }, starts };
    }
    if (ops.includes("rewrite")) yield* rewrites(asOperation(shape, n), n, starts, bounds);
  }
}

/**
 * Every rewrite whose left side matches a choice, at its root (`x ? y = x`) or further down (`f1 (x ? y) = x`). Each
 * binary node of the shape is that choice in turn.
 */
export function* choiceRuleFamilies(
  shape: FlatGraph,
  starts: readonly Attribute[],
  bounds: RuleBounds,
): Generator<Family> {
  for (const choice of shape.nodes().filter((n) => shape.arity(n) === 2)) {
    for (const f of shape.nodes()) {
      for (const family of rewrites(relabelled(asOperation(shape, f), choice, CHOICE), f, starts, bounds)) {
        if (family.step.op === "rewrite" && family.step.rule.lhs.some(({ label }) => label === CHOICE)) yield family;
      }
    }
  }
}

function* rewrites(graph: FlatGraph, f: NodeId, starts: readonly Attribute[], bounds: RuleBounds): Generator<Family> {
  const at = positionOf(graph, f);
  for (const rule of rulesAt(graph, f, bounds)) yield { graph, step: { op: "rewrite", at, rule }, starts };
}

function asOperation(shape: FlatGraph, n: NodeId): FlatGraph {
  return relabelled(shape, n, withArity("f", shape.arity(n)));
}

export function setAttribute(graph: FlatGraph, attribute: Attribute): FlatGraph {
  for (let n = 0; n < graph.size; n++) graph.doms[n] = attribute[n];
  return graph;
}

function relabelled(shape: FlatGraph, n: number, label: string): FlatGraph {
  const graph = shape.copy();
  graph.labels[n] = label;
  return graph;
}
