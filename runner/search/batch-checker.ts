/**
 * The inner loop of the exhaustive search, for built-in engines. One step on one graph is tried from many start
 * attributes, each of which is a choice of stored dominators. This checks as `Checker` does, with the same
 * `Comparison`, but works out the expected graph and its true dominators once for all the starts that share them.
 */
import { type Family, setAttribute } from "../../generators/exhaustive/cases.js";
import type { Attribute } from "../../generators/starts.js";
import type { Dominance } from "../../model/dominance.js";
import type { HeapEngine } from "../../model/engines/engine.js";
import { HeapImage } from "../../model/engines/layout.js";
import { type FlatGraph, NONE } from "../../model/graph.js";
import { applyStep, type Outcome } from "../../model/step.js";
import { nodeAt } from "../../model/walk.js";
import { Comparison } from "../../properties/comparison.js";
import { type Kind, roleOf } from "../../properties/kinds.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import { situationsOfAttribute, situationsOfStructure } from "../../properties/situations.js";
import type { Tally } from "../run/tally.js";

class Expectation {
  readonly truth: Dominance;
  readonly situations: number;

  constructor(
    readonly outcome: Outcome,
    readonly comparison: Comparison,
  ) {
    this.truth = fastDominance(outcome.graph);
    this.situations = situationsOfStructure(outcome);
  }
}

const NO_FAULTS: readonly Kind[] = [];

export class BatchChecker {
  /**
   * One for each destination. A `Comparison` is quickest when an answer's nodes pair off as those of the last one did.
   */
  private readonly comparisons: Comparison[] = [];
  private readonly kindsSeen = new Set<Kind>();
  /** The latest graph, laid out for the engine's heap. The families of all the rules at one node share it. */
  private loaded: { graph: FlatGraph; image: HeapImage } | undefined;

  constructor(
    private readonly engine: HeapEngine,
    private readonly tally: Tally,
  ) {}

  /** Takes the step from every start, and gives the starts that fail in a way not seen before. */
  check({ graph, step, starts }: Family): Attribute[] {
    const { tally, kindsSeen, comparisons } = this;
    const site = nodeAt(graph, step.at);
    if (this.loaded?.graph !== graph) this.loaded = { graph, image: new HeapImage(graph) };
    const { image } = this.loaded;
    while (comparisons.length < graph.size) comparisons.push(new Comparison());
    const newlyFailing: Attribute[] = [];
    // Only one dominator bears on the expected graph: the choice's, which is the destination.
    const expectations: Expectation[] = [];
    // Starts in a row that meet the same situations are counted in one call.
    let situations = 0;
    let uncounted = 0;

    for (const start of starts) {
      setAttribute(graph, start);
      const key = step.op === "bubble" ? start[site] : 0;
      expectations[key] ??= new Expectation(applyStep(graph, step), comparisons[key]);
      const expectation = expectations[key];
      const faults = this.faultsOf(image, start, expectation);
      for (let i = 0; i < faults.length; i++) {
        tally.countFailure(faults[i]);
        if (!kindsSeen.has(faults[i])) newlyFailing.push(start);
        kindsSeen.add(faults[i]);
      }
      const reached = expectation.situations | situationsOfAttribute(expectation.outcome);
      if (reached !== situations) {
        tally.countSteps(step.op, situations, uncounted);
        situations = reached;
        uncounted = 0;
      }
      uncounted++;
    }
    tally.countSteps(step.op, situations, uncounted);
    return newlyFailing;
  }

  private faultsOf(image: HeapImage, start: Attribute, { outcome, truth, comparison }: Expectation): readonly Kind[] {
    const { engine } = this;
    const answer = engine.heap;
    try {
      answer.load(image, start);
      engine.step(outcome.step);
    } catch {
      return [`${outcome.step.op}-error`];
    }
    if (comparison.difference(outcome.graph, answer) !== undefined) return [`${outcome.step.op}-structure`];
    let kinds = NO_FAULTS;
    for (let n = comparison.nextWrong(1, answer, truth); n !== NONE; n = comparison.nextWrong(n + 1, answer, truth)) {
      const kind = roleOf(outcome, n);
      if (!kinds.includes(kind)) kinds = [...kinds, kind];
    }
    return kinds;
  }
}
