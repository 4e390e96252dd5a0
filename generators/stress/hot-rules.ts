/**
 * A real program uses a few "hot" rules over and over, and an engine may specialise a rule to the uses that it has
 * seen. So here a rule first gets thousands of dull uses, in which no node of the redex is shared. Only then does it
 * get a few shared uses, on redexes that have been in the heap from the start.
 */

import { toFlatRule } from "../../model/formats/steps.js";
import { FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import { parseRule } from "../../model/notation/read.js";
import { type FlatRule, type Part, ruleOf, symbolPart, variablePart } from "../../model/rule.js";
import type { FlatStep } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import { GraphBuilder } from "../random/builder.js";
import { randomGraph } from "../random/graphs.js";
import type { CaseSpace } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";
import { Compartment, heapOf, type Loop } from "./loop.js";
import { Vocabulary } from "./vocabulary.js";

/** The kinds of rule that programs spend their time in. The first two get the most uses. */
const RULES = [
  "f2 (C2 x y) z = x",
  "f2 x (C2 y z) = C2 (g2 x y) (f2 x z)",
  "f1 x = x",
  "f2 (C2 x y) z = C2 x (f2 y z)",
  "f1 (C1 (B2 x y)) = y",
  "f1 x = g2 x x",
  "f2 (C1 x) (C1 y) = f2 x y",
  "f2 x y = x",
  "f2 A0 x = f2 x B0",
  "f1 (C2 x y) = A0",
  "f1 (C2 x y) = B2 y x",
];

const CHOICE_RULE = "x ? y = x";

/** Dull uses come in batches: one step makes this many redexes, and then each of them is rewritten. */
export const BATCH = 8;

/** A hot rule needs at most this many nodes for its dull uses, and as many again for every three shared uses. */
export const NODES_PER_RULE = 80;

export class HotRule {
  /** One compartment for all its dull uses, and then one for each shared use. */
  readonly compartments: Compartment[];
  private readonly rule: FlatRule;
  private readonly setUp: FlatRule;
  private readonly sites: number[][];

  constructor(text: string, sharedUses: number, random: RandomSource, space: CaseSpace, vocabulary: Vocabulary) {
    const rule = toFlatRule(parseRule(text));
    const contexts = Array.from({ length: sharedUses }, () => sharedRedex(rule, random, space));
    this.compartments = [FlatGraph.of(["h1", "A0"], [[1], []]), ...contexts.map(({ graph }) => graph)].map(
      (graph) => new Compartment(graph),
    );
    this.sites = contexts.map(({ at }) => at);
    this.rule = vocabulary.rule(rule);
    this.setUp = vocabulary.rule(setUpRule(rule));
  }

  /** A step that erases the last batch and makes the next, and then the uses. They can be sent again and again. */
  batch(): FlatStep[] {
    const uses = Array.from({ length: BATCH }, (_, i) => this.useAt([0, ...Array<number>(i).fill(1), 0]));
    return [{ op: "rewrite" as const, at: [], rule: this.setUp }, ...uses].map((step) =>
      this.compartments[0].placed(step),
    );
  }

  /** One step for each shared use. Unlike a batch, these can be sent only once. */
  sharedUses(): FlatStep[] {
    return this.sites.map((at, i) => this.compartments[i + 1].placed(this.useAt(at)));
  }

  private useAt(at: number[]): FlatStep {
    return { op: "rewrite", at, rule: this.rule };
  }
}

/**
 * The rule `h x = h [redex, …]`, which makes a batch of redexes of the given rule. In each, every variable is replaced
 * by a constant of its own, so nothing is shared. The parts of the right side are in breadth-first order.
 */
function setUpRule({ lhs }: FlatRule): FlatRule {
  type Term = { label: string; args: Term[] };
  const constant: Term = { label: "A0", args: [] };
  const redex = ({ label, args, variable }: Part): Term =>
    variable === NONE ? { label, args: args.map((arg) => redex(lhs[arg])) } : constant;
  const list = (length: number): Term =>
    length === 0 ? constant : { label: "L2", args: [redex(lhs[0]), list(length - 1)] };
  const terms: Term[] = [{ label: "h1", args: [list(BATCH)] }];
  const rhs: Part[] = [];
  for (const { label, args } of terms) {
    const places = args.map((arg) => terms.push(arg) - 1);
    rhs.push(symbolPart(label, places));
  }
  return ruleOf([symbolPart("h1", [1]), variablePart(0)], rhs);
}

/** A redex of the rule in a random context, which may share the redex, its pattern, and what its variables match. */
function sharedRedex(
  { lhs }: FlatRule,
  random: RandomSource,
  { start }: CaseSpace,
): { graph: FlatGraph; at: number[] } {
  const options = { maxNodes: 4, maxArity: 2, cyclic: false, start };
  const builder = new GraphBuilder(random, randomGraph(random, options, random.between(2, 4)), options);
  const below = builder.args.length;
  const instance = ({ label, args, variable }: Part): NodeId =>
    variable === NONE ? builder.add(label, ...args.map((arg) => instance(lhs[arg]))) : random.between(0, below - 1);
  const redex = instance(lhs[0]);
  builder.root = builder.node(redex);
  for (let edges = random.between(1, 2); edges > 0; edges--) {
    const shared = random.pick([...builder.below(redex)]);
    builder.root = random.chance(0.5) ? builder.node(builder.root, shared) : builder.node(shared, builder.root);
  }
  const { graph, renamed } = builder.finish();
  return { graph, at: positionOf(graph, renamed[redex]) };
}

/** Loops of two rules each. The first loop gives each of its rules `uses` dull uses, and the later loops give fewer. */
export function* hotRuleLoops(random: RandomSource, space: CaseSpace, uses: number): Generator<Loop> {
  const texts = [...RULES, ...(space.features.includes("choice-rules") ? [CHOICE_RULE] : [])];
  const room = Math.floor((space.limits.nodes ?? Number.POSITIVE_INFINITY) / (3 * NODES_PER_RULE));
  for (const share of [1, 0.11, 0.11, 0.03, 0.03, 0.03]) {
    const vocabulary = new Vocabulary(random, share > 0.2 ? "joining" : undefined);
    const own = texts.splice(0, 2).slice(0, Math.max(1, room));
    const rules = own.map((text) => new HotRule(text, room > 0 ? 6 : 1, random, space, vocabulary));
    const compartments = rules.flatMap((rule) => rule.compartments);
    const size = Math.ceil(share * uses);
    yield {
      graph: heapOf(compartments, random, space, vocabulary),
      steps: () => inTurn(rules, size),
      size,
      isSteady: true,
    };
  }
}

function* inTurn(rules: readonly HotRule[], uses: number): Generator<FlatStep> {
  const batches = rules.flatMap((rule) => rule.batch());
  for (let used = 0; used < uses; used += BATCH) yield* batches;
  yield* rules.flatMap((rule) => rule.sharedUses());
}
