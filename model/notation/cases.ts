/**
 * A whole case as text, as `step` takes it: a graph, what its nodes store where that is not the immediate dominator, and
 * steps. For example `p (q (s (A ? B)))`, with `s = p` and `? = q`, and then `bubble`.
 */
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { DominatorTree } from "../dominance.js";
import { Signature } from "../formats/validate.js";
import type { FlatGraph, NodeId } from "../graph.js";
import { hasAsPattern } from "../rule.js";
import type { Outcome } from "../step.js";
import { pathTo } from "../walk.js";
import type { NodeNames } from "./names.js";
import { describeNode, findLabel, findNode, referenceTo } from "./nodes.js";
import { printParts, withWhere } from "./print.js";
import { type NamedState, readState } from "./read.js";
import { readStep, type TypedStep, withoutMargin, writeStep } from "./steps.js";
import { inText } from "./syntax.js";

export interface CaseText {
  graph: string;
  stores: string[];
  steps: string[];
}

/** Its steps have no positions yet, since the states after the first depend on what an engine stores. */
export interface TypedCase {
  start: NamedState;
  steps: TypedStep[];
}

/** The forms of a store: `s = p`, and a report's `(s stores p, not its immediate dominator q)`. */
const STORES = [
  /^\(?(.+?) stores (.+?)(?:, not its immediate dominator .*)?$/,
  /^(.+?)\s+=\s+(.+)$/,
  /^([^=]+)=([^=]+)$/,
];

export function stepPlace(index: number): string {
  return `step ${index + 1}`;
}

/** Each error names the part that is wrong. Whether a step fits its state is not known until it is taken. */
export function readCase(text: CaseText): TypedCase {
  const start = inText("the graph", () => readGraphLine(text.graph));
  for (const store of text.stores) inText(`the store ${quote(store)}`, () => applyStore(start, store));
  const signature = new Signature().addGraph(start.graph);
  const steps = text.steps.map((step, i) => inText(stepPlace(i), () => readStep(step, signature)));
  return { start, steps };
}

/** A graph, which may be a whole line of a report. */
export function readGraphLine(text: string): NamedState {
  if (/^\s*(\w+\s+)?\([\d,]+ nodes[;)]/.test(text))
    throw new InputError("this is only a part of a large graph; give its saved case to replay or explore");
  return readState(withoutMargin(text, "start", "before", "then", "after", "expected", "graph", "load"));
}

/** Lets a node store a dominator, which must be a correct one: the propositions claim nothing of any other start. */
export function applyStore(state: NamedState, text: string): void {
  const { graph, names } = state;
  const [n, dominator] = readStore(state, text);
  const name = (each: NodeId): string => describeNode(graph, names, each);
  if (n === graph.root) throw new InputError("the root stores no dominator");
  if (n === dominator) throw new InputError("a node's dominator must be another node");
  const path = pathTo(graph, n, dominator);
  if (path)
    throw new InputError(
      `a start must be correct, but the path ${path.map(name).join(" → ")} avoids ${name(dominator)}`,
    );
  graph.doms[n] = dominator;
}

function readStore({ graph, names }: NamedState, text: string): [node: NodeId, dominator: NodeId] {
  const [, node, dominator] = STORES.map((form) => form.exec(text.trim())).find(Boolean) ?? [];
  if (!node) throw new InputError('expected a node and its dominator, as in "s = p"');
  // The root stores nothing, so on the left `[]` is the empty list and no position.
  const find = node.trim() === "[]" ? findLabel : findNode;
  return [find(graph, names, node.trim()), findNode(graph, names, dominator.trim())];
}

/** A store for each node that does not store its immediate dominator. */
export function writeStores(graph: FlatGraph, names: NodeNames): string[] {
  const { immediate } = new DominatorTree(graph);
  const loose = graph.nodes().filter((n) => graph.doms[n] !== immediate[n]);
  return loose.map((n) => `${referenceTo(graph, names, n)} = ${referenceTo(graph, names, graph.doms[n])}`);
}

/** The text of the case that goes from a correct state through `outcomes`, unless a rule is one that only a trace may have. */
export function writeCase({ graph, names }: NamedState, outcomes: readonly Outcome[]): CaseText | undefined {
  if (outcomes.some(({ step }) => step.op === "rewrite" && hasAsPattern(step.rule))) return undefined;
  return {
    graph: withWhere(printParts(graph, names)),
    stores: writeStores(graph, names),
    steps: outcomes.map(writeStep),
  };
}
