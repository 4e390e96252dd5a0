/**
 * A step that also knows its node. The step's position, `at`, is as long as the graph is deep, so it is computed only
 * when it is read.
 */

import type { NodeId } from "../../model/graph.js";
import type { FlatRule } from "../../model/rule.js";
import type { FlatStep, Op } from "../../model/step.js";
import type { Trail } from "../needed.js";
import { positionOfTrail } from "../needed.js";

export type LocatedStep = FlatStep & { readonly trail: Trail<NodeId> };

class Located {
  private position: number[] | undefined = undefined;

  constructor(
    readonly op: Op,
    readonly trail: Trail<NodeId>,
    readonly rule?: FlatRule,
  ) {}

  get at(): readonly number[] {
    this.position ??= positionOfTrail(this.trail);
    return this.position;
  }
}

export function rewriteAt(trail: Trail<NodeId>, rule: FlatRule): LocatedStep {
  return new Located("rewrite", trail, rule) as LocatedStep;
}

export function bubbleAt(trail: Trail<NodeId>): LocatedStep {
  return new Located("bubble", trail) as LocatedStep;
}
