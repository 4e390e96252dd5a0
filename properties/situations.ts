/** What a step exercised. A search counts these, so that one that never met the hard cases can be seen to be hollow. */
import type { Op } from "../model/data.js";
import { CHOICE, NONE } from "../model/graph.js";
import { type FlatRule, isCollapsing } from "../model/rule.js";
import type { Outcome } from "../model/step.js";
import { inDegree } from "../model/walk.js";
import { hasOtherWayIn } from "./kinds.js";

interface Situation {
  name: string;
  op?: Op;
}

/** A set of situations, as bits in the order of `SITUATIONS`. */
export type Situations = number;

export const SITUATIONS: Situation[] = [];

function situation(name: string, op?: Op): Situations {
  return 1 << (SITUATIONS.push({ name, op }) - 1);
}

const COLLAPSING = situation("collapsing rule", "rewrite");
const COLLAPSE_ONTO_SHARED = situation("collapse onto a shared node", "rewrite");
const ERASING = situation("erasing rule", "rewrite");
const NESTED = situation("nested pattern", "rewrite");
const SURVIVOR = situation("surviving pattern node", "rewrite");
const SHARING = situation("sharing on the right", "rewrite");
const REDEX_AT_ROOT = situation("redex at the root", "rewrite");
const SHARED_REDEX = situation("shared redex", "rewrite");
const SHARED_ALTERNATIVE = situation("shared alternative", "bubble");
const DESTINATION_AT_ROOT = situation("destination at the root", "bubble");
const SHARED_DESTINATION = situation("shared destination", "bubble");
const SHARED_CHOICE = situation("shared choice", "bubble");
const CHOICE_ON_PATH = situation("another choice on the path", "bubble");
const LOOSE = situation("loose dominator on the path", "bubble");
const WIDE = situation("region of 7 or more nodes", "bubble");
const THIRD_ARGUMENT = situation("node of 3 or more arguments");
const CYCLE = situation("graph with a cycle");
const ON_CYCLE = situation("step at a node on a cycle");
const CYCLIC_RULE = situation("cyclic right side", "rewrite");
const CHOICE_REWRITTEN = situation("rewrite of a choice", "rewrite");
const CHOICE_MATCHED = situation("choice in a pattern", "rewrite");
const LATER_STEP = situation("step after another step");

export function allSituationsOf(outcome: Outcome, isLater: boolean): Situations {
  return situationsOf(outcome) | attributeSituations(outcome) | (isLater ? LATER_STEP : 0);
}

/** The situations that depend on the structure of the step alone. */
export function situationsOf(outcome: Outcome): Situations {
  const { before, region, step } = outcome;
  let found = step.op === "rewrite" ? inRewrite(outcome, step.rule) : inBubble(outcome);
  for (const n of region) if (before.arity(n) >= 3) found |= THIRD_ARGUMENT;
  const cyclic = before.cyclicNodes();
  if (cyclic.size === 0) return found;
  return found | CYCLE | (cyclic.has(outcome.site) ? ON_CYCLE : 0);
}

/** The situations that depend on the stored dominators too. */
export function attributeSituations(outcome: Outcome): Situations {
  const { step, before, region, replaced } = outcome;
  if (step.op !== "bubble") return 0;
  // The first is the choice, whose dominator is the destination.
  for (let i = 1; i < region.length; i++) {
    if (region[i] !== replaced && !outcome.inRegion(before.doms[region[i]])) return LOOSE;
  }
  return 0;
}

function inRewrite(outcome: Outcome, rule: FlatRule): Situations {
  const { before, region, site } = outcome;
  let [found, unused, edges] = [0, 0, 0];
  for (const part of rule.lhs) if (part.variable !== NONE) unused++;
  for (const part of rule.rhs) {
    if (part.variable !== NONE) unused--;
    edges += part.args.length;
  }
  if (isCollapsing(rule)) found |= hasOtherWayIn(outcome) ? COLLAPSING | COLLAPSE_ONTO_SHARED : COLLAPSING;
  if (unused > 0) found |= ERASING;
  if (edges >= rule.rhs.length) found |= SHARING;
  if (region.length > 1) found |= NESTED;
  for (const n of region) if (outcome.survivorOf(n) !== NONE) found |= SURVIVOR;
  for (const n of region) if (before.labels[n] === CHOICE) found |= n === site ? CHOICE_REWRITTEN : CHOICE_MATCHED;
  if (rule.cyclic) found |= CYCLIC_RULE;
  if (site === before.root) found |= REDEX_AT_ROOT;
  return inDegree(before, site) > 1 ? found | SHARED_REDEX : found;
}

function inBubble({ before, region, site, replaced }: Outcome): Situations {
  let found = 0;
  if (inDegree(before, before.arg(site, 0)) > 1 || inDegree(before, before.arg(site, 1)) > 1)
    found |= SHARED_ALTERNATIVE;
  if (replaced === before.root) found |= DESTINATION_AT_ROOT;
  if (inDegree(before, replaced) > 1) found |= SHARED_DESTINATION;
  if (inDegree(before, site) > 1) found |= SHARED_CHOICE;
  for (const n of region) if (n !== site && before.labels[n] === CHOICE) found |= CHOICE_ON_PATH;
  return region.length >= 7 ? found | WIDE : found;
}
