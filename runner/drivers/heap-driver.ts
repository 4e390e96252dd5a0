import { OPS } from "../../model/data.js";
import { digest } from "../../model/digest.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { ReportingHeap } from "../../model/engines/reporting.js";
import { messageOf } from "../../model/errors.js";
import type { FlatGraph, NodeId } from "../../model/graph.js";
import { stepsOfPolicy } from "../../model/policies/policy.js";
import { DECLARABLE } from "../../model/scope.js";
import type { FlatStep } from "../../model/step.js";
import type { Declaration } from "./declaration.js";
import { declarationOf } from "./declaration.js";
import type { ChangeRequests } from "./driver.js";
import { type Answer, Breakdown, type Driver } from "./driver.js";

/** A built-in engine, or that of a policy. */
export class HeapDriver implements Driver {
  readonly declared: Declaration;
  readonly pipelined = false;
  readonly isProcess = false;
  readonly changes: ChangeRequests;
  readonly condition = "fresh";
  /** There is none that matters: `load` resets the whole heap. */
  readonly history = [];
  replyTimeout = Number.POSITIVE_INFINITY;

  constructor(
    name: string,
    readonly direct: HeapEngine,
  ) {
    const { policy } = direct.algorithm;
    const version = policy && digest(policy.text.replace(/\r\n?/g, "\n")).slice(0, 8);
    const declared = declarationOf(name, policy ? stepsOfPolicy(policy) : OPS, { features: DECLARABLE, version });
    this.declared = { ...declared, remarks: policy?.remarks ?? [] };
    const heap = new ReportingHeap();
    const reporting = new HeapEngine(direct.algorithm, heap);
    this.changes = {
      load: async (graph) => reporting.load(graph).addressedState(),
      step: (node, step) =>
        unlessItThrows(() => {
          reporting.stepAt(node as NodeId, step);
          return heap.changes();
        }),
      state: async () => reporting.addressedState(),
    };
  }

  async load(graph: FlatGraph): Promise<Answer> {
    return this.direct.load(graph).state();
  }

  async step(step: FlatStep): Promise<Answer> {
    return unlessItThrows(() => this.direct.step(step).state());
  }

  async restart(): Promise<void> {}

  async close(): Promise<void> {}
}

function unlessItThrows<T>(answer: () => T): T | Breakdown {
  try {
    return answer();
  } catch (error) {
    return new Breakdown("error", messageOf(error));
  }
}
