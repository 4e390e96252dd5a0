/**
 * The exhaustive search goes over the graphs once for its own bounds, and once more for each feature of the engine.
 * A feature multiplies the cases, so its pass has smaller bounds. No case is in two passes.
 */

import type { Feature } from "../../model/formats/capabilities.js";
import type { FlatGraph } from "../../model/graph.js";
import type { Op } from "../../model/step.js";
import type { Attribute } from "../starts.js";
import { choiceRuleFamilies, type Family, families } from "./cases.js";
import type { RuleBounds } from "./rules.js";
import type { ShapeBounds } from "./shapes.js";

interface ExhaustiveBounds extends RuleBounds, ShapeBounds {
  nodes: number;
}

export interface Pass {
  feature?: Feature;
  shapes: ShapeBounds & { nodes: number };
  families(shape: FlatGraph, starts: readonly Attribute[]): Iterable<Family>;
}

/** The most nodes in the pass for cycles: for each kind of step, and for rules whose right side has a cycle. */
const NODES_ON_CYCLES = { bubble: 4, rewrite: 3, cyclicRule: 2 };
/** The most symbols in a left side, in the pass for cycles. */
const PATTERN_ON_CYCLES = 2;
/** The most nodes in the pass for rules that match a choice. */
const NODES_WITH_CHOICE_RULES = 4;
/** The most symbols in a right side, in the pass of either feature. */
const RHS_WITH_FEATURES = 1;

export function passesOf(bounds: ExhaustiveBounds, ops: readonly Op[], features: readonly Feature[]): Pass[] {
  const onCycles = features.includes("cycles");
  const own = { ...bounds, onCycles };
  const small = { ...own, rhs: Math.min(bounds.rhs, RHS_WITH_FEATURES) };
  const passes: Pass[] = [{ shapes: bounds, families: (shape, starts) => families(shape, starts, ops, own) }];
  if (onCycles) passes.push(cyclesPass(small, ops));
  if (features.includes("choice-rules") && ops.includes("rewrite")) passes.push(choiceRulesPass(small));
  return passes;
}

/** The cases that the first pass lacks because the graph, or the right side of the rule, has a cycle. */
function cyclesPass(bounds: ExhaustiveBounds, ops: readonly Op[]): Pass {
  const nodes = Math.min(bounds.nodes, Math.max(...ops.map((op) => NODES_ON_CYCLES[op]), 0));
  return {
    feature: "cycles",
    shapes: { arity: bounds.arity, cyclic: true, nodes },
    *families(shape, starts) {
      const isNewShape = !bounds.cyclic && shape.cyclicNodes().size > 0;
      const taken = ops.filter((op) => shape.size <= NODES_ON_CYCLES[op]);
      const rules = {
        ...bounds,
        onCycles: true,
        pattern: Math.min(bounds.pattern, PATTERN_ON_CYCLES),
        cyclicRules: shape.size <= NODES_ON_CYCLES.cyclicRule,
      };
      for (const family of families(shape, starts, taken, rules)) {
        if (isNewShape || (family.step.op === "rewrite" && family.step.rule.cyclic)) {
          // The largest graphs are many, so they start from the immediate dominators alone, which come first.
          yield shape.size === NODES_ON_CYCLES[family.step.op] ? { ...family, starts: starts.slice(0, 1) } : family;
        }
      }
    },
  };
}

function choiceRulesPass(bounds: ExhaustiveBounds): Pass {
  return {
    feature: "choice-rules",
    shapes: { arity: bounds.arity, cyclic: false, nodes: Math.min(bounds.nodes, NODES_WITH_CHOICE_RULES) },
    families: (shape, starts) => choiceRuleFamilies(shape, starts, bounds),
  };
}
