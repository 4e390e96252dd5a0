/** Every case of one step on a small graph: each shape, each step that it allows, each start attribute. */
import type { Op, Start } from "../../model/data.js";
import { CHOICE, FlatGraph, interned } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import { type Attribute, attributes } from "../starts.js";
import { type RuleBounds, rulesAt } from "./rules.js";
import { type ShapeBounds, shapes } from "./shapes.js";

/** One step on one graph, to be tried from each of many start attributes. `graph.doms` is the caller's to fill. */
export interface Family {
  graph: FlatGraph;
  step: FlatStep;
  starts: readonly Attribute[];
}

const BATCH = 4096;

/**
 * Each graph once, smallest first. Its nodes are distinct constructors, named by a letter and their arity. `wants` is
 * asked about each in turn, before it is built.
 */
export function* graphs(bounds: ShapeBounds & { nodes: number }, wants = (): boolean => true): Generator<FlatGraph> {
  const labels = [..."ABCDEFGHIJKL"].map((letter) =>
    Array.from({ length: bounds.arity + 1 }, (_, k) => interned(letter + k)),
  );
  for (let size = 1; size <= bounds.nodes; size++) {
    for (const shape of shapes(size, bounds)) {
      if (!wants()) continue;
      const shapeLabels = shape.map((args, n) => labels[n][args.length]);
      yield FlatGraph.of(shapeLabels, shape);
    }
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

/** Each node that is on no cycle is relabelled in turn: as a choice, if it can be one, and as an operation. */
export function* families(
  shape: FlatGraph,
  starts: readonly Attribute[],
  ops: readonly Op[],
  bounds: RuleBounds,
): Generator<Family> {
  for (let n = 0; n < shape.size; n++) {
    if (shape.cyclicNodes().has(n)) continue;
    if (ops.includes("bubble") && n !== shape.root && shape.arity(n) === 2) {
      yield { graph: relabelled(shape, n, CHOICE), step: { op: "bubble", at: positionOf(shape, n) }, starts };
    }
    if (ops.includes("rewrite")) {
      const graph = relabelled(shape, n, interned(`f${shape.arity(n)}`));
      const at = positionOf(shape, n);
      for (const rule of rulesAt(graph, n, bounds)) yield { graph, step: { op: "rewrite", at, rule }, starts };
    }
  }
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
