/**
 * A program's heap swells as it builds a structure, and shrinks when it drops it. That is when a runtime collects,
 * grows its tables and compacts. Here a long list is built and dropped several times, while random steps go on beside
 * it.
 */

import { toFlatRule } from "../../model/formats/steps.js";
import { FlatGraph, type GraphView } from "../../model/graph.js";
import { parseRule } from "../../model/notation/read.js";
import type { FlatRule } from "../../model/rule.js";
import type { FlatStep } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import type { CaseSpace } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import { Compartment, heapOf, type Loop } from "./loop.js";
import { endlessRun, RandomCompartment } from "./random-compartment.js";
import { Vocabulary } from "./vocabulary.js";

/**
 * One step adds a chunk of cells to the list. The item of each cell is one shared node y, or in every fourth `f1 y`.
 */
const CHUNK = { cells: 100, nodes: 125 };

/** Each list has this many times as many nodes as the one before. */
const GROWTH = 3;

const RANDOM_COMPARTMENTS = 8;

export function swellingHeap(random: RandomSource, space: CaseSpace, size: number): Loop {
  const vocabulary = new Vocabulary(random, "colliding");
  const list = new List(vocabulary, random);
  const others = Array.from(
    { length: RANDOM_COMPARTMENTS },
    () => new RandomCompartment(endlessRun(random, space, 0.3), vocabulary),
  );
  const graph = heapOf([list.compartment, ...others.map(({ compartment }) => compartment)], random, space, vocabulary, [
    "r1",
  ]);
  // Together these two steps leave every position as it was, but make the root a young node.
  const atRoot = ["r1 x = r1 (r1 x)", "r1 x = x"].map((text) => rewriteAt([], text, vocabulary));

  function* randomSteps(heap: () => GraphView, count: number): Generator<FlatStep> {
    for (let i = 0; i < count; i++) {
      const step = random.pick(others).step(heap());
      if (step) yield step;
    }
  }

  function* steps(heap: () => GraphView): Generator<FlatStep> {
    for (const listSize of listSizesUpTo(size)) {
      const mayBeCyclic = space.features.includes("cycles") && listSize < size;
      for (let nodes = 0; nodes < listSize; nodes += CHUNK.nodes) {
        yield* list.growth(mayBeCyclic && random.chance(0.2));
        yield* randomSteps(heap, 1);
      }
      yield* list.uses(heap);
      yield* atRoot;
      yield* randomSteps(heap, 30);
      yield list.drop;
      yield* randomSteps(heap, 30);
    }
  }
  return { graph, steps, size, isSteady: false };
}

function listSizesUpTo(size: number): number[] {
  return size < GROWTH * CHUNK.nodes ? [size] : [...listSizesUpTo(size / GROWTH), size];
}

function rewriteAt(at: readonly number[], text: string, vocabulary: Vocabulary): FlatStep & { rule: FlatRule } {
  return { op: "rewrite", at, rule: vocabulary.rule(toFlatRule(parseRule(text))) };
}

/** The compartment `h shared list`. The list grows at its head, in two steps, so that not all its cells store `h`. */
class List {
  readonly compartment = new Compartment(FlatGraph.of(["h2", "f1", "A0", "B0"], [[1, 2], [3], [], []]));
  private readonly steps = new Map<string, FlatStep>();

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly random: RandomSource,
  ) {}

  /** Erases the list, but not the shared node. */
  get drop(): FlatStep {
    return this.step([], "h2 y x = h2 (f1 y) A0");
  }

  /** The two steps that add a chunk. Once dropped, a cyclic chunk is garbage that reference counts do not free. */
  growth(isCyclic: boolean): FlatStep[] {
    return [this.step([], "h2 y x = h2 y (g2 y x)"), this.step([1], isCyclic ? CYCLIC_CHUNK_RULE : CHUNK_RULE)];
  }

  /** Rewrites the newest `f1 y` item and a few older ones, and then the shared node, which moves every edge into it. */
  *uses(heap: () => GraphView): Generator<FlatStep> {
    for (const share of [0, 0.01, 0.1, 0.5, 0.95]) {
      const items = this.itemsIn(heap());
      const item = items.at(Math.floor(share * items.length));
      if (item) yield this.step(item(), this.random.pick(["f1 x = x", "f1 x = B0", "f1 x = C2 x x"]));
    }
    yield this.step([0], "f1 x = x");
  }

  /** For each `f1 y` item that is left, a function that gives its position. Positions are long, so few are made. */
  private itemsIn(heap: GraphView): (() => number[])[] {
    const top = nodeAt(heap, this.compartment.position);
    const shared = heap.arg(top, 0);
    const [way, items]: [number[], (() => number[])[]] = [[1], []];
    for (let n = heap.arg(top, 1); heap.arity(n) > 0; n = heap.arg(n, way[way.length - 1])) {
      const [side, depth] = [heap.label(n) === this.vocabulary.label("L2", 2) ? 0 : 1, way.length];
      const item = heap.arg(n, side);
      if (item !== shared && heap.label(item) === heap.label(shared)) items.push(() => [...way.slice(0, depth), side]);
      way.push(1 - side);
    }
    return items;
  }

  private step(at: number[], text: string): FlatStep {
    const key = `${at} ${text}`;
    const step = this.steps.get(key) ?? this.compartment.placed(rewriteAt(at, text, this.vocabulary));
    this.steps.set(key, step);
    return step;
  }
}

/**
 * The text of a chunk. An `L2` has the rest of the list on its right and an `R2` on its left, since an engine may loop
 * on one argument and recurse on the other.
 */
function cells(lastItem: string): string {
  let text = `L2 (${lastItem}) x`;
  for (let i = 1; i < CHUNK.cells; i++) {
    const item = i % 4 === 0 ? "(f1 y)" : "y";
    text = i % 8 < 4 ? `L2 ${item} (${text})` : `R2 (${text}) ${item}`;
  }
  return text;
}

const CHUNK_RULE = `g2 y x = ${cells("f1 y")}`;
const CYCLIC_CHUNK_RULE = `g2 y x = z where z = ${cells("C2 y z")}`;
