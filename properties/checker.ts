/**
 * The full check. An engine answers each `load` and each step with a whole graph. That answer must be the graph that
 * the specification gives, up to renaming, and each of its nodes but the root must store a proper dominator, as an
 * oracle judges. local/ has a faster check for engines that report only their changes.
 */

import type { Dominance, Oracle } from "../model/dominance.js";
import type { Graph } from "../model/formats/data.js";
import { toData } from "../model/formats/graphs.js";
import { type FlatGraph, type Id, NONE, type NodeId } from "../model/graph.js";
import type { Outcome } from "../model/step.js";
import { livePart, pathTo, positionOf } from "../model/walk.js";
import { Comparison } from "./comparison.js";
import { type Kind, type Moment, roleOf } from "./kinds.js";

export const PROPERTIES = ["dominators", "structure", "values", "protocol", "precision"] as const;

/** What is wrong with one answer. Ids are those of `after`. */
export interface Fault {
  kind: Kind;
  property: (typeof PROPERTIES)[number];
  after?: Graph;
  node?: Id;
  /** A path from the root to `node` that avoids its stored dominator. */
  path?: Id[];
  expected?: Graph;
  /** Where `after` first differs from `expected`. */
  position?: number[];
  message?: string;
  stderr?: string;
  /** The name of the runtime's own step that led to `after`. */
  otherStep?: string;
  /** The values of a module that a compiler left out, and those that it should not have printed. */
  values?: { missing: string[]; extra: string[] };
}

export class Checker {
  /** The true dominators of the latest graph that was checked. */
  truth: Dominance | undefined;
  private readonly comparison = new Comparison();

  constructor(private readonly oracle: Oracle) {}

  /**
   * Checks the answer to a `load` of `graph`. The `state` is that graph, numbered canonically, with the dominators
   * that the engine chose.
   */
  async load(
    graph: FlatGraph,
    answer: FlatGraph,
    moment: "load" | "graph" = "load",
  ): Promise<{ state: FlatGraph; faults: Fault[] }> {
    const state = livePart(graph).graph;
    const kind = moment === "load" ? "load-dominator" : "stored-dominator";
    return { state, faults: await this.judge(state, answer, moment, () => kind) };
  }

  /** Checks the answer to a step, one fault of each kind. `outcome.graph` takes the engine's dominators. */
  step(outcome: Outcome, answer: FlatGraph): Promise<Fault[]> {
    return this.judge(outcome.graph, answer, outcome.step.op, (n) => roleOf(outcome, n));
  }

  private async judge(
    expected: FlatGraph,
    answer: FlatGraph,
    moment: Moment,
    kindOf: (n: NodeId) => Kind,
  ): Promise<Fault[]> {
    const truth = await this.oracle(expected);
    this.truth = truth;
    const { comparison } = this;
    const message = comparison.difference(expected, answer);
    if (message !== undefined) {
      const bare = expected.copy();
      bare.doms.fill(NONE);
      const { node, index } = comparison.differsAt as { node: NodeId; index?: number };
      const position = [...positionOf(expected, node), ...(index === undefined ? [] : [index])];
      const graphs = { after: toData(answer), expected: toData(bare) };
      return [{ kind: `${moment}-structure`, property: "structure", message, position, ...graphs }];
    }
    for (let n = 1; n < expected.size; n++) expected.doms[n] = comparison.storedOn(n, answer);

    const faults: Fault[] = [];
    const idOf = (n: NodeId): Id => answer.idOf(comparison.image[n]);
    for (let n = comparison.nextWrong(1, answer, truth); n !== NONE; n = comparison.nextWrong(n + 1, answer, truth)) {
      const kind = kindOf(n);
      if (faults.some((fault) => fault.kind === kind)) continue;
      const fault: Fault = { kind, property: "dominators", after: faults[0]?.after ?? toData(answer), node: idOf(n) };
      const path = expected.doms[n] === NONE ? undefined : pathTo(expected, n, expected.doms[n]);
      faults.push(path ? { ...fault, path: path.map(idOf) } : fault);
    }
    return faults;
  }
}
