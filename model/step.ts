/**
 * What a step does to the structure of a graph. This is the specification that engines are held to, so it is written
 * for plainness: copy the graph, make the change, keep what is reachable. It sets no dominators.
 *
 * It reads beside proof/Spec.v, where `rewrite` is `rewritten`, `bubble` is `bubbled`, and `nodesBetween` is `region`.
 * The errors thrown here answer to `can_rewrite` and `can_bubble`. The letters are the paper's: a rewrite replaces the
 * root f of a redex by the contractum e, and bubbling a choice c replaces its stored dominator d by a new choice r.
 */

import { filled } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { CHOICE, type FlatGraph, NONE, type NodeId } from "./graph.js";
import { type FlatRule, match } from "./rule.js";
import { edgesInto, type LivePart, livePart, nodeAt } from "./walk.js";

/** A step, apart from where it is taken. */
export type Action = { readonly op: "bubble" } | { readonly op: "rewrite"; readonly rule: FlatRule };

export type Op = Action["op"];

export const OPS: readonly Op[] = ["rewrite", "bubble"];

/** `at` is a position: the argument indices that lead from the root to f or c. */
export type FlatStep = Action & { readonly at: readonly number[] };

/** The left or the right alternative of a choice. */
export type Side = 0 | 1;

export const SIDES: readonly Side[] = [0, 1];

/** Where a node of the new graph comes from. */
export type Origin =
  | { from: "old"; node: NodeId }
  | { from: "rule"; part: number }
  | { from: "clone"; node: NodeId; side: Side }
  | { from: "choice" };

/** The result of a step, with how its nodes correspond to those of the graph before it. */
export class Outcome {
  /** The new graph, numbered canonically. */
  readonly graph: FlatGraph;
  private regionMarks: number[] | undefined = undefined;

  constructor(
    readonly before: FlatGraph,
    readonly step: FlatStep,
    /** The node of `before` at the step's position: the paper's f or c. */
    readonly site: NodeId,
    /** The node of `before` that is replaced: f or d. */
    readonly replaced: NodeId,
    /** The redex pattern, or the nodes on the paths from d to c. */
    readonly region: readonly NodeId[],
    private readonly draft: Draft,
    private readonly live: LivePart = livePart(draft.graph),
  ) {
    this.graph = live.graph;
  }

  /** The node of the new graph that stands where `replaced` stood: e or r. */
  get replacement(): NodeId {
    return this.live.renamed[this.draft.replacement];
  }

  /** Whether a node of `before` is in `region`. */
  inRegion(old: NodeId): boolean {
    this.regionMarks ??= marked(this.before.size, this.region);
    return this.regionMarks[old] === 1;
  }

  /** Whether a node of the new graph was made by the step. */
  isMade(n: NodeId): boolean {
    return this.live.original[n] >= this.before.size;
  }

  originOf(n: NodeId): Origin {
    const node = this.live.original[n];
    return this.isMade(n) ? this.draft.made[node - this.before.size] : { from: "old", node };
  }

  /** What a node of `before` is called in the new graph, or NONE if the step erased it. */
  survivorOf(old: NodeId): NodeId {
    return this.live.renamed[old];
  }
}

/** For each of `size` nodes, 1 if it is among `nodes` and otherwise 0. */
function marked(size: number, nodes: readonly NodeId[]): number[] {
  const marks = filled(size, 0);
  for (const n of nodes) marks[n] = 1;
  return marks;
}

/**
 * The graph while a step is being made: a copy of the old one with the new nodes added, and the garbage still in it.
 */
class Draft {
  readonly graph: FlatGraph;
  /** The origin of each new node, in the order of their numbers. */
  readonly made: Origin[] = [];
  replacement: NodeId = NONE;

  constructor(before: FlatGraph) {
    this.graph = before.copy();
    // Stryker disable next-line EqualityOperator: the next node to be made starts with NONE anyway
    for (let n = 0; n < before.size; n++) this.graph.doms[n] = NONE;
  }

