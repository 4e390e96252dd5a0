/** One program under each way of handling choices, counted in steps and nodes. */
import { evaluate } from "../../curry/evaluation/fair-search.js";
import type { Program } from "../../curry/lowering/program.js";
import { Backtracking } from "../../curry/reference/backtracking.js";
import { PullTabbing } from "../../curry/reference/pull-tabbing.js";
import { DominatorTree } from "../../model/dominance.js";
import { type Algorithm, HeapEngine } from "../../model/engines/engine.js";
import type { Heap } from "../../model/engines/heap.js";
import { MeteredHeap } from "../../model/engines/metered.js";
import { Repaired } from "../../model/engines/repaired.js";
import type { FlatGraph, NodeId } from "../../model/graph.js";
import { applyStep, type Outcome } from "../../model/step.js";
import { measureStep, type Precision } from "../../properties/precision.js";
import type { YieldTimer } from "../../runner/jobs/yield-timer.js";

export const TECHNIQUES = ["bubbling", "copying", "pull-tabbing", "backtracking"] as const;

type Technique = (typeof TECHNIQUES)[number];

export interface Cost {
  steps: number;
  /** Nodes made by steps. The goal's own do not count. */
  nodes: number;
  values: Set<string>;
}

interface Limit {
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

/** The precision of a run, with that of the destinations alone. */
export interface RunPrecision extends Precision {
  bubbles: number;
  immediateDestinations: number;
}

function observe(precision: RunPrecision, outcome: Outcome, after: FlatGraph): void {
  const { before, graph, step, site, replaced } = outcome;
  for (let n = 1; n < graph.size; n++) graph.doms[n] = after.doms[n];
  measureStep(precision, outcome);
  if (step.op !== "bubble") return;
  precision.bubbles++;
  precision.immediateDestinations += Number(replaced === new DominatorTree(before).immediate[site]);
}

interface Instruments {
  heap?: MeteredHeap;
  precision?: RunPrecision;
  /** For bubbling. By default it is `repaired`. */
  algorithm?: Algorithm;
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
  const { heap = new MeteredHeap(), precision, algorithm = new Repaired() } = instruments;
  const engine = new HeapEngine(technique === "copying" ? new Copying() : algorithm, heap);
  const events = evaluate(program, technique === "copying");
  let state: FlatGraph | undefined;
  for (let next = events.next(); !next.done; next = events.next(state)) {
    const event = next.value;
    if (event.is === "stuck") throw new Error(event.reason);
    if (event.is === "load") state = engine.load(event.graph).state();
    if (event.is === "step") {
      const outcome = precision && state && applyStep(state, event.step);
      state = engine.step(event.step).state();
      if (outcome) observe(precision, outcome, state);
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
