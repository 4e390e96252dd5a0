/**
 * Goes on with a program after a fault, for `--keep-going`, to show what the fault does to the values. There is no
 * correct state to check from, so the engine's answers are taken as they are, wrong dominators and all. Only a
 * dominator that a step cannot use at all, because it is dead or is no ancestor of its node, is replaced by the root.
 */
import { type FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { livePart, nodeAt, pathTo } from "../../model/walk.js";
import { Inconclusive } from "../../support/errors.js";
import { type Answer, Breakdown, isChanges } from "../drivers/driver.js";
import type { Harness } from "./harness.js";

export class UncheckedRun {
  /** The latest answer, with the engine's ids. */
  private answer: FlatGraph | undefined;

  constructor(private readonly harness: Harness) {}

  async load(graph: FlatGraph): Promise<FlatGraph> {
    for (let n = 1; n < graph.size; n++) if (graph.doms[n] === NONE) graph.doms[n] = graph.root;
    return this.stateOf(await this.harness.driver.load(graph));
  }

  /** Takes a step from `state`, which is the engine's, and gives the state after it. */
  async step(step: FlatStep, state?: FlatGraph): Promise<FlatGraph> {
    const { driver } = this.harness;
    if (state && step.op === "bubble") await this.ensureDestination(state, nodeAt(state, step.at));
    const before = this.answer ?? (await driver.state?.());
    if (before instanceof Breakdown) return this.stateOf(before);
    const reply = await driver.step(step, before?.idOf(nodeAt(before, step.at)) ?? NONE);
    return this.stateOf(isChanges(reply) ? ((await driver.state?.()) as Answer) : reply);
  }

  /**
   * If `choice` cannot bubble to the dominator that it stores, this loads the state again with the root in its place.
   */
  private async ensureDestination(state: FlatGraph, choice: NodeId): Promise<void> {
    const root = state.doms[choice];
    if (root !== NONE && root !== choice && pathTo(Object.assign(state.copy(), { root }), choice)) return;
    state.doms[choice] = state.root;
    await this.load(state);
    this.harness.tally.note("past the fault, a choice had no usable dominator, and bubbled to the root");
  }

  private stateOf(answer: Answer): FlatGraph {
    this.harness.signal.throwIfAborted();
    if (answer instanceof Breakdown)
      throw new Inconclusive(`past the fault, the engine could not go on: ${answer.message}`);
    this.answer = answer;
    return livePart(answer).graph;
  }
}
