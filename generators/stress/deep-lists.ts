/** Lists deep enough to overflow an engine's stack if it recurses on them to find a position, to clone, or to free. */

import { toFlatRule } from "../../model/formats/steps.js";
import { CHOICE, FlatGraph, type NodeId } from "../../model/graph.js";
import { parseRule } from "../../model/notation/read.js";
import type { FlatStep } from "../../model/step.js";
import { isOperation } from "../labels.js";
import { GraphBuilder } from "../random/builder.js";
import { type CaseSpace, type Chooser, limited, type Run } from "../random/runs.js";
import type { RandomSource } from "../random/source.js";

/** A choice bubbles from the end of a list to its head, and then both copies are erased. */
export function bubbledList(random: RandomSource, space: CaseSpace, depth: number): Run {
  const builder = emptyBuilder(random, space);
  const choice = builder.add(CHOICE, builder.node(), builder.add("A0"));
  // The head has a second edge straight to the choice, so it is the choice's immediate dominator and the whole list is
  // cloned. The step's position still goes down the list.
  const head = builder.node(builder.list(depth, choice), choice);
  builder.root = builder.add("f1", head);
  const at = [0, 0, ...wayDown(builder, builder.args[head][0], choice)];
  return scripted(builder, space, [{ op: "bubble", at }, ...erasing()]);
}

/** The node at the end of a list is rewritten, and then the list is erased. */
export function erasedList(random: RandomSource, space: CaseSpace, depth: number): Run {
  const builder = emptyBuilder(random, space);
  const end = builder.add("g0");
  const head = builder.list(depth, end);
  builder.root = builder.add("f1", head);
  const run = scripted(builder, space, [rewriteAt([0, ...wayDown(builder, head, end)], "g0 = A0"), ...erasing()]);
  // An engine that has a fixed capacity for nodes may have one for labels too.
  if (space.limits.nodes === undefined) labelApart(run.graph);
  return run;
}

/** Gives each constructor a label of its own. The longest list then has more labels than 16 bits can number. */
function labelApart({ size, labels }: FlatGraph): void {
  for (let n = 0; n < size; n++) if (!isOperation(labels[n])) labels[n] = `K${n}`;
}

function emptyBuilder(random: RandomSource, { start }: CaseSpace): GraphBuilder {
  return new GraphBuilder(random, new FlatGraph(), { maxArity: 2, start });
}

/** The position of `end` in the list that begins at `head`. */
function wayDown({ args }: GraphBuilder, head: NodeId, end: NodeId): number[] {
  const position: number[] = [];
  for (let n = head; n !== end; n = args[n][position[position.length - 1]]) {
    position.push(args[n].findIndex((arg) => arg === end || args[arg].length > 0));
  }
  return position;
}

function rewriteAt(at: number[], rule: string): FlatStep {
  return { op: "rewrite", at, rule: toFlatRule(parseRule(rule)) };
}

/** Two rewrites at the root. The first erases the list, and the second makes nodes, which may reuse its memory. */
function erasing(): FlatStep[] {
  return [rewriteAt([], "f1 x = f1 A0"), rewriteAt([], "f1 x = C2 x (C1 x)")];
}

/**
 * Takes those steps of `script` that the engine supports. If bubbling has put a choice at the root, as it does in an
 * engine that stores the root everywhere, a step meant for the root is taken at the left alternative.
 */
function scripted(builder: GraphBuilder, { ops, limits }: CaseSpace, script: readonly FlatStep[]): Run {
  const steps = script.filter(({ op }) => ops.includes(op));
  const choose: Chooser = (state) => {
    const step = steps.shift();
    const isMoved = step?.at.length === 0 && state.labels[state.root] === CHOICE;
    return isMoved ? { ...step, at: [0] } : step;
  };
  return { graph: builder.finish().graph, choose: limited(steps.length, limits, choose) };
}
