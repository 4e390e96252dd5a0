/** A counterexample laid out for telling: its states one by one, and a sentence on what is wrong. */

import { DominatorTree } from "../model/dominance.js";
import { toFlat } from "../model/formats/graphs.js";
import { placesOf } from "../model/formats/ids.js";
import { toFlatStep } from "../model/formats/steps.js";
import { type FlatGraph, NONE, type NodeId } from "../model/graph.js";
import type { NodeNames } from "../model/notation/names.js";
import { positionText } from "../model/notation/nodes.js";
import { spellLabel } from "../model/notation/phrase.js";
import { applyStep } from "../model/step.js";
import { momentOf } from "../properties/kinds.js";
import { grouped, plural } from "../support/text.js";
import { linesOfModule, moduleIn, sentenceOnModule } from "./curry-module.js";
import { PRINTED_NODES } from "./excerpt.js";
import { type CaseGraphs, type Frame, idName, namer, namesBack, namesForward } from "./node-names.js";
import type { Counterexample } from "./report.js";

/** A wrong dominator, in the last answer. */
export interface Wrong {
  node: NodeId;
  /** NONE if it is missing or dead. */
  stored: NodeId;
  path: NodeId[];
}

export interface Explanation extends CaseGraphs {
  /** Whether the case is one wrong graph, with nothing known of what came before it. */
  standsAlone: boolean;
  /** The steps of a long case that come before the first frame. */
  skipped: number;
  wrong: Wrong | undefined;
  /** The title and the size, as in "a shared alternative · 3 nodes". */
  headline: string;
  /** The start's dominators that are not the immediate ones, which the notation does not show. */
  loose: string[];
  sentence: string;
  /** For each of its graphs: the nodes that are shared, and those that `sentence` and `loose` speak of by name. */
  names: Map<FlatGraph, NodeNames>;
}

const MOST_FRAMES = 20;

const explanations = new WeakMap<Counterexample, Explanation>();

/** Every form of a report asks for the explanation, and laying it out replays the steps, so that is done once. */
export function explanationOf(counterexample: Counterexample): Explanation {
  const explanation = explanations.get(counterexample) ?? layOut(counterexample);
  explanations.set(counterexample, explanation);
  return explanation;
}

function layOut(counterexample: Counterexample): Explanation {
  const { graph, steps, states, recent, after, expected, kind, title, history, otherStep, language } = counterexample;
  const last = after && toFlat(after);
  const standsAlone = !!last && steps.length === 0 && momentOf(kind) === "graph" && otherStep === undefined;
  const known = recent ?? (steps.length > MOST_FRAMES ? states?.slice(-MOST_FRAMES) : undefined);
  const skipped = known ? steps.length - known.length : 0;
  const befores = known ?? states;
  const start = last && standsAlone ? last : toFlat(befores?.[0] ?? graph).copy();
  const frames: Frame[] = [];
  for (const [i, step] of steps.slice(skipped).entries()) {
    const outcome = applyStep(frames.at(-1)?.after ?? start, toFlatStep(step));
    const next = befores?.[i + 1];
    frames.push({ outcome, after: skipped + i === steps.length - 1 ? last : next ? toFlat(next) : outcome.graph });
  }
  const wrong = last && wrongIn(counterexample, last);
  const module = moduleIn(counterexample);
  const size = [
    module === undefined ? plural(graph.nodes.length, "node") : plural(linesOfModule(module).length, "line"),
    ...(language?.length ? [`uses ${language.join(", ")}`] : []),
    ...(steps.length > 1 ? [plural(steps.length, "step")] : []),
    ...(history ? [`after ${plural(history.length, "earlier case")}`] : []),
  ];
  const tell = counterexample.property === "precision" ? imprecision : accusation;
  const listed = last && wrong && last.size > PRINTED_NODES ? [wrong.node, wrong.stored].filter((n) => n !== NONE) : [];
  const lastNames: NodeNames = new Map(listed.map((n) => [n, idName(last as FlatGraph, n)]));
  const sentence =
    last && wrong ? tell(last, wrong, namer(last, lastNames, frames.at(-1)?.outcome)) : complaint(counterexample);
  const graphs = { start, frames, last, expected: expected && toFlat(expected) };
  const spokenOf = namesBack(counterexample, graphs, lastNames);
  const loose = standsAlone || skipped > 0 ? [] : looseIn(start, spokenOf.get(start) as NodeNames);
  return {
    ...graphs,
    standsAlone,
    skipped,
    wrong,
    headline: [title, ...size].join(" · "),
    loose,
    names: namesForward(counterexample, graphs, spokenOf),
    sentence: [sentence, ...remarksOn(counterexample)].join("\n"),
  };
}

