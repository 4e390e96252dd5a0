/**
 * Long and large runs, in the manner of swarm testing. A profile is a kind of run that pushes one dimension far, such
 * as the edges into one node, and leaves the others small. The search asks a profile for runs of growing size, up to
 * the bound of its dimension.
 */

import { NONE, type NodeId } from "../../model/graph.js";
import type { FlatRule } from "../../model/rule.js";
import type { Op, Outcome } from "../../model/step.js";
import { filled } from "../../support/arrays.js";
import { randomGraph } from "../random/graphs.js";
import { type CaseSpace, limited, type Run, randomSettings } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import { randomStep } from "../random/steps.js";
import { bubbledList, erasedList } from "./deep-lists.js";
import type { Dimension } from "./dimensions.js";
import {
  deepContext,
  deepPattern,
  inflatedRun,
  largeRegion,
  manyArguments,
  manyDominated,
  manyEdges,
  participants,
} from "./inflation.js";
import type { Style } from "./label-styles.js";
import { type LongRunOptions, longRun } from "./long-runs.js";

export interface Profile {
  dimension: Dimension;
  /** What it is called in a report. */
  name: string;
  /** The kind of step without which it has no run. */
  needs?: Op;
  /**
   * The style of its labels: a given one, `any` for a random one, or `own` to keep those that `run` gives. By default
   * half of its smaller runs get a random style.
   */
  labels?: Style | "any" | "own";
  /** The sizes to try, up to a bound. */
  sizes(bound: number): number[];
  /** The first round of a search has the sizes up to this. */
  small: number;
  /** How many runs there are of each size up to about 1,000. Of larger ones there are fewer. */
  runs: number;
  /** The largest size to ask for if the engine can hold only so many nodes. */
  largestSizeFor(nodes: number): number;
  run(random: RandomSource, space: CaseSpace, size: number): Run;
  /** How far a step went in the dimension. It is step number `count` of a run that was asked to have `size`. */
  measure(outcome: Outcome, count: number, size: number): number;
}

/** 5, 9, 17, 33, … and then the bound. Buffers and counters overflow just past a power of two. */
function pastPowersOfTwo(bound: number): number[] {
  const sizes: number[] = [];
  for (let size = 5; size < bound; size = 2 * size - 1) sizes.push(size);
  return [...sizes, bound];
}

/** …, a quarter of the bound, a half, and the bound. For costly runs, since no two of these sizes are close. */
function halvesOf(bound: number): number[] {
  return bound < 16 ? [bound] : [...halvesOf(Math.ceil(bound / 2)), bound];
}

const maxOf = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

/** The most times that any one of `nodes` occurs among the first `length` of `entries`. */
function mostOften(nodes: readonly NodeId[], entries: readonly NodeId[], length: number): number {
  const counts = new Map(nodes.map((n) => [n, 0]));
  for (let i = 0; i < length; i++) {
    const count = counts.get(entries[i]);
    if (count !== undefined) counts.set(entries[i], count + 1);
  }
  return maxOf([...counts.values()]);
}

function depthOf({ lhs }: FlatRule): number {
  const depths = filled(lhs.length, 1);
  for (const [i, { args }] of lhs.entries()) for (const arg of args) depths[arg] = depths[i] + 1;
  return maxOf(depths.filter((_, i) => lhs[i].variable === NONE));
}

/** The first round has each long run as it is under this bound. */
const SMALL_RUN_STEPS = 1200;

/** A profile of one long run, whose steps are `share` times the bound. A shorter run comes before it. */
function longRunProfile(name: string, share: number, labels: Profile["labels"], options: LongRunOptions): Profile {
  const small = Math.ceil(share * SMALL_RUN_STEPS);
  return {
    dimension: "runSteps",
    name,
    labels,
    needs: "rewrite",
    sizes(bound) {
      const full = Math.ceil(share * bound);
      return full > small ? [small, full] : [full];
    },
    small,
    runs: 1,
    largestSizeFor: (nodes) => (nodes >= 8 ? Number.POSITIVE_INFINITY : 0),
    run: (random, space, size) => longRun(random, space, options, size),
    measure: (_, count) => count,
  };
}

function listProfile(name: string, needs: Op, run: Profile["run"], nodesPerCell: number): Profile {
  const largestSizeFor = (nodes: number): number => Math.floor((nodes - 10) / nodesPerCell);
  const measure: Profile["measure"] = (_, __, size) => size;
  const scale = { dimension: "listDepth", sizes: halvesOf, small: 2000, runs: 1 } as const;
  return { name, needs, labels: "own", ...scale, largestSizeFor, run, measure };
}

/**
 * Profiles are dealt to the workers in turn, so those that cost about the same stand next to each other. The index of a
 * profile is also part of the seed of its runs.
 */
