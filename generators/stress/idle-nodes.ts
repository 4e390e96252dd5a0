/**
 * An engine often marks a node with the number of the step, in a few bits, so that it need not clear its marks. When
 * the number wraps, an old mark looks new. That shows only if a node is touched, left alone for exactly one round of
 * the counter (256 steps, if it has 8 bits), and touched again.
 *
 * So this loop keeps the counter going with dull uses of a rule (see hot-rules.ts). Beside them lie small subgraphs that
 * are mostly idle. Each takes a random step, waits for one round of a counter of some width, and takes the next.
 */

import type { GraphView } from "../../model/graph.js";
import type { FlatStep, Op } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import type { CaseSpace } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import { BATCH, HotRule, NODES_PER_RULE } from "./hot-rules.js";
import { heapOf, type Loop } from "./loop.js";
import { bubblingRun, endlessRun, RANDOM_COMPARTMENT_NODES, RandomCompartment } from "./random-compartment.js";
import { Vocabulary } from "./vocabulary.js";

/** The kinds of step that the engine's counter may count. Each idle part times its waits by one of these clocks. */
const CLOCKS: readonly (readonly Op[])[] = [["rewrite", "bubble"], ["bubble"], ["rewrite"]];

/** The widths that the counter may have. The likelier ones are listed twice. */
const BITS = [8, 8, 10, 12, 12, 14, 15, 16, 18, 20];

/**
 * How many idle parts there are. A loop of over 2¹⁶ steps has `many`, since a wait that long fits into it only once or
 * twice. The first fifth of them, and at least `short`, take waits of every length. The rest take only the longest.
 */
const IDLE_PARTS = { few: 12, many: 150, short: 9 };

/**
 * The rules of the dull steps. Each use makes a choice, which then bubbles. The second gives a larger region, and is
 * used when the count of bubbling steps is near a multiple of 256, where a counter may wrap.
 */
const BUSY_RULES = ["g1 x = f1 (x ? B0)", "g1 x = f2 c (C1 c) where c = x ? B0"];

export function loopBesideIdleNodes(random: RandomSource, space: CaseSpace, size: number): Loop {
  // Longer names would make the loop slower, and show nothing that shorter runs do not.
  const vocabulary = new Vocabulary(random, "reserved");
  // How many idle parts fit beside the busy rules, within the engine's limit on nodes.
  const room = ((space.limits.nodes ?? Number.POSITIVE_INFINITY) - 3 * NODES_PER_RULE) / (RANDOM_COMPARTMENT_NODES + 2);
  const count = Math.min(room, size > 2 ** 16 ? IDLE_PARTS.many : IDLE_PARTS.few);
  const clocks = CLOCKS.filter((ops) => ops.every((op) => space.ops.includes(op))).map((ops) => new Clock(ops));
  const idle = Array.from(
    { length: count },
    (_, i) =>
      new IdlePart(random, space, vocabulary, clocks[i % clocks.length], i >= Math.max(IDLE_PARTS.short, count / 5)),
  );
  const busy = BUSY_RULES.map((text, i) => new HotRule(text, i === 0 && room > 0 ? 6 : 0, random, space, vocabulary));
  const compartments = [...busy.flatMap((rule) => rule.compartments), ...idle.map(({ home }) => home.compartment)];
  const graph = heapOf(compartments, random, space, vocabulary);

  function* steps(heap: () => GraphView): Generator<FlatStep> {
    const sharedUses = busy[0].sharedUses().slice(0, size);
    const dull = dullSteps(
      busy,
      heap,
      clocks.find(({ ops }) => !ops.includes("rewrite")),
    );
    for (const [i, part] of idle.entries()) part.clock.wakeAfter(1 + 7 * i, part);
    for (let taken = 0; taken < size - sharedUses.length; taken++) {
      const part = clocks.find((clock) => clock.isDue)?.wake();
      const own = part?.home.step(heap());
      const step = own ?? (dull.next().value as FlatStep);
      for (const clock of clocks) clock.tick(step.op);
      if (own) part?.wait(step.op, size - taken);
      yield step;
    }
    yield* sharedUses;
  }
  return { graph, steps, size, isSteady: true };
}