  make(label: string, arity: number, origin: Origin): NodeId {
    this.made.push(origin);
    return this.graph.add(label, arity);
  }

  /** The paper's g[old ← replacement], and `replace` in Spec.v: the root and every edge into `old` are redirected. */
  replace(old: NodeId, replacement: NodeId): void {
    const { graph } = this;
    this.replacement = replacement;
    if (graph.root === old) graph.root = replacement;
    // Stryker disable next-line EqualityOperator: there is no edge past the last
    for (let edge = 0; edge < graph.edgeCount; edge++)
      if (graph.targets[edge] === old) graph.setTarget(edge, replacement);
  }
}

/** The outcome of `step` on a graph without garbage, or an error that says why the step cannot be taken. */
export function applyStep(before: FlatGraph, step: FlatStep): Outcome {
  const site = nodeAt(before, step.at);
  return step.op === "rewrite" ? rewrite(before, step, site, step.rule) : bubble(before, step, site);
}

/** Replaces the redex at f by an instance of the rule's right side. */
function rewrite(before: FlatGraph, step: FlatStep, f: NodeId, rule: FlatRule): Outcome {
  const { pattern, bindings } = match(before, f, rule);
  const draft = new Draft(before);
  const instance = rule.rhs.map(({ label, args, variable }, part) =>
    variable === NONE ? draft.make(label, args.length, { from: "rule", part }) : bindings[variable],
  );
  rule.rhs.forEach(({ args }, part) => {
    for (let i = 0; i < args.length; i++) draft.graph.setArg(instance[part], i, instance[args[i]]);
  });
  if (instance[0] === f) throw new InputError(`the rule collapses ${quote(before.labels[f])} onto itself`);
  draft.replace(f, instance[0]);
  return new Outcome(before, step, f, f, pattern, draft);
}

/**
 * Definition 3, with the choice's stored dominator as the destination: g[d ← gx ? gy]. Here gx and gy are clones of the
 * region, in which c gives way to its left and its right alternative: `f (A ? B)` becomes `f A ? f B`.
 */
function bubble(before: FlatGraph, step: FlatStep, c: NodeId): Outcome {
  if (before.labels[c] !== CHOICE || before.arity(c) !== 2) {
    throw new InputError(`only a choice can bubble, but position [${step.at}] holds ${quote(before.labels[c])}`);
  }
  if (c === before.root) throw new InputError("a choice at the root cannot bubble: it has no dominator");
  if (before.arg(c, 0) === c || before.arg(c, 1) === c)
    throw new InputError("a choice that is its own alternative cannot bubble");

  const d = before.doms[c];
  const region = nodesBetween(before, d, c);
  const cloned = region.slice(1); // All but c.
  const draft = new Draft(before);
  const r = draft.make(CHOICE, 2, { from: "choice" });
  for (const side of SIDES) {
    // Definition 2's partial renaming: fresh names for the region, and every other node as it is.
    const renaming = before.nodes();
    for (const node of cloned) {
      renaming[node] = draft.make(before.labels[node], before.arity(node), { from: "clone", node, side });
    }
    renaming[c] = renaming[before.arg(c, side)];
    for (const node of cloned) {
      // Stryker disable next-line EqualityOperator: the edge past the last is set again, or is never read
      for (let i = 0; i < before.arity(node); i++) draft.graph.setArg(renaming[node], i, renaming[before.arg(node, i)]);
    }
    draft.graph.setArg(r, side, renaming[d]);
  }
  draft.replace(d, r);
  return new Outcome(before, step, c, d, region, draft);
}

/** The nodes on the paths from d to c that do not come back to d, with c first. */
export function nodesBetween(graph: FlatGraph, d: NodeId, c: NodeId): NodeId[] {
  const { first, next, source } = edgesInto(graph);
  const region = [c];
  const marks = marked(graph.size, region);
  for (const n of region) {
    if (n === d) continue;
    for (let edge = first[n]; edge !== NONE; edge = next[edge]) {
      if (marks[source[edge]] === 0) region.push(source[edge]);
      marks[source[edge]] = 1;
    }
  }
  return region;
}