export const PROFILES: readonly Profile[] = [
  listProfile("a deep list that is bubbled over", "bubble", bubbledList, 2.5),
  listProfile("a deep list that is erased", "rewrite", erasedList, 1.5),
  longRunProfile("a long run on a small heap", 1, "joining", {
    least: 8,
    most: 24,
    bubbling: 0.35,
    rhsSymbols: 5,
    spared: 0.2,
  }),
  longRunProfile("a long run of large right sides", 0.5, "counting", {
    least: 30,
    most: 80,
    bubbling: 0.15,
    rhsSymbols: 30,
    spared: 0.1,
  }),
  longRunProfile("a long run of mostly bubbling", 0.5, "numeric", {
    least: 20,
    most: 60,
    bubbling: 0.8,
    rhsSymbols: 8,
    spared: 0.1,
  }),
  longRunProfile("a long run with many old nodes", 0.5, "own", {
    least: 50,
    most: 90,
    bubbling: 0.1,
    rhsSymbols: 4,
    spared: 0.4,
    favoursOld: true,
  }),
  {
    dimension: "agedNodes",
    name: "a long run on a large heap",
    needs: "rewrite",
    sizes: halvesOf,
    small: 300,
    runs: 1,
    largestSizeFor: (nodes) => nodes - 100,
    run: (random, space, size) =>
      longRun(
        random,
        space,
        { least: 15, most: 40, bubbling: 0.3, rhsSymbols: 12, spared: 0.2, fixedNodes: size },
        Math.ceil(size / 2),
      ),
    measure: ({ before }, count, size) => (count >= size / 2 ? Math.min(size, before.size) : 0),
  },
  {
    dimension: "graphNodes",
    name: "a large graph",
    sizes: pastPowersOfTwo,
    small: 257,
    runs: 4,
    largestSizeFor: (nodes) => Math.floor(0.9 * nodes),
    run(random, space, size) {
      const settings = { ...randomSettings(random, space), bubblesUpTo: 1.2 * size + 10 };
      const graph = randomGraph(random, settings, size);
      return { graph, choose: limited(6, space.limits, (state, last) => randomStep(random, state, settings, last)) };
    },
    measure: ({ before }) => before.size,
  },
  {
    // An arena or a table is most likely to go wrong in the step that makes it grow.
    dimension: "graphNodes",
    name: "a heap that grows to a size",
    needs: "rewrite",
    sizes: (bound) => pastPowersOfTwo(bound).filter((size) => size > 100),
    small: 257,
    runs: 4,
    largestSizeFor: (nodes) => nodes - 150,
    run(random, space, size) {
      const fixedNodes = Math.max(0, size - random.between(20, 50));
      return longRun(
        random,
        space,
        { startSize: 8, least: 70, most: 140, bubbling: 0.2, rhsSymbols: 12, spared: 0, fixedNodes },
        36,
      );
    },
    measure: ({ graph }) => graph.size,
  },
  {
    dimension: "region",
    name: "a large region",
    needs: "bubble",
    sizes: pastPowersOfTwo,
    small: 257,
    runs: 8,
    largestSizeFor: (nodes) => Math.floor((nodes - 20) / 2.5),
    run: (random, space, size) => inflatedRun(random, space, size, largeRegion, { first: "bubble" }),
    measure: ({ step, region }) => (step.op === "bubble" ? region.length : 0),
  },
  {
    dimension: "fanIn",
    name: "many edges into a node",
    sizes: pastPowersOfTwo,
    small: 257,
    runs: 32,
    largestSizeFor: (nodes) => nodes - 20,
    run: (random, space, size) => inflatedRun(random, space, size - Number(random.chance(0.25)), manyEdges),
    measure: (outcome) => mostOften(participants(outcome), outcome.before.targets, outcome.before.edgeCount),
  },
  {
    dimension: "dominated",
    name: "many nodes under one dominator",
    sizes: pastPowersOfTwo,
    small: 257,
    runs: 8,
    largestSizeFor: (nodes) => Math.floor((nodes - 20) / 3),
    run: (random, space, size) => inflatedRun(random, space, size, manyDominated),
    measure: ({ before, region }) => mostOften(region, before.doms, before.size),
  },
  {
    dimension: "maxArity",
    name: "many arguments",
    sizes: pastPowersOfTwo,
    small: 33,
    runs: 48,
    largestSizeFor: (nodes) => Math.floor(nodes / 3),
    run: (random, space, size) =>
      inflatedRun(random, space, size, manyArguments, {
        tune: { maxArity: Math.max(2, size), isWide: random.chance(0.3), patternPlaces: 4 * size },
      }),
    measure: ({ before, region }) => maxOf(region.map((n) => before.arity(n))),
  },
  {
    dimension: "patternDepth",
    name: "a deep pattern",
    needs: "rewrite",
    sizes: pastPowersOfTwo,
    small: 33,
    runs: 24,
    largestSizeFor: (nodes) => Math.floor((nodes - 12) / 1.5),
    run(random, space, size) {
      const tune = { isDeep: true, patternPlaces: 2 * size + 16, rhsSymbols: 2 * size };
      return inflatedRun(random, space, size, deepPattern, { first: "rewrite", tune });
    },
    measure: ({ step }) => (step.op === "rewrite" ? depthOf(step.rule) : 0),
  },
  {
    // The same small rules recur with similar labels, which an engine that caches rules by a key may confuse.
    ...longRunProfile("runs of look-alike rules", 0.01, "any", {
      least: 5,
      most: 12,
      bubbling: 0.1,
      rhsSymbols: 3,
      spared: 0,
    }),
    runs: 28,
  },
  {
    dimension: "patternDepth",
    name: "a deep context",
    sizes: (bound) => pastPowersOfTwo(2 * bound).filter((size) => size > 16),
    small: 65,
    runs: 24,
    largestSizeFor: (nodes) => Math.floor((nodes - 20) / 8),
    run: (random, space, size) => inflatedRun(random, space, size, deepContext),
    measure: (_, __, size) => size,
  },
];
