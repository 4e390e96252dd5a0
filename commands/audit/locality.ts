/** "An effort independent of the size of the context": the nodes that one step of `paper` touches, as graphs grow. */
import { storeImmediate } from "../../model/dominance.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { MeteredHeap } from "../../model/engines/metered.js";
import { Paper } from "../../model/engines/paper.js";
import { plural } from "../../model/errors.js";
import { CHOICE, FlatGraph, type NodeId } from "../../model/graph.js";
import { parseRule } from "../../model/notation/read.js";
import { toFlatRule } from "../../model/rule.js";
import type { FlatStep } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import type { Claim, Measurement } from "../../reports/report.js";
import type { YieldTimer } from "../../runner/jobs/yield-timer.js";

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

interface Family {
  name: string;
  /** The step is a rewrite at f by this rule, or else the bubbling of the one choice. */
  rule?: string;
  build(scene: Scene): void;
}

/** Every node stores its immediate dominator, so none of this is the price of a loose one. */
const FAMILIES: Family[] = [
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

function touchedBy({ rule, build }: Family, size: number): number {
  const scene = new Scene(size);
  build(scene);
  const graph = storeImmediate(scene.graph);
  const at = positionOf(graph, graph.labels.indexOf(rule ? "f" : CHOICE));
  const step: FlatStep = rule ? { op: "rewrite", at, rule: toFlatRule(parseRule(rule)) } : { op: "bubble", at };
  const heap = new MeteredHeap();
  new HeapEngine(new Paper(), heap).load(graph).step(step);
  return heap.touched.size;
}

export async function measureLocality(yieldTimer: YieldTimer): Promise<{ claim: Claim; measurement: Measurement }> {
  const rows: number[][] = [];
  for (const size of SIZES) {
    await yieldTimer.pause();
    rows.push([size, ...FAMILIES.map((family) => touchedBy(family, size))]);
  }
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const namesWhere = (grows: boolean): string[] =>
    FAMILIES.filter((_, i) => last[i + 1] > first[i + 1] === grows).map((f) => f.name);
  const growing = namesWhere(true);
  const finding = `constant for: ${namesWhere(false).join(", ") || "none"}; grows with the graph for: ${growing.join(", ") || "none"}`;
  const [id, title] = ["locality", "A step's effort is independent of its context"];
  const bounds = `${FAMILIES.length} families of graphs, with contexts of ${first[0]} to ${plural(last[0], "node")}`;
  return {
    claim: {
      id,
      title,
      verdict: growing.length > 0 ? "refuted" : "holds",
      bounds,
      engine: "paper",
      method: "measurement",
      detail: finding,
    },
    measurement: {
      id,
      title: "Locality",
      method:
        "Distinct nodes that one step of paper makes, links, unlinks or meets in a list, once its redex or choice has been found. Every stored dominator is the immediate one. " +
        "An engine that overwrites d in place avoids the cost of the edges into it, and one with a tracing collector defers the cost of erasing.",
      finding,
      columns: ["context", ...FAMILIES.map((family) => family.name)],
      rows,
      plot: { style: "lines", series: FAMILIES.map((_, i) => i + 1), unit: "nodes touched" },
    },
  };
}