/**
 * The endless steps between those of the idle parts. `bubbles` is the clock of the bubbling steps, if the engine takes
 * any. A choice is bubbled only if its stored dominator is the root of the right side that made it. With a higher one,
 * bubbling could clone the nodes of other compartments.
 */
function* dullSteps(busy: readonly HotRule[], heap: () => GraphView, bubbles?: Clock): Generator<FlatStep> {
  const [smallRegions, largeRegions] = busy.map((rule) => {
    const [setUp, ...uses] = rule.batch();
    return { setUp, pairs: uses.map((use): FlatStep[] => [use, { op: "bubble", at: [...use.at, 0] }]) };
  });
  for (;;) {
    const { setUp, pairs } = bubbles && isNearWrap(bubbles.ticks) ? largeRegions : smallRegions;
    yield setUp;
    for (const [use, bubble] of pairs) {
      yield use;
      const top = nodeAt(heap(), use.at);
      if (bubbles && heap().dominatorOf(heap().arg(top, 0)) === top) yield bubble;
    }
  }
}

/** Whether an 8-bit counter has just wrapped, or will in this batch of steps or early in the next. */
function isNearWrap(count: number): boolean {
  const sinceWrap = count % 256;
  return sinceWrap < BATCH / 2 || 256 - sinceWrap <= 1.5 * BATCH;
}

/** Counts the steps of some kinds, and wakes each idle part at the count that it asked for. */
class Clock {
  ticks = 0;
  /** The parts that wait, the earliest first. */
  private readonly alarms: { time: number; part: IdlePart }[] = [];

  constructor(readonly ops: readonly Op[]) {}

  /** Whether a part should take the next step: its time is the next tick, or has passed. */
  get isDue(): boolean {
    return this.alarms.length > 0 && this.alarms[0].time <= this.ticks + 1;
  }

  tick(op: Op): void {
    if (this.ops.includes(op)) this.ticks++;
  }

  wakeAfter(ticks: number, part: IdlePart): void {
    const time = this.ticks + ticks;
    this.alarms.splice(this.alarms.findLastIndex((alarm) => alarm.time <= time) + 1, 0, { time, part });
  }

  wake(): IdlePart | undefined {
    return this.alarms.shift()?.part;
  }
}

class IdlePart {
  readonly home: RandomCompartment;
  /** How many of its steps in a row the clock has not counted. */
  private misses = 0;

  constructor(
    private readonly random: RandomSource,
    space: CaseSpace,
    vocabulary: Vocabulary,
    readonly clock: Clock,
    /**
     * Whether it takes only the longest round that fits into the run, or the second longest. Half a round is what a
     * counter needs if it ticks twice in a step.
     */
    private readonly waitsLong: boolean,
  ) {
    const bubbling = clock.ops.length > 1 ? 0.4 : clock.ops[0] === "bubble" ? 0.9 : 0.05;
    const mayGrow = waitsLong && space.limits.nodes === undefined;
    this.home = new RandomCompartment(
      mayGrow && bubbling > 0.5 ? bubblingRun(random, space) : endlessRun(random, space, bubbling),
      vocabulary,
    );
  }

  /**
   * Sets the next alarm, after the part took a step of kind `op`. A wait should begin with a step that the clock
   * counts, so after any other the part wakes again at once, up to five times. Half of all waits are one tick short
   * of a power of two, for a counter that skips 0.
   */
  wait(op: Op, stepsLeft: number): void {
    const { clock, random } = this;
    this.misses = clock.ops.includes(op) ? 0 : this.misses + 1;
    const ticksLeft = stepsLeft * (clock.ops.length > 1 ? 0.99 : 0.45);
    const rounds = BITS.map((bits) => 2 ** bits).filter((round) => round < ticksLeft);
    const longest = [...rounds.slice(-2), ...rounds.slice(-1)];
    if (this.misses % 6 > 0) clock.wakeAfter(1, this);
    else if (rounds.length > 0)
      clock.wakeAfter(random.pick(this.waitsLong ? longest : rounds) - Number(random.chance(0.5)), this);
  }
}
