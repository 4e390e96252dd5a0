/**
 * A *situation* is something that makes a step hard to get right, such as a shared redex. A search counts the steps
 * that met each, so that its report shows when it never tried a hard case.
 */

import { CHOICE, NONE } from "../model/graph.js";
import { type FlatRule, isCollapsing } from "../model/rule.js";
import type { Op, Outcome } from "../model/step.js";
import { inDegree } from "../model/walk.js";
import { hasOtherWayIn } from "./kinds.js";

interface Situation {
  name: string;
  /** The only kind of step that can meet it, if there is just one. */
  op?: Op;
}

/** A set of situations, as bits in the order of `SITUATIONS`. */
export type Situations = number;

export const WIDE_REGION = 7;

export const SITUATIONS: Situation[] = [];

function situation(name: string, op?: Op): Situations {
  return 1 << (SITUATIONS.push({ name, op }) - 1);
}

/** The bit of each situation. Building this fills `SITUATIONS`. */
export const MET = {
  collapsing: situation("collapsing rule", "rewrite"),
  collapseOntoShared: situation("collapse onto a shared node", "rewrite"),
  erasing: situation("erasing rule", "rewrite"),
  nested: situation("nested pattern", "rewrite"),
  survivor: situation("surviving pattern node", "rewrite"),
  sharing: situation("sharing on the right", "rewrite"),
  redexAtRoot: situation("redex at the root", "rewrite"),
  sharedRedex: situation("shared redex", "rewrite"),
  sharedAlternative: situation("shared alternative", "bubble"),
  destinationAtRoot: situation("destination at the root", "bubble"),
  sharedDestination: situation("shared destination", "bubble"),
  sharedChoice: situation("shared choice", "bubble"),
  choiceOnPath: situation("another choice on the path", "bubble"),
  loose: situation("loose dominator on the path", "bubble"),
  wide: situation(`region of ${WIDE_REGION} or more nodes`, "bubble"),
  thirdArgument: situation("node of 3 or more arguments"),
  cycle: situation("graph with a cycle"),
  onCycle: situation("step at a node on a cycle"),
  cyclicRule: situation("cyclic right side", "rewrite"),
  choiceRewritten: situation("rewrite of a choice", "rewrite"),
  choiceMatched: situation("choice in a pattern", "rewrite"),
  laterStep: situation("step after another step"),
};

/** How many steps of each kind met each set of situations. */
export class StepCounts {
  /** The key is the set, with one more bit for the kind of step. */
  private readonly counts = new Map<number, number>();

  add(op: Op, situations: Situations): void {
    const key = 2 * situations + Number(op === "bubble");
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  forEach(visit: (op: Op, situations: Situations, steps: number) => void): void {
    for (const [key, steps] of this.counts) visit(key & 1 ? "bubble" : "rewrite", key >> 1, steps);
  }
}

export function situationsOfStep(outcome: Outcome): Situations {
  return situationsOfStructure(outcome) | situationsOfAttribute(outcome);
}

/** The situations that the graph and the step decide, whatever dominators are stored. */
export function situationsOfStructure(outcome: Outcome): Situations {
  const { before, region, step } = outcome;
  let found = step.op === "rewrite" ? inRewrite(outcome, step.rule) : inBubble(outcome);
  for (const n of region) found |= situationsAt(step.op, before.labels[n], before.arity(n), n === outcome.site);
  const cyclic = before.cyclicNodes();
  if (cyclic.size === 0) return found;
  return found | MET.cycle | (cyclic.has(outcome.site) ? MET.onCycle : 0);
}

/** The situations that depend on the stored dominators too. */
export function situationsOfAttribute(outcome: Outcome): Situations {
  const { step, before, region, replaced } = outcome;
  if (step.op !== "bubble") return 0;
  // A loose dominator is one outside the region. region[0] is the choice, which stores the destination, and so has none.
  for (let i = 1; i < region.length; i++) {
    if (region[i] !== replaced && !outcome.inRegion(before.doms[region[i]])) return MET.loose;
  }
  return 0;
}

/** The situations that one node of the pattern or the region gives rise to. */
export function situationsAt(op: Op, label: string, arity: number, isSite: boolean): Situations {
  if (label !== CHOICE) return arity >= 3 ? MET.thirdArgument : 0;
  if (op === "bubble") return isSite ? 0 : MET.choiceOnPath;
  return isSite ? MET.choiceRewritten : MET.choiceMatched;
}

export function situationsOfRule(rule: FlatRule): Situations {
  let [found, unusedVariables, edges] = [0, 0, 0];
  for (const part of rule.lhs) if (part.variable !== NONE || part.boundTo) unusedVariables++;
  for (const part of rule.rhs) {
    if (part.variable !== NONE) unusedVariables--;
    edges += part.args.length;
  }
  if (isCollapsing(rule)) found |= MET.collapsing;
  if (unusedVariables > 0) found |= MET.erasing;
  // A tree has one edge fewer than it has parts, so with any more some part is shared.
  if (edges >= rule.rhs.length) found |= MET.sharing;
  return rule.cyclic ? found | MET.cyclicRule : found;
}

function inRewrite(outcome: Outcome, rule: FlatRule): Situations {
  const { before, region, site } = outcome;
  let found = situationsOfRule(rule);
  if (isCollapsing(rule) && hasOtherWayIn(outcome)) found |= MET.collapseOntoShared;
  if (region.length > 1) found |= MET.nested;
  for (const n of region) if (outcome.survivorOf(n) !== NONE) found |= MET.survivor;
  if (site === before.root) found |= MET.redexAtRoot;
  return inDegree(before, site) > 1 ? found | MET.sharedRedex : found;
}

function inBubble({ before, region, site, replaced }: Outcome): Situations {
  let found = 0;
  if (inDegree(before, before.arg(site, 0)) > 1 || inDegree(before, before.arg(site, 1)) > 1)
    found |= MET.sharedAlternative;
  if (replaced === before.root) found |= MET.destinationAtRoot;
  if (inDegree(before, replaced) > 1) found |= MET.sharedDestination;
  if (inDegree(before, site) > 1) found |= MET.sharedChoice;
  return region.length >= WIDE_REGION ? found | MET.wide : found;
}
