/** One program under each way of handling choices, counted in steps and nodes. */
import { evaluate } from "../../curry/evaluation/fair-search.js";
import type { Program } from "../../curry/lowering/program.js";
import { Backtracking } from "../../curry/reference/backtracking.js";
import { PullTabbing } from "../../curry/reference/pull-tabbing.js";
import { DominatorTree } from "../../model/dominance.js";
import { HeapEngine } from "../../model/engines/engine.js";
import type { Heap } from "../../model/engines/heap.js";
import { MeteredHeap } from "../../model/engines/metered.js";
import { Repaired } from "../../model/engines/repaired.js";
import type { FlatGraph, NodeId } from "../../model/graph.js";
import { applyStep, type FlatStep } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import type { YieldTimer } from "../../runner/jobs/yield-timer.js";

export const TECHNIQUES = ["bubbling", "copying", "pull-tabbing", "backtracking"] as const;

export type Technique = (typeof TECHNIQUES)[number];

export interface Cost {
  steps: number;
  /** Nodes made by steps. The goal's own do not count. */
  nodes: number;
  values: Set<string>;
}

export interface Limit {
  steps: number;
  values: number;
}

/** Copying is bubbling whose destination is always the root. */
class Copying extends Repaired {
  override bubble(heap: Heap, c: NodeId): void {
    heap.setDominator(c, heap.root);
    heap.commit();
    super.bubble(heap, c);
  }
}

/** How close the stored dominators stay to the immediate ones, over the states of a run. */
export class Precision {
  nodes = 0;
  immediate = 0;
  bubbles = 0;
  immediateDestinations = 0;
  clones = 0;
  /** The clones that the same steps would have made, had each gone to the immediate dominator. */
  leastClones = 0;

  observe(state: FlatGraph, step: FlatStep): void {
    const graph = state.copy();
    const { immediate } = new DominatorTree(graph);
    this.nodes += graph.size - 1;
    for (let n = 1; n < graph.size; n++) if (graph.doms[n] === immediate[n]) this.immediate++;
    if (step.op !== "bubble") return;
    const c = nodeAt(graph, step.at);
    const clones = (): number => 2 * (applyStep(graph, step).region.length - 1);
    this.bubbles++;
    this.immediateDestinations += Number(graph.doms[c] === immediate[c]);
    this.clones += clones();
    graph.doms[c] = immediate[c];
    this.leastClones += clones();
  }
}

export interface Instruments {
  heap?: MeteredHeap;
  precision?: Precision;
}

export async function costOf(
  technique: Technique,
  program: Program,
  limit: Limit,
  yieldTimer: YieldTimer,
  instruments: Instruments = {},
): Promise<Cost> {
  const cost: Cost = { steps: 0, nodes: 0, values: new Set() };
  const run =
    technique === "bubbling" || technique === "copying"
      ? onHeap(technique, program, cost, instruments)
      : onCells(technique, program, cost);
  for (const value of run) {
    if (yieldTimer.due) await yieldTimer.pause();
    if (value !== undefined) cost.values.add(value);
    if (cost.steps >= limit.steps || cost.values.size >= limit.values) break;
  }
  return cost;
}

function* onHeap(
  technique: Technique,
  program: Program,
  cost: Cost,
  instruments: Instruments,
): Generator<string | undefined> {
  const { heap = new MeteredHeap(), precision } = instruments;
  const engine = new HeapEngine(technique === "copying" ? new Copying() : new Repaired(), heap);
  const events = evaluate(program, technique === "copying");
  let state: FlatGraph | undefined;
  for (let next = events.next(); !next.done; next = events.next(state)) {
    const event = next.value;
    if (event.is === "stuck") throw new Error(event.reason);
    if (event.is === "load") state = engine.load(event.graph).state();
    if (event.is === "step") {
      if (state) precision?.observe(state, event.step);
      state = engine.step(event.step).state();
      heap.touched.clear();
      cost.steps++;
      cost.nodes = heap.written.labels;
    }
    yield event.is === "value" ? event.value : undefined;
  }
}

function* onCells(technique: Technique, program: Program, cost: Cost): Generator<string | undefined> {
  const evaluator = technique === "backtracking" ? new Backtracking(program) : new PullTabbing(program);
  const update = (): void => {
    cost.steps = evaluator.steps;
    cost.nodes = evaluator.cells.made - program.start.size;
  };
  for (const value of evaluator.run()) {
    update();
    yield value;
  }
  update();
}
