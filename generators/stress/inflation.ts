/**
 * Large cases, made from small ones. Small random cases already have every kind of sharing, and of dominators that are
 * not immediate. So a large case starts as a small one with one step, and is then inflated in one respect at a node
 * that takes part in that step: for example, the node gets 5,000 incoming edges. The run takes a step at the same
 * place, and a few more.
 */

import type { NodeId } from "../../model/graph.js";
import { applyStep, type FlatStep, type Op, type Outcome } from "../../model/step.js";
import { filled } from "../../support/arrays.js";
import { GraphBuilder } from "../random/builder.js";
import { type CaseSpace, type Chooser, graphWithStep, limited, type Run, randomSettings } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import { opsAt, randomStep, randomStepAt, type StepOptions } from "../random/steps.js";

/** Enlarges the graph around the step that `outcome` took in it. */
type Inflation = (builder: GraphBuilder, outcome: Outcome, size: number, random: RandomSource) => void;

const STEPS = 5;

/** `first` fixes the kind of the first step. `tune` overrides the options of the steps, as a deep pattern needs. */
export function inflatedRun(
  random: RandomSource,
  space: CaseSpace,
  size: number,
  inflate: Inflation,
  { first, tune }: { first?: Op; tune?: Partial<StepOptions> } = {},
): Run {
  const drawn = randomSettings(random, space);
  const opening = { ...drawn, maxNodes: 10, ops: [first ?? random.pick(space.ops)] };
  const base = graphWithStep(random, opening);
  const outcome = applyStep(base, randomStep(random, base, opening) as FlatStep);
  const builder = new GraphBuilder(random, base, drawn);
  inflate(builder, outcome, size, random);
  const { graph, renamed } = builder.finish();

  const settings = { ...drawn, ...tune, bubblesUpTo: 2 * graph.size + 100 };
  const [site, atSite] = [renamed[outcome.site], { ...settings, ops: opening.ops }];
  const draw: Chooser = (state, last) =>
    !last && opsAt(state, site, atSite).length > 0
      ? randomStepAt(random, state, site, atSite)
      : randomStep(random, state, settings, last);
  return { graph, choose: limited(STEPS, space.limits, draw) };
}

/**
 * The nodes that take part in a step: its pattern or region, and their arguments. The site, its arguments and the
 * replaced node are listed more than once, so a random pick favours them.
 */
export function participants({ before, site, replaced, region }: Outcome): NodeId[] {
  return [site, replaced, ...before.args(site), ...region, ...region.flatMap((n) => before.args(n))];
}

/**
 * Brings the edges into one node up to `size`. The new ones come from one or two trees, which a later step may erase.
 */
export const manyEdges: Inflation = (builder, outcome, size, random) => {
  const hub = random.pick(participants(outcome));
  builder.root = builder.add("f1", builder.root);
  const below = builder.below(hub);
  const holders = [...builder.below(builder.root)].filter((n) => !below.has(n));
  const wanted = size - builder.args.flat().filter((n) => n === hub).length;
  const first = random.pick([wanted, random.between(0, Math.max(0, wanted))]);
  for (const count of [first, wanted - first].filter((each) => each > 0)) {
    const edges = builder.tree(filled(count, hub));
    builder.hang(random.pick(holders), random.chance(0.5) ? builder.add("g1", edges) : edges);
  }
};

/**
 * Adds `size` leaves that store one node of the pattern or the region. Two trees below that node share the leaves, so
 * it can be their immediate dominator too.
 */
export const manyDominated: Inflation = (builder, { site, replaced, region }, size, random) => {
  const hub = random.pick([site, replaced, ...region]);
  const items = Array.from({ length: size }, () => builder.node());
  for (const item of items) builder.wanted[item] = hub;
  builder.hang(hub, builder.tree(items));
  builder.hang(hub, builder.tree(items.toReversed()));
};

/** Adds about `size` nodes to the region of a bubbling step: as a list, as parallel paths, or half of each. */
export const largeRegion: Inflation = (builder, { site, region, replaced, before }, size, random) => {
  const edges = region.slice(1).flatMap((from) => before.args(from).map((to) => [from, to]));
  let [upper, lower] = random.pick(edges.filter(([, to]) => to !== replaced && region.includes(to)));
  if (builder.options.onCycles && random.chance(0.25)) {
    // The new nodes lie on a cycle, from one of the alternatives back to the choice.
    const side = random.between(0, 1);
    [upper, lower] = [site, builder.node(builder.args[site][side], site)];
    builder.args[site][side] = lower;
  }
  const firstAdded = builder.args.length;
  const shared = builder.node();
  const abreast = Math.floor((size * random.pick([0, 0.5, 1])) / 2) * 2;
  const fan = Array.from({ length: abreast / 2 }, () => builder.node(lower));
  const item = random.pick([() => shared, () => builder.node()]);
  const top = builder.list(size - abreast + 1, fan.length > 0 ? builder.tree(fan, 2) : lower, item);
  builder.args[upper][builder.args[upper].indexOf(lower)] = top;
  const looseness = random.pick([0, 0.1, 1]);
  for (let n = firstAdded; n < builder.args.length; n++) {
    if (random.chance(looseness)) builder.wanted[n] = random.pick([replaced, builder.root, top]);
  }
};

/** Gives `size` arguments to nodes around the step. Half of the time the original arguments of a node come last. */
export const manyArguments: Inflation = (builder, outcome, size, random) => {
  const parents = outcome.before.nodes().filter((n) => outcome.before.args(n).includes(outcome.replaced));
  for (const n of new Set([outcome.replaced, ...parents, ...participants(outcome)])) {
    if (builder.isChoice(n) || (n !== outcome.replaced && random.chance(0.5))) continue;
    const lower = [...builder.below(n)].filter((other) => other !== n);
    const sharing = lower.length > 0 ? random.pick([0, 0.1, 0.5]) : 0;
    const isLast = random.chance(0.5);
    const args = [...builder.args[n]];
    while (args.length < size) {
      args.splice(
        isLast ? 0 : random.between(0, args.length),
        0,
        random.chance(sharing) ? random.pick(lower) : builder.node(),
      );
    }
    builder.setArgs(n, args);
  }
};

/** Puts a list of `size` cells below the redex's root. One cell may be shared with the context, and so survive. */
export const deepPattern: Inflation = (builder, { site }, size, random) => {
  const args = builder.args[site];
  const index = random.between(0, Math.max(0, args.length - 1));
  const split = random.between(0, size - 1);
  const item = (): NodeId => (random.chance(0.7) ? builder.add("g0") : builder.node());
  const middle = builder.list(size - split, args[index] ?? builder.add("g0"), item);
  builder.setArgs(site, args.toSpliced(index, 1, builder.list(split, middle, item)));
  if (random.chance(0.5)) builder.root = builder.node(builder.root, middle);
};

/**
 * Puts a list of `size` cells on an edge above the step. A new root also points to a node that takes part in the step,
 * so the dominator of that node is far away.
 */
export const deepContext: Inflation = (builder, outcome, size, random) => {
  const { site, replaced } = outcome;
  builder.root = builder.node(builder.root, random.pick(participants(outcome).filter((n) => n !== site)) ?? site);
  const below = builder.below(replaced);
  const leadsDown = (n: NodeId): boolean => builder.below(n).has(replaced);
  const holders = [...builder.below(builder.root)].filter((n) => !below.has(n) && leadsDown(n));
  const args = builder.args[random.pick(holders)];
  const index = args.findIndex(leadsDown);
  args[index] = builder.list(size, args[index]);
};
