import { HeapEngine } from "../../model/engines/engine.js";
import { ReportingHeap } from "../../model/engines/reporting.js";
import { DECLARABLE } from "../../model/formats/capabilities.js";
import type { FlatGraph, Id, NodeId } from "../../model/graph.js";
import { stepsOfPolicy } from "../../model/policies/policy.js";
import { type FlatStep, OPS } from "../../model/step.js";
import { messageOf } from "../../support/errors.js";
import { type Declaration, declarationOf } from "./declaration.js";
import { type Answer, Breakdown, type Driver, type Reply } from "./driver.js";

/** Drives a built-in engine, or that of a policy, in this thread. A node's id is its address in the heap. */
export class HeapDriver implements Driver {
  readonly declared: Declaration;
  readonly isProcess = false;
  readonly condition = "fresh";
  /** No history is kept, since `load` resets the whole heap and earlier cases cannot matter. */
  readonly history = [];
  replyTimeout = Number.POSITIVE_INFINITY;
  private readonly heap = new ReportingHeap();
  /** The algorithm of `direct`, on a heap that records its writes, so that a step can be answered with its changes. */
  private readonly reporting: HeapEngine;

  constructor(
    name: string,
    readonly direct: HeapEngine,
    version?: string,
  ) {
    const { policy } = direct.algorithm;
    const declared = declarationOf(name, policy ? stepsOfPolicy(policy) : OPS, { features: DECLARABLE, version });
    this.declared = { ...declared, remarks: policy?.remarks ?? [] };
    this.reporting = new HeapEngine(direct.algorithm, this.heap);
  }

  async load(graph: FlatGraph): Promise<Answer> {
    return this.reporting.load(graph).addressedState();
  }

  step(step: FlatStep, node: Id): Reply {
    try {
      this.reporting.stepAt(node as NodeId, step);
      return this.heap.changes();
    } catch (error) {
      return new Breakdown("error", messageOf(error));
    }
  }

  readonly state = async (): Promise<Answer> => this.reporting.addressedState();

  async restart(): Promise<void> {}

  async close(): Promise<void> {}
}
