/** "An effort independent of the size of the context": the nodes that one step touches, as graphs grow. */
import { storeImmediate } from "../../model/dominance.js";
import { algorithmOf } from "../../model/engines/builtin.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { MeteredHeap } from "../../model/engines/metered.js";
import type { Builtin } from "../../model/engines/names.js";
import { toFlatRule } from "../../model/formats/steps.js";
import { CHOICE, FlatGraph, type NodeId } from "../../model/graph.js";
import { parseRule } from "../../model/notation/read.js";
import type { FlatStep } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import type { Measurement } from "../../reports/report.js";
import type { YieldTimer } from "../../runner/jobs/yield-timer.js";
import { grouped } from "../../support/text.js";
import { MEASURED } from "./costs.js";

/** Builds a graph from the leaves up. */
class Scene {
  readonly graph = new FlatGraph();

  constructor(readonly size: number) {}

  node(label: string, ...args: NodeId[]): NodeId {
    const n = this.graph.add(label, args.length);
    for (const [i, arg] of args.entries()) this.graph.setArg(n, i, arg);
    this.graph.root = n;
    return n;
  }

  choice(): NodeId {
    return this.node(CHOICE, this.node("A"), this.node("B"));
  }

  /** `size` nodes in a chain that ends at `end`. Each also points to `shared`, if that is given. */
  chain(end: NodeId, shared?: NodeId): NodeId {
    let top = end;
    for (let i = 0; i < this.size; i++) top = shared === undefined ? this.node("S", top) : this.node(":", shared, top);
    return top;
  }
}

interface Context {
  name: string;
  /** The step is a rewrite at f by this rule, or else the bubbling of the one choice. */
  rule?: string;
  build(scene: Scene): void;
}

/** Every node stores its immediate dominator, so none of this is the price of a loose one. */
const CONTEXTS: Context[] = [
  { name: "rewrite", rule: "f (C x) = k x x", build: (s) => s.chain(s.node("f", s.node("C", s.node("A")))) },
  { name: "bubble", build: (s) => s.chain(s.node("h", s.choice())) },
  { name: "many edges into d", build: (s) => s.chain(s.node("[]"), s.node("h", s.choice())) },
  {
    // Two lists of the same items hang from the destination, which is then the immediate dominator of each item.
    name: "long inverse-dominator list",
    build: (s) => {
      const items = Array.from({ length: s.size / 3 }, () => s.node("I"));
      const list = (): NodeId => items.reduce((tail, item) => s.node(":", item, tail), s.node("[]"));
      s.node("g", s.choice(), list(), list());
    },
  },
  { name: "large erased argument", rule: "f x = A", build: (s) => s.node("f", s.chain(s.node("A"))) },
];

const SIZES = [10, 100, 1000, 10_000, 100_000];

function touchedBy(engine: Builtin, { rule, build }: Context, size: number): number {
  const scene = new Scene(size);
  build(scene);
  const graph = storeImmediate(scene.graph);
  const at = positionOf(graph, graph.labels.indexOf(rule ? "f" : CHOICE));
  const step: FlatStep = rule ? { op: "rewrite", at, rule: toFlatRule(parseRule(rule)) } : { op: "bubble", at };
  const heap = new MeteredHeap();
  new HeapEngine(algorithmOf(engine), heap).load(graph).step(step);
  return heap.touched.size;
}

export async function measureLocality(yieldTimer: YieldTimer): Promise<Measurement> {
  const rows: number[][] = [];
  for (const size of SIZES) {
    await yieldTimer.pause();
    rows.push([size, ...MEASURED.flatMap((engine) => CONTEXTS.map((context) => touchedBy(engine, context, size)))]);
  }
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const columnsOf = (i: number): number[] => MEASURED.map((_, engine) => 1 + engine * CONTEXTS.length + i);
  const grows = (i: number): boolean => columnsOf(i).some((column) => last[column] > first[column]);
  const constant = CONTEXTS.flatMap(({ name }, i) =>
    grows(i)
      ? []
      : [`${[...new Set(columnsOf(i).map((column) => last[column]))].join(" or ")} nodes for a plain ${name}`],
  );
  const growing = CONTEXTS.filter((_, i) => grows(i)).map(({ name }) => name);
  return {
    id: "locality",
    title: "Locality",
    paper: "the effort of a step is independent of the size of its context",
    finding: `${constant.join(" and ")}, in contexts of up to ${grouped(last[0])}; more with: ${growing.join(", ") || "nothing"}`,
    ours:
      "the cost of the edges into d and of an erased argument comes from our heap, which redirects edges and frees at once. " +
      "An engine that overwrites in place and has a tracing collector pays neither in the step. The inverse-dominator list is the algorithm's own",
    method:
      "Distinct nodes that one step of repaired, or of tight, makes, links, unlinks or meets in a list, once its redex or choice has been found. " +
      "Every stored dominator is the immediate one.",
    columns: ["context", ...CONTEXTS.map(({ name }) => name), ...CONTEXTS.map(({ name }) => `tight: ${name}`)],
    rows,
    plot: { style: "lines", series: CONTEXTS.map((_, i) => i + 1), unit: "nodes touched" },
  };
}