function remarksOn({ history, program, loop, labels, partlyShrunk }: Counterexample): string[] {
  const remarks = [
    history && "A fresh engine gets this case right, so some state survives load.",
    !history &&
      program?.steps !== undefined &&
      `This is step ${grouped(program.steps)} of ${program.goal} in ${program.file}, which a replay runs again.`,
    loop && `This is step ${grouped(loop.order.length)} of a loop, which a replay runs again.`,
    labels && labelsMatter(labels),
    partlyShrunk && "This case is not fully shrunk, so there may be a smaller one.",
  ];
  return remarks.filter((remark) => typeof remark === "string");
}

function labelsMatter(labels: readonly string[]): string {
  const named = labels.length > 3 ? `its ${grouped(labels.length)} long ones` : labels.map(spellLabel).join(" and ");
  return `The labels matter: the fault goes away with short ones in place of ${named}.`;
}

function wrongIn({ node, path = [], property }: Counterexample, graph: FlatGraph): Wrong | undefined {
  if (node === undefined) return undefined;
  const numbers = placesOf(graph.ids ?? []);
  const n = numbers.get(node) ?? NONE;
  const stored = path.length > 0 || graph.doms[n] === n || property === "precision" ? graph.doms[n] : NONE;
  return { node: n, stored, path: path.map((id) => numbers.get(id) ?? NONE) };
}

export function accusation(graph: FlatGraph, { node, stored, path }: Wrong, name: (n: NodeId) => string): string {
  if (stored === node) return `${name(node)} stores itself as its dominator, which must be another node.`;
  if (graph.doms[node] === NONE) return `${name(node)} stores no dominator.`;
  if (stored === NONE) return `${name(node)} stores as its dominator a node that is no longer in the graph.`;
  const skipped = plural(path.length - 8, "more node");
  const stops =
    path.length > 10 ? [...path.slice(0, 4).map(name), `(${skipped})`, ...path.slice(-4).map(name)] : path.map(name);
  return `${name(node)} stores ${name(stored)} as its dominator, but the path ${stops.join(" → ")} avoids ${name(stored)}.`;
}

function imprecision(graph: FlatGraph, { node, stored }: Wrong, name: (n: NodeId) => string): string {
  const immediate = new DominatorTree(graph).immediate[node];
  return `${name(node)} stores ${name(stored)}, which is correct, but its immediate dominator is ${name(immediate)}.`;
}

function complaint(counterexample: Counterexample): string {
  const { property, message = "", title, steps, position, values, otherStep } = counterexample;
  if (values) return sentenceOnModule(counterexample);
  const request = otherStep ? "collection" : steps.length === 0 ? "load" : "step";
  if (property === "structure")
    return `The graph is not the one that the ${request} must give:${position ? `\nat position ${positionText(position)},` : ""} ${message}.`;
  return `On this valid ${request}, ${title}: ${message}`;
}

function looseIn(graph: FlatGraph, names: NodeNames): string[] {
  const { immediate } = new DominatorTree(graph);
  // The ids of the start need not be those of the last answer, so its other nodes get another letter.
  const name = namer(graph, names, undefined, "m");
  const loose = graph.nodes().filter((n) => graph.doms[n] !== immediate[n]);
  const told = loose
    .slice(0, 4)
    .map((n) => `${name(n)} stores ${name(graph.doms[n])}, not its immediate dominator ${name(immediate[n])}`);
  return loose.length > told.length ? [...told, `and so for ${plural(loose.length - told.length, "more node")}`] : told;
}
