/** Work that looks like a real program's: loops of a few rules, and programs themselves. */

import type { Feature } from "../../model/formats/capabilities.js";
import type { Op } from "../../model/step.js";
import type { Goal } from "../programs/goal.js";
import { moduleOf } from "../programs/module.js";
import type { CaseSpace } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import type { Dimension } from "./dimensions.js";
import { hotRuleLoops } from "./hot-rules.js";
import { loopBesideIdleNodes } from "./idle-nodes.js";
import { listPrograms, STEPS_PER_ITEM } from "./list-programs.js";
import type { Loop } from "./loop.js";
import { swellingHeap } from "./swelling-heap.js";

interface Workload {
  dimension: Dimension;
  /** What it is called in a report. */
  name: string;
  ops: readonly Op[];
  feature?: Feature;
  /** Its size, as a fraction of the dimension's bound. */
  share: number;
  /** The fraction of that size for an engine that replies with whole graphs, and not just with its changes. */
  shortShare: number;
  /** How many times as long as a usual step one of its steps may take. The default is 1. */
  weight?: number;
}

interface LoopWorkload extends Workload {
  loops(random: RandomSource, space: CaseSpace, size: number): Iterable<Loop>;
}

/** Its programs are run in turn, until they have taken `size` steps. */
interface ProgramWorkload extends Workload {
  programs(space: CaseSpace, size: number, goal: (number: number, cyclic: boolean) => Goal): Iterable<string>;
}

const GOALS_PER_MODULE = 5;

/** The first costs about as much as the others together, so it has a worker to itself if there are two or more. */
export const WORKLOADS: readonly (LoopWorkload | ProgramWorkload)[] = [
  {
    dimension: "loopSteps",
    name: "a loop beside idle nodes",
    ops: ["rewrite"],
    share: 1,
    shortShare: 1 / 16,
    loops: (random, space, size) => [loopBesideIdleNodes(random, space, size)],
  },
  {
    dimension: "loopSteps",
    name: "dull uses of a rule before it meets sharing",
    ops: ["rewrite"],
    share: 0.13,
    shortShare: 0.11,
    loops: hotRuleLoops,
  },
  {
    dimension: "heapNodes",
    name: "a heap that swells and shrinks",
    ops: ["rewrite"],
    share: 1,
    shortShare: 1 / 60,
    weight: 20,
    loops: (random, space, size) => [swellingHeap(random, space, size)],
  },
  {
    dimension: "programSteps",
    name: "steps of programs on long lists",
    ops: ["rewrite"],
    share: 1,
    shortShare: 1 / 8,
    *programs({ features }, size) {
      for (;;) yield* listPrograms(Math.ceil(size / STEPS_PER_ITEM), features.includes("cycles"));
    },
  },
  {
    dimension: "programSteps",
    name: "steps of generated programs",
    ops: ["rewrite", "bubble"],
    feature: "choice-rules",
    share: 1 / 8,
    shortShare: 1,
    *programs({ features }, _, goal) {
      for (let module = 0; ; module++) {
        const cyclic = features.includes("cycles") && module % 3 === 2;
        const first = GOALS_PER_MODULE * module;
        yield moduleOf(Array.from({ length: GOALS_PER_MODULE }, (_, i) => goal(first + i, cyclic)));
      }
    },
  },
];
