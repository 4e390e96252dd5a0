/** The random generators as fast-check arbitraries, for users of the library. They shrink by shrinking/edits.ts. */
import * as fc from "fast-check";
import { Arbitrary, type Random, Value } from "fast-check";
import type { Case, Graph, Step } from "../../model/formats/data.js";
import { toData, toFlat } from "../../model/formats/graphs.js";
import { toFlatStep, toStepData } from "../../model/formats/steps.js";
import { applyStep, type FlatStep, OPS, type Op } from "../../model/step.js";
import { livePart } from "../../model/walk.js";
import { InputError } from "../../support/errors.js";
import { editableCaseOf } from "../shrinking/editable-case.js";
import { smallerEdits } from "../shrinking/edits.js";
import { CaseInterpreter } from "../shrinking/interpreter.js";
import { DEFAULT_GRAPH_OPTIONS, type GraphOptions, randomGraph } from "./graphs.js";
import { graphWithStep, SHORT_RUN_STEPS } from "./runs.js";
import { RandomSource } from "./source.js";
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

class Generated<T> extends Arbitrary<T> {
  constructor(
    private readonly make: (random: RandomSource) => T,
    private readonly smaller: (value: T) => Generator<T>,
  ) {
    super();
  }

  generate(random: Random): Value<T> {
    return new Value(this.make(new RandomSource(random)), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(value: T): fc.Stream<Value<T>> {
    // Version 4 of fast-check takes its own `Stream` here. Version 5 has none, and takes the iterators of Node 22.
    const { Stream } = { ...fc };
    const all = Stream ? new Stream(this.smaller(value)) : (this.smaller(value) as unknown as fc.Stream<T>);
    return all.map((smaller) => new Value(smaller, undefined));
  }
}

/** States: graphs with a correct dominator on each node. */
export function graphArbitrary(options: ArbitraryOptions = {}): Arbitrary<Graph> {
  const complete = withDefaults(options, 1);
  return new Generated(
    (random) => toData(randomGraph(random, complete)),
    function* (graph) {
      for (const smaller of smallerCases({ graph, steps: [] }, complete)) yield smaller.graph;
    },
  );
}

/** States with one valid step each. */
export function caseArbitrary(options: ArbitraryOptions = {}): Arbitrary<Case> {
  const complete = withDefaults(options, 3);
  return new Generated(
    (random) => {
      const graph = graphWithStep(random, complete);
      const step = randomStep(random, graph, complete) as FlatStep;
      return { graph: toData(graph), steps: [toStepData(step)] };
    },
    (value) => smallerCases(value, complete),
  );
}

/** States with the seeds of up to 20 steps. */
export function scenarioArbitrary(options: ArbitraryOptions = {}): Arbitrary<Scenario> {
  const complete = withDefaults(options, 3);
  return new Generated(
    (random) => ({
      graph: toData(graphWithStep(random, complete)),
      seeds: Array.from({ length: random.between(1, SHORT_RUN_STEPS) }, () => random.between(0, 2 ** 31 - 1)),
    }),
    function* ({ graph, seeds }) {
      for (let i = seeds.length - 1; i >= 0 && seeds.length > 1; i--) yield { graph, seeds: seeds.toSpliced(i, 1) };
      for (const smaller of smallerCases({ graph, steps: [] }, complete)) yield { graph: smaller.graph, seeds };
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
  for (const editable of smallerEdits(editableCaseOf(state, outcomes), start)) {
    const interpreter = new CaseInterpreter(editable);
    const step = interpreter.next(interpreter.start);
    if (step || steps.length === 0) yield { graph: toData(interpreter.start), steps: step ? [toStepData(step)] : [] };
  }
}
