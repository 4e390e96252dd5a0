/**
 * Runs that go on for thousands of steps on one heap. Left alone, a random run soon dies out or explodes. So several
 * steps are drawn each time, and the one that best meets three aims is taken:
 * - The size of the graph stays within a band.
 * - A few nodes are "spared": they are kept alive for a random time, so that they grow old.
 * - An operation stays near the root, so that a rewrite can still erase all that is below it.
 */

import { type EngineLimits, fits } from "../../model/formats/capabilities.js";
import { type FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import { applyStep, type FlatStep, OPS, type Outcome } from "../../model/step.js";
import { GraphBuilder } from "../random/builder.js";
import { DEFAULT_GRAPH_OPTIONS, randomGraph } from "../random/graphs.js";
import { type CaseSpace, limited, type Run, randomSettings } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import { canTake, randomSite, randomStepAt, type StepOptions, sitesOf } from "../random/steps.js";

export interface LongRunOptions {
  /** The band of sizes, apart from the fixed nodes. */
  least: number;
  most: number;
  /** The probability that a step which is drawn is a bubbling step, if the state allows one. */
  bubbling: number;
  rhsSymbols: number;
  /** The most nodes that are spared at one time, as a fraction of `most`. */
  spared: number;
  /** Whether, if a step must erase spared nodes, it should erase the youngest. Otherwise their age does not count. */
  favoursOld?: boolean;
  /** The number of further nodes, in one list, that are spared for the whole run and at which no step is taken. */
  fixedNodes?: number;
  /** The size to start from, apart from the fixed nodes. By default it is `least`. */
  startSize?: number;
}

/** How many steps are usually drawn to choose one. */
const DRAWS = 8;
/** After each phase of this many steps, it is drawn again whether right sides are wide and whether they are cyclic. */
const STEPS_PER_PHASE = 25;
/** The nodes above every operation can never be erased, so a step may leave no more of them than this. */
const MOST_AT_TOP = 7;

export function longRun(random: RandomSource, space: CaseSpace, options: LongRunOptions, steps: number): Run {
  const { fixedNodes = 0, rhsSymbols } = options;
  const choiceRules = space.features.includes("choice-rules");
  const settings = { ...randomSettings(random, space), rhsSymbols, choiceRules, bubblesUpTo: Number.POSITIVE_INFINITY };
  const most = Math.min(options.most, Math.floor(((space.limits.nodes ?? Number.POSITIVE_INFINITY) - fixedNodes) / 2));
  const least = Math.min(options.least, most / 2);
  const builder = new GraphBuilder(
    random,
    randomGraph(random, settings, Math.max(1, Math.floor(Math.min(least, options.startSize ?? least)))),
    settings,
  );
  const anchor = builder.add("A0");
  const old = fixedNodes > 0 ? builder.list(Math.floor(fixedNodes / 1.5) - 1, anchor) : anchor;
  builder.root = builder.add("f2", old, builder.root);
  const { graph, renamed } = builder.finish();

  const steering = new Steering(random, settings, space.limits, {
    ...options,
    least: least + fixedNodes,
    most: most + fixedNodes,
  });
  if (fixedNodes > 0) steering.spare(renamed[anchor], steps);
  return { graph, choose: limited(steps, {}, (state, last) => steering.next(state, last)) };
}

/** Chooses the steps of one long run. */
class Steering {
  /** The spared nodes, each with the times at which its sparing began and will end. `clock` counts the steps. */
  private spared = new Map<NodeId, { since: number; until: number }>();
  private clock = 0;

  constructor(
    private readonly random: RandomSource,
    private settings: StepOptions,
    private readonly limits: EngineLimits,
    private readonly options: LongRunOptions,
  ) {}

  spare(n: NodeId, steps: number): void {
    const { since, until } = this.spared.get(n) ?? { since: this.clock, until: 0 };
    this.spared.set(n, { since, until: Math.max(until, this.clock + steps) });
  }

  next(state: FlatGraph, last?: Outcome): FlatStep | undefined {
    if (this.clock % STEPS_PER_PHASE === 0) this.settings = this.nextPhase();
    const { random, settings, options } = this;
    const released = this.updateSpared(state, last);
    const [redexes, choices] = OPS.map((op) =>
      op === "rewrite" || settings.ops.includes(op) ? sitesOf(op, state, settings) : [],
    );
    let best: { step: FlatStep; cost: number } | undefined;
    for (let draw = 0; redexes.length > 0 && draw < this.drawsFor(best?.cost); draw++) {
      const op = choices.length > 0 && random.chance(options.bubbling) ? "bubble" : "rewrite";
      const candidates = op === "bubble" ? choices : redexes;
      // The first draws prefer old nodes that were just released. Half of all draws avoid the spared nodes. The
      // others may take a step at or below one, which gives an old node young arguments.
      const preferred = draw < 2 && released.size > 0 ? candidates.filter((n) => released.has(n)) : [];
      const unspared = draw % (2 * DRAWS) < DRAWS ? candidates.filter((n) => !this.spared.has(n)) : [];
      const pool = [preferred, unspared].find((some) => some.length > 0) ?? candidates;
      const site = randomSite(random, pool, draw === 0 ? last : undefined);
      const step = randomStepAt(random, state, site, settings, [op]);
      const cost = this.costOf(applyStep(state, step));
      if (cost < (best?.cost ?? Number.POSITIVE_INFINITY)) best = { step, cost };
    }
    return best?.step;
  }

  /** How many steps to draw, given the lowest cost so far. There is no cost while every step drawn was ruled out. */
  private drawsFor(cost: number | undefined): number {
    if (cost === undefined) return 50 * DRAWS;
    if (cost === 0) return 0;
    // A cost this high means that the step would erase an old node, or many spared ones.
    return cost > 20 * this.options.most ? 4 * DRAWS : DRAWS;
  }

  /**
   * A fault that shows only late in a run may also need a dead cycle or a wide node, so phases with these keep coming.
   */
  private nextPhase(): StepOptions {
    const { random, settings, limits } = this;
    const isWide = random.chance(0.2);
    const maxArity = Math.max(
      2,
      Math.min(isWide ? 10 : DEFAULT_GRAPH_OPTIONS.maxArity, limits.arity ?? Number.POSITIVE_INFINITY),
    );
    return { ...settings, isWide, maxArity, cyclic: settings.onCycles === true && random.chance(0.6) };
  }

  /**
   * Follows the spared nodes through the last step, and spares one more if there is room. Gives the nodes whose time is
   * up, and their arguments.
   */
  private updateSpared(state: FlatGraph, last?: Outcome): Set<NodeId> {
    const { random, options } = this;
    const band = options.most - (options.fixedNodes ?? 0);
    this.clock++;
    const [kept, released]: [Steering["spared"], Set<NodeId>] = [new Map(), new Set()];
    for (const [old, time] of this.spared) {
      const survivor = last ? last.survivorOf(old) : old;
      if (survivor !== NONE && time.until > this.clock) kept.set(survivor, time);
      else if (survivor !== NONE) released.add(survivor);
    }
    this.spared = kept;
    const n = random.between(0, state.size - 1);
    if (this.spared.size < band * options.spared && n !== state.root) this.spare(n, 2 ** random.between(3, 12) + 1);
    for (const each of [...released]) for (const arg of state.args(each)) released.add(arg);
    return released;
  }

  /** How far a step is from the aims of the run: 0 if it meets them all, and infinite if it must not be taken. */
  private costOf(outcome: Outcome): number {
    const { before, graph } = outcome;
    const { least, most, fixedNodes = 0 } = this.options;
    const top = this.topOf(graph);
    if (!fits(graph, this.limits) || top.length > MOST_AT_TOP || !top.some((n) => this.isRedex(graph, n)))
      return Number.POSITIVE_INFINITY;
    const distance = (size: number): number => Math.max(0, least - size, size - most);
    // Outside the band, even a step that changes nothing costs something, so that a better one is looked for.
    const drift = distance(graph.size) > 0 ? Math.max(0, distance(graph.size) - distance(before.size) + 1) : 0;
    const isFarTooLarge = before.size > 2 * most - fixedNodes;
    const weight = this.options.favoursOld ? 1 / most : 0;
    let cost = drift;
    for (const [n, { since }] of isFarTooLarge ? [] : this.spared)
      if (outcome.survivorOf(n) === NONE) cost = cost + most + weight * (this.clock - since) ** 2;
    return cost;
  }

  /** The nodes that no rewrite can erase from above. */
  private topOf(graph: FlatGraph): NodeId[] {
    const top = new Set([graph.root]);
    for (const n of top) {
      if (top.size > MOST_AT_TOP) break;
      if (!this.isRedex(graph, n)) for (const arg of graph.args(n)) top.add(arg);
    }
    return [...top];
  }

  private isRedex(graph: FlatGraph, n: NodeId): boolean {
    return canTake("rewrite", graph, n, this.settings);
  }
}
