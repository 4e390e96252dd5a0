/** A counterexample laid out for telling: its states one by one, and a sentence on what is wrong. */

import { DominatorTree } from "../model/dominance.js";
import { toFlat } from "../model/formats/graphs.js";
import { placesOf } from "../model/formats/ids.js";
import { toFlatStep } from "../model/formats/steps.js";
import { type FlatGraph, NONE, type NodeId } from "../model/graph.js";
import { spellLabel } from "../model/notation/phrase.js";
import { applyStep, type Outcome } from "../model/step.js";
import { momentOf } from "../properties/kinds.js";
import { grouped, plural } from "../support/text.js";
import { linesOfModule, moduleIn, sentenceOnModule } from "./curry-module.js";
import { idName, type NodeNames, namer, namesBefore, PRINTED_NODES } from "./node-names.js";
import type { Counterexample } from "./report.js";

/** One step of the case. */
interface Frame {
  outcome: Outcome;
  /** The engine's answer, if it gave one. Unless its structure is wrong, it is numbered as `outcome.graph` is. */
  after: FlatGraph | undefined;
}

/** A wrong dominator, in the last answer. */
export interface Wrong {
  node: NodeId;
  /** NONE if it is missing or dead. */
  stored: NodeId;
  path: NodeId[];
}

export interface Explanation {
  /** The state before the first frame. */
  start: FlatGraph;
  /** Whether the case is one wrong graph, with nothing known of what came before it. */
  standsAlone: boolean;
  frames: Frame[];
  /** The steps of a long case that come before the first frame. */
  skipped: number;
  last: FlatGraph | undefined;
  wrong: Wrong | undefined;
  /** The title and the size, as in "a shared alternative · 3 nodes". */
  headline: string;
  /** The start's dominators that are not the immediate ones, which the notation does not show. */
  loose: string[];
  sentence: string;
  /** For `last`, `start` and the graph before each frame: the nodes that `sentence` and `loose` speak of by name. */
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
  const { graph, steps, states, recent, after, kind, title, history, otherStep, language } = counterexample;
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
  const names = last ? namesBack(counterexample, { start, frames, last }, lastNames) : new Map([[start, new Map()]]);
  return {
    start,
    standsAlone,
    frames,
    skipped,
    last,
    wrong,
    headline: [title, ...size].join(" · "),
    loose: standsAlone || skipped > 0 ? [] : looseIn(start, names.get(start) as NodeNames),
    names,
    sentence: [sentence, ...remarksOn(counterexample)].join("\n"),
  };
}

/** Follows the named nodes of the last answer back through each graph before it. */
function namesBack(
  { graph, kind }: Counterexample,
  { start, frames, last }: Pick<Explanation, "start" | "frames"> & { last: FlatGraph },
  lastNames: NodeNames,
): Explanation["names"] {
  const names = new Map([[last, lastNames]]);
  let later = lastNames;
  for (const { outcome } of frames.toReversed()) {
    later = namesBefore(later, (n) => {
      const origin = outcome.originOf(n);
      return origin.from === "old" ? origin.node : undefined;
    });
    names.set(outcome.before, later);
  }
  if (names.has(start)) return names;
  // A load or a collection keeps the structure, and so the numbers. Through a runtime's own step only ids can be followed,
  // and an id may have gone to another node.
  const ids = kind === "after-other-step" ? placesOf(toFlat(graph).ids ?? []) : undefined;
  const earlier = (n: NodeId): NodeId | undefined => {
    const old = ids ? ids.get(last.idOf(n)) : n;
    return old !== undefined && start.labels[old] === last.labels[n] ? old : undefined;
  };
  return names.set(start, namesBefore(lastNames, earlier));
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

function accusation(graph: FlatGraph, { node, stored, path }: Wrong, name: (n: NodeId) => string): string {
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

/** A long position keeps its ends. */
export function positionText(position: readonly number[]): string {
  if (position.length <= 12) return `[${position}]`;
  return `[${position.slice(0, 4)},…,${position.slice(-4)}], ${grouped(position.length)} deep`;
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
