/**
 * Finds the next needed step, by following definitional trees down from an operation. In `not (null xs)`, `not` needs
 * its argument, and `null` needs `xs`. If `xs` is `[]`, the step is a rewrite of `null []`. If it is a choice, the
 * evaluator decides what to do with it.
 *
 * A graph is read through `View`, so that each evaluator can keep its own representation.
 */

import { CHOICE } from "../model/graph.js";
import type { FlatRule } from "../model/rule.js";
import { Inconclusive } from "../support/errors.js";
import { type DefinitionalTree, FAILED, type Position, type Symbols } from "./symbols.js";

export interface View<N> {
  label(n: N): string;
  arity(n: N): number;
  arg(n: N, index: number): N;
}

/** A node and the way to it from the root. */
export interface Path<N> {
  node: N;
  /** Which argument of `parent` it is. */
  index: number;
  parent: Path<N> | undefined;
}

/** What evaluation must deal with next. */
export type Need<N> =
  /** `source` names the rule for reports. */
  | { is: "rewrite"; at: Path<N>; rule: FlatRule; source: string }
  | { is: "choice"; at: Path<N> }
  /** The two arguments of the node are free variables, which must become one. No rewrite rule can do that. */
  | { is: "binding"; at: Path<N> };

/** What one definitional tree says: it may also ask for an argument to be evaluated first. */
export type Consultation<N> = Need<N> | { is: "argument"; at: Path<N> };

export function pathOfRoot<N>(root: N): Path<N> {
  return { node: root, index: 0, parent: undefined };
}

export function descend<N>(view: View<N>, from: Path<N>, position: Position): Path<N> {
  let path = from;
  for (const index of position) path = { node: view.arg(path.node, index), index, parent: path };
  return path;
}

export function positionOfPath<N>(path: Path<N>): number[] {
  const position: number[] = [];
  for (let at = path; at.parent; at = at.parent) position.push(at.index);
  return position.reverse();
}

/**
 * A head is a symbol that no step rewrites on its own account: a constructor, a literal, a partial application, a free
 * variable or `failed`.
 */
export function isHead(symbols: Symbols, label: string): boolean {
  return label !== CHOICE && !symbols.treeOf(label);
}

/** Follows an operation's tree to a rule, or to an argument that must be evaluated first. */
export function consult<N>(symbols: Symbols, view: View<N>, at: Path<N>, root: DefinitionalTree): Consultation<N> {
  for (let tree = root; ; ) {
    const there = descend(view, at, tree.position);
    if (tree.is === "rule") return { is: "rewrite", at: there, rule: tree.rule, source: tree.source };
    if (tree.is === "binding") {
      if (view.arg(there.node, 0) !== view.arg(there.node, 1)) return { is: "binding", at: there };
      tree = tree.next;
      continue;
    }
    const label = view.label(there.node);
    if (!isHead(symbols, label)) return { is: "argument", at: there };
    tree = tree.next(label, view.arity(there.node));
  }
}

/** A stack of nodes, each of which needs the value of the next. A node that comes twice needs its own value. */
export class Waiting<N> {
  readonly paths: Path<N>[] = [];
  readonly nodes = new Set<N>();

  push(path: Path<N>): void {
    if (this.nodes.has(path.node)) throw selfDependent();
    this.nodes.add(path.node);
    this.paths.push(path);
  }

  pop(): Path<N> | undefined {
    const path = this.paths.pop();
    if (path) this.nodes.delete(path.node);
    return path;
  }
}

/**
 * What `start`, an operation or a choice, needs first. Each node that is consulted on the way, from
 * `start` on, is pushed on `waiting`.
 */
export function needOf<N>(symbols: Symbols, view: View<N>, start: Path<N>, waiting = new Waiting<N>()): Need<N> {
  for (let at = start; ; ) {
    waiting.push(at);
    const tree = symbols.treeOf(view.label(at.node));
    if (!tree) return { is: "choice", at };
    const need = consult(symbols, view, at, tree);
    if (need.is !== "argument") return need;
    at = need.at;
  }
}

export function selfDependent(): Inconclusive {
  return new Inconclusive("an expression needs its own value, so its evaluation never ends");
}

/**
 * The leftmost operation or choice that has only constructors above it. The result is "value" if there is none, and
 * "failure" if `failed` comes first.
 */
export function firstUnevaluated<N>(symbols: Symbols, view: View<N>, root: N): Path<N> | "value" | "failure" {
  return nextUnevaluated(symbols, view, pathOfRoot(root), new Set());
}

/** Resumes the walk of `firstUnevaluated` at `from`. `seen` holds the constructors that the walk has entered. */
export function nextUnevaluated<N>(
  symbols: Symbols,
  view: View<N>,
  from: Path<N>,
  seen: Set<N>,
): Path<N> | "value" | "failure" {
  for (let at = from; ; ) {
    const label = view.label(at.node);
    if (label === FAILED) return "failure";
    if (!isHead(symbols, label)) return at;
    if (view.arity(at.node) > 0 && !seen.has(at.node)) {
      seen.add(at.node);
      at = descend(view, at, [0]);
      continue;
    }
    while (at.parent && at.index + 1 === view.arity(at.parent.node)) at = at.parent;
    if (!at.parent) return "value";
    at = descend(view, at.parent, [at.index + 1]);
  }
}
