import type { FlatGraph, GraphView } from "../../model/graph.js";
import { applyStep, type FlatStep, type Outcome } from "../../model/step.js";
import { randomGraph } from "../random/graphs.js";
import { type CaseSpace, type Run, randomSettings } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import { randomStep, sitesOf } from "../random/steps.js";
import { longRun } from "./long-runs.js";
import { Compartment } from "./loop.js";
import type { Vocabulary } from "./vocabulary.js";

/** The most nodes in a state of `endlessRun`. */
export const RANDOM_COMPARTMENT_NODES = 20;

/** Random steps without end. `bubbling` is the probability of drawing a bubbling step. */
export function endlessRun(random: RandomSource, space: CaseSpace, bubbling: number): Run {
  return longRun(
    random,
    { ...space, limits: { ...space.limits, nodes: RANDOM_COMPARTMENT_NODES } },
    { least: 5, most: 9, bubbling, rhsSymbols: 5, spared: 0 },
    Number.POSITIVE_INFINITY,
  );
}

/** A few bubbling steps in a row. An endless run seldom takes two, since it must keep its size. */
export function bubblingRun(random: RandomSource, space: CaseSpace): Run {
  const settings = { ...randomSettings(random, space), ops: ["bubble"] as const, maxArity: 2, bubblesUpTo: 30 };
  let graph: FlatGraph;
  do graph = randomGraph(random, settings, random.between(6, 8));
  while (sitesOf("bubble", graph, settings).length < 2);
  return { graph, choose: (state, last) => randomStep(random, state, settings, last) };
}

/** A compartment with a small random graph, which takes the next step of its run whenever it is asked to. */
export class RandomCompartment {
  readonly compartment: Compartment;
  private last: Outcome | undefined;

  constructor(
    private readonly run: Run,
    private readonly vocabulary: Vocabulary,
  ) {
    this.compartment = new Compartment(run.graph);
  }

  /** The next step, with its position in the heap. Undefined if the compartment allows no more steps. */
  step(heap: GraphView): FlatStep | undefined {
    const state = this.compartment.stateIn(heap);
    const step = this.run.choose(state, this.last);
    this.last = step && applyStep(state, step);
    return step && this.vocabulary.step(this.compartment.placed(step));
  }
}
