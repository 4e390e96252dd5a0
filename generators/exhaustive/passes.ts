/**
 * The exhaustive search goes over the graphs once for its own bounds, and once more for each feature of the engine.
 * A feature multiplies the cases, so its pass has smaller bounds. No case is in two passes.
 */

import type { Feature } from "../../model/formats/capabilities.js";
import type { FlatGraph } from "../../model/graph.js";
import type { Op } from "../../model/step.js";
import type { Attribute } from "../starts.js";
import type { Family } from "./cases.js";
import { choiceRuleFamilies, families } from "./cases.js";
import type { RuleBounds } from "./rules.js";
import { type ShapeBounds, shapes } from "./shapes.js";

interface ExhaustiveBounds extends RuleBounds, ShapeBounds {
  nodes: number;
}

interface Pass {
  feature?: Feature;
  shapes: ShapeBounds & { nodes: number };
  families(shape: FlatGraph, starts: readonly Attribute[]): Iterable<Family>;
}

/** The most nodes that each kind of step goes to, and the most symbols in the sides of rules. */
const MOST = { bubble: 4, rewrite: 3, cyclicRule: 2, choiceRule: 4, rhs: 1, patternOnCycles: 2 };

export function passesOf(bounds: ExhaustiveBounds, ops: readonly Op[], features: readonly Feature[]): Pass[] {
  const { nodes, arity } = bounds;
  const onCycles = features.includes("cycles");
  const own = { ...bounds, onCycles };
  const small = { ...own, rhs: Math.min(bounds.rhs, MOST.rhs) };
  const passes: Pass[] = [{ shapes: bounds, families: (shape, starts) => families(shape, starts, ops, own) }];
  if (onCycles) {
    passes.push({
      feature: "cycles",
      shapes: { arity, cyclic: true, nodes: Math.min(nodes, Math.max(...ops.map((op) => MOST[op]), 0)) },
      *families(shape, starts) {
        const isNewShape = !bounds.cyclic && shape.cyclicNodes().size > 0;
        const taken = ops.filter((op) => shape.size <= MOST[op]);
        const rules = {
          ...small,
          pattern: Math.min(bounds.pattern, MOST.patternOnCycles),
          cyclicRules: shape.size <= MOST.cyclicRule,
        };
        for (const family of families(shape, starts, taken, rules)) {
          if (isNewShape || (family.step.op === "rewrite" && family.step.rule.cyclic)) {
            // The largest graphs are many, so they start from the immediate dominators alone, which come first.
            yield shape.size === MOST[family.step.op] ? { ...family, starts: starts.slice(0, 1) } : family;
          }
        }
      },
    });
  }
  if (features.includes("choice-rules") && ops.includes("rewrite")) {
    passes.push({
      feature: "choice-rules",
      shapes: { arity, cyclic: false, nodes: Math.min(nodes, MOST.choiceRule) },
      families: (shape, starts) => choiceRuleFamilies(shape, starts, small),
    });
  }
  return passes;
}

const MOST_COUNTED = 30_000;

/** The graphs of all the passes; or undefined if there are so many that counting them would take a while. */
export function countGraphs(passes: readonly Pass[]): number | undefined {
  let count = 0;
  for (const pass of passes) {
    for (let size = 1; size <= pass.shapes.nodes; size++)
      for (const _ of shapes(size, pass.shapes)) if (++count > MOST_COUNTED) return undefined;
  }
  return count;
}
