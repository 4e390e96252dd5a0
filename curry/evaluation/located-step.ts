/**
 * A step that also knows its node. The step's position, `at`, is as long as the graph is deep, so it is computed only
 * when it is read.
 */

import type { NodeId } from "../../model/graph.js";
import type { FlatRule } from "../../model/rule.js";
import type { FlatStep, Op } from "../../model/step.js";
import { type Path, positionOfPath } from "../needed.js";

export type LocatedStep = FlatStep & { readonly path: Path<NodeId> };

class Located {
  private position: number[] | undefined = undefined;

  constructor(
    readonly op: Op,
    readonly path: Path<NodeId>,
    readonly rule?: FlatRule,
  ) {}

  get at(): readonly number[] {
    this.position ??= positionOfPath(this.path);
    return this.position;
  }
}

export function rewriteAt(path: Path<NodeId>, rule: FlatRule): LocatedStep {
  return new Located("rewrite", path, rule) as LocatedStep;
}

export function bubbleAt(path: Path<NodeId>): LocatedStep {
  return new Located("bubble", path) as LocatedStep;
}
