/** For a step on the mirror, the counts that ../situations.ts and ../precision.ts make for a step on a whole graph. */
import { DominatorTree } from "../../model/dominance.js";
import { FlatGraph } from "../../model/graph.js";
import { nodesBetween } from "../../model/step.js";
import type { Precision } from "../precision.js";
import { MET, type Situations, situationsAt, situationsOfRule, WIDE_REGION } from "../situations.js";
import type { Cell, Edge } from "./cell.js";
import type { CycleSearch } from "./cycle-search.js";
import type { LocalStep } from "./local-step.js";

/** The situations that show before the step is taken. A cycle counts only if the step is on it. */
export function situationsBefore(step: LocalStep, cycles: CycleSearch): Situations {
  const { action, site, replaced, region, mirror } = step;
  const isAtRoot = replaced === mirror.rootCell;
  let found = cycles.findsCycleThrough(site) ? MET.cycle | MET.onCycle : 0;
  for (const cell of region) found |= situationsAt(action.op, cell.label, cell.edges.length, cell === site);
  if (action.op === "rewrite") {
    found |= situationsOfRule(action.rule) | (region.length > 1 ? MET.nested : 0);
    return found | (isAtRoot ? MET.redexAtRoot : 0) | (site.isShared ? MET.sharedRedex : 0);
  }
  if (site.edges.some(({ target }) => target.isShared)) found |= MET.sharedAlternative;
  if (isAtRoot) found |= MET.destinationAtRoot;
  if (replaced.isShared) found |= MET.sharedDestination;
  if (site.isShared) found |= MET.sharedChoice;
  if (region.some((cell) => cell !== replaced && !step.inRegion(cell.dominator as Cell))) found |= MET.loose;
  return region.length >= WIDE_REGION ? found | MET.wide : found;
}

/**
 * The situations that show only after a rewrite is taken. A bubbling step gets none, since it makes cells and its whole
 * region dies.
 */
export function situationsAfter({ region, replacement, redirected, made }: LocalStep): Situations {
  const found = region.some((cell) => !cell.isErased) ? MET.survivor : 0;
  if (made.length > 0) return found;
  // The target of a collapse has another way in if it has more edges than it took over.
  let edge = replacement.firstIn;
  for (const parent of redirected) if (!parent.isErased) edge = (edge as Edge).next;
  return edge ? found | MET.collapseOntoShared : found;
}

/**
 * Counts the clones of a bubbling step that is yet to be taken. The choice's immediate dominator lies in the region, so
 * it can be found in the graph of the region alone, where the choice is node 0.
 */
export function countClones(precision: Precision, step: LocalStep): void {
  const { site, replaced, region } = step;
  precision.clones += 2 * (region.length - 1);
  // Stryker disable next-line ConditionalExpression,LogicalOperator,BlockStatement: the general case gives 2 too, more slowly
  if (!site.isShared || region.length === 2) {
    precision.leastClones += 2;
    return;
  }
  const graph = FlatGraph.of(
    // Stryker disable next-line ArrowFunction: dominance does not depend on labels
    region.map(({ label }) => label),
    region.map(({ edges }) => edges.filter(({ target }) => step.inRegion(target)).map(({ target }) => target.place)),
  );
  graph.root = replaced.place;
  precision.leastClones += 2 * (nodesBetween(graph, new DominatorTree(graph).immediate[0], 0).length - 1);
}
