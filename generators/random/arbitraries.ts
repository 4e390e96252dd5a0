/** The random generators as fast-check arbitraries, with the shrinking of edits.ts. */
import { Arbitrary, type Random, Stream, Value } from "fast-check";
import { toData, toFlat } from "../../model/convert.js";
import { type Case, type Graph, OPS, type Op, type Step } from "../../model/data.js";
import { storeImmediate } from "../../model/dominance.js";
import { InputError } from "../../model/errors.js";
import { CHOICE, type FlatGraph } from "../../model/graph.js";
import { applyStep, type FlatStep, toFlatStep, toStepData } from "../../model/step.js";
import { livePart } from "../../model/walk.js";
import { sketchOf } from "../shrinking/editable-case.js";
import { smallerSketches } from "../shrinking/edits.js";
import { Performance } from "../shrinking/interpreter.js";
import { DEFAULT_GRAPH_OPTIONS, type GraphOptions, randomGraph } from "./graphs.js";
import { Dice } from "./source.js";
import { randomStep } from "./steps.js";

export interface ArbitraryOptions extends Partial<GraphOptions> {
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

const MAX_STEPS = 20;

class Generated<T> extends Arbitrary<T> {
  constructor(
    private readonly make: (dice: Dice) => T,
    private readonly smaller: (value: T) => Generator<T>,
  ) {
    super();
  }

  generate(random: Random): Value<T> {
    return new Value(this.make(new Dice(random)), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(value: T): Stream<Value<T>> {
    return new Stream(this.smaller(value)).map((smaller) => new Value(smaller, undefined));
  }
}

/** States: graphs with a correct dominator on each node. */
export function graphArbitrary(options: ArbitraryOptions = {}): Arbitrary<Graph> {
  const settled = settle(options, 1);
  return new Generated(
    (dice) => toData(randomGraph(dice, settled)),
    function* (graph) {
      for (const smaller of smallerCases({ graph, steps: [] }, settled)) yield smaller.graph;
    },
  );
}

/** States with one valid step each. */
export function caseArbitrary(options: ArbitraryOptions = {}): Arbitrary<Case> {
  const settled = settle(options, 3);
  return new Generated(
    (dice) => {
      const graph = graphWithStep(dice, settled);
      const step = randomStep(dice, graph, settled) as FlatStep;
      return { graph: toData(graph), steps: [toStepData(step)] };
    },
    (value) => smallerCases(value, settled),
  );
}

/** States with the seeds of up to 20 steps. */
export function scenarioArbitrary(options: ArbitraryOptions = {}): Arbitrary<Scenario> {
  const settled = settle(options, 3);
  return new Generated(
    (dice) => ({
      graph: toData(graphWithStep(dice, settled)),
      seeds: Array.from({ length: dice.between(1, MAX_STEPS) }, () => dice.between(0, 2 ** 31 - 1)),
    }),
    function* ({ graph, seeds }) {
      for (let i = seeds.length - 1; i >= 0 && seeds.length > 1; i--) yield { graph, seeds: seeds.toSpliced(i, 1) };
      for (const smaller of smallerCases({ graph, steps: [] }, settled)) yield { graph: smaller.graph, seeds };
    },
  );
}

/** The step that `seed` stands for in `state`, or undefined if the state has no step left. */
export function drawStep(state: Graph, seed: number, options: ArbitraryOptions = {}): Step | undefined {
  const step = randomStep(Dice.seeded(seed), livePart(toFlat(state)).graph, settle(options, 1));
  return step && toStepData(step);
}

type Settled = GraphOptions & { ops: readonly Op[] };

function settle(options: ArbitraryOptions, leastNodes: number): Settled {
  const { maxNodes, maxArity, cyclic, start } = DEFAULT_GRAPH_OPTIONS;
  const settled = {
    maxNodes: options.maxNodes ?? maxNodes,
    maxArity: options.maxArity ?? maxArity,
    cyclic: options.cyclic ?? cyclic,
    start: options.start ?? start,
    ops: options.only ? [options.only] : OPS,
  };
  if (!(settled.maxNodes >= leastNodes)) throw new InputError(`maxNodes must be at least ${leastNodes}`);
  if (!(settled.maxArity >= 2)) throw new InputError("maxArity must be at least 2");
  return settled;
}

/** A random state in which a step is possible: if chance gave it none, one is planted at the top. */
function graphWithStep(dice: Dice, options: Settled): FlatGraph {
  const graph = randomGraph(dice, options);
  if (randomStep(dice, graph, options)) return graph;
  const host = randomGraph(dice, { ...options, maxNodes: options.maxNodes - 2 });
  const below = host.root;
  const site = host.add(dice.pick(options.ops) === "bubble" ? CHOICE : "f2", 2);
  host.setArg(site, 0, below);
  host.setArg(site, 1, dice.between(0, site - 1));
  host.root = host.add("A1", 1);
  host.setArg(host.root, 0, site);
  host.doms[site] = host.root;
  // The second argument may open a new way to any node, and the site dominates them all.
  for (let n = 0; n < site; n++) host.doms[n] = site;
  return options.start === "immediate" ? storeImmediate(host) : host;
}

function* smallerCases({ graph, steps }: Case, { start }: Settled): Generator<Case> {
  const state = livePart(toFlat(graph)).graph;
  const outcomes = steps.map((step) => applyStep(state, toFlatStep(step)));
  for (const sketch of smallerSketches(sketchOf(state, outcomes), start)) {
    const performance = new Performance(sketch);
    const step = performance.next(performance.start);
    if (step || steps.length === 0) yield { graph: toData(performance.start), steps: step ? [toStepData(step)] : [] };
  }
}
