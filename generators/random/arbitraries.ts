/**
 * The random generators as fast-check arbitraries, for users of the library and for the gate's short runs. Under bias a
 * graph is more often tiny, or as large as it may be. They shrink by shrinking/edits.ts.
 */
import * as fc from "fast-check";
import type { Case, Graph, Step } from "../../model/formats/data.js";
import { toData, toFlat } from "../../model/formats/graphs.js";
import { toFlatStep, toStepData } from "../../model/formats/steps.js";
import { applyStep, type FlatStep, OPS, type Op } from "../../model/step.js";
import { livePart } from "../../model/walk.js";
import { InputError } from "../../support/errors.js";
import { Edited } from "../fast-check.js";
import { editableCaseOf, withShortestPositions } from "../shrinking/editable-case.js";
import { smallerEdits } from "../shrinking/edits.js";
import { CaseInterpreter } from "../shrinking/interpreter.js";
import { DEFAULT_GRAPH_OPTIONS, type GraphOptions, randomGraph } from "./graphs.js";
import { graphWithStep, SHORT_RUN_STEPS } from "./runs.js";
import { RandomSource, seedArbitrary } from "./source.js";
import { randomStep } from "./steps.js";

export interface ArbitraryOptions extends Partial<Omit<GraphOptions, "backEdges">> {
  only?: Op;
}

/**
 * A run of steps for one live engine. What a step can be depends on the dominators that the engine chose at the
 * steps before, so a scenario holds seeds, and `drawStep` turns each into a step when its state is known.
 */
export interface Scenario {
  graph: Graph;
  seeds: number[];
}

/** States: graphs with a correct dominator on each node. */
export function graphArbitrary(options: ArbitraryOptions = {}): fc.Arbitrary<Graph> {
  return statesBy(randomGraph, withDefaults(options, 1));
}

/** States with one valid step each. */
export function caseArbitrary(options: ArbitraryOptions = {}): fc.Arbitrary<Case> {
  const complete = withDefaults(options, 3);
  return new Edited<Case>(
    (source, biasFactor) => {
      const random = new RandomSource(source, biasFactor);
      const graph = graphWithStep(random, complete);
      const step = randomStep(random, graph, complete) as FlatStep;
      return { graph: toData(graph), steps: [toStepData(step)] };
    },
    (value) => smallerCases(value, complete),
  );
}

/** States with the seeds of up to 20 steps. */
export function scenarioArbitrary(options: ArbitraryOptions = {}): fc.Arbitrary<Scenario> {
  return scenariosWith(withDefaults(options, 3));
}

export function scenariosWith(options: CompleteOptions): fc.Arbitrary<Scenario> {
  return fc.tuple(SEEDS, statesBy(graphWithStep, options)).map(([seeds, graph]) => ({ graph, seeds }));
}

/** A run has its first steps in common with a shorter one, so bias towards short runs would only test less. */
const SEEDS = fc.noBias(fc.array(seedArbitrary, { minLength: 1, maxLength: SHORT_RUN_STEPS, size: "max" }));

function statesBy(make: typeof graphWithStep, options: CompleteOptions): fc.Arbitrary<Graph> {
  return new Edited(
    (source, biasFactor) => toData(make(new RandomSource(source, biasFactor), options)),
    function* (graph) {
      for (const smaller of smallerCases({ graph, steps: [] }, options)) yield smaller.graph;
    },
  );
}

/** The step that `seed` stands for in `state`, or undefined if the state has no step left. */
export function drawStep(state: Graph, seed: number, options: ArbitraryOptions = {}): Step | undefined {
  const step = randomStep(RandomSource.seeded(seed), livePart(toFlat(state)).graph, withDefaults(options, 1));
  return step && toStepData(step);
}

type CompleteOptions = GraphOptions & { ops: readonly Op[] };

function withDefaults(options: ArbitraryOptions, leastNodes: number): CompleteOptions {
  const { maxNodes, maxArity, cyclic, start } = DEFAULT_GRAPH_OPTIONS;
  const complete = {
    maxNodes: options.maxNodes ?? maxNodes,
    maxArity: options.maxArity ?? maxArity,
    cyclic: options.cyclic ?? cyclic,
    start: options.start ?? start,
    ops: options.only ? [options.only] : OPS,
  };
  if (!(complete.maxNodes >= leastNodes)) throw new InputError(`maxNodes must be at least ${leastNodes}`);
  if (!(complete.maxArity >= 2)) throw new InputError("maxArity must be at least 2");
  return complete;
}

function* smallerCases({ graph, steps }: Case, { start }: CompleteOptions): Generator<Case> {
  const state = livePart(toFlat(graph)).graph;
  const outcomes = steps.map((step) => applyStep(state, toFlatStep(step)));
  for (const editable of smallerEdits(withShortestPositions(editableCaseOf(state, outcomes)), start)) {
    const interpreter = new CaseInterpreter(editable);
    const step = interpreter.next(interpreter.start);
    if (step || steps.length === 0) yield { graph: toData(interpreter.start), steps: step ? [toStepData(step)] : [] };
  }
}
