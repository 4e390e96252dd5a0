/** Interprets an editable case: turns each of its steps into one on whatever state the engine has reached. */

import { Signature } from "../../model/formats/validate.js";
import { CHOICE, type FlatGraph, type NodeId } from "../../model/graph.js";
import { isCollapsing, match, type Part, ruleOf, symbolPart, variablePart } from "../../model/rule.js";
import type { FlatStep, Outcome } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import {
  describeStep,
  type EditableCase,
  graphOf,
  type Name,
  type NamedGraph,
  type NamedStep,
  namedGraphOf,
  namesAfter,
  originalName,
  type Pattern,
  type Rewrite,
} from "./editable-case.js";

/** An edit must not bring about these kinds of step unless the case had them already: the engine may not take them. */
export interface Allowed {
  onCycles?: boolean;
  choicesInPatterns?: boolean;
}

interface LeftSide {
  lhs: Part[];
  variables: Part[];
  /** The name of each variable. */
  bound: Name[];
}

export class CaseInterpreter {
  readonly start: FlatGraph;
  /** The steps that were taken: each as it was in fact, and the state that it was taken from. */
  readonly taken: { id: number; named(): NamedStep; from(): NamedGraph }[] = [];
  private readonly signature = new Signature();
  private readonly waiting: NamedStep[];
  private names: Name[];
  private partNames: Name[] = [];

  constructor(
    editable: EditableCase,
    private readonly allowed: Allowed = {},
  ) {
    const { graph, names } = graphOf(editable.graph);
    for (let n = 0; n < graph.size; n++) graph.labels[n] = this.labelFor(graph.labels[n], graph.arity(n));
    this.start = graph;
    this.names = names;
    this.waiting = editable.steps.toReversed();
  }

  /** The next step, given the state that `last` led to. One that no longer makes sense is passed over. */
  next(state: FlatGraph, last?: Outcome): FlatStep | undefined {
    if (last) this.names = namesAfter(last, this.names, this.taken[this.taken.length - 1].id, this.partNames);
    for (let named = this.waiting.pop(); named; named = this.waiting.pop()) {
      const site = indexOfCopy(this.names, named.node);
      if (site < 0 || (!this.allowed.onCycles && state.cyclicNodes().has(site))) continue;
      const { id, way } = named;
      const at = this.positionBy(way, state, site) ?? positionOf(state, site);
      const step = named.op === "bubble" ? bubbleAt(state, site, at) : this.rewriteAt(state, site, at, named);
      if (!step) continue;
      const { names, partNames } = this;
      this.taken.push({
        id,
        named: () => ({ ...describeStep(state, site, step, names, partNames), id, way }),
        from: () => namedGraphOf(state, names),
      });
      return step;
    }
    return undefined;
  }

  /** The position through those nodes of `way` that are left, if they still lead to the site. */
  private positionBy(way: NamedStep["way"], state: FlatGraph, site: NodeId): number[] | undefined {
    const position: number[] = [];
    let n = state.root;
    for (const name of way ?? []) {
      const index = state.args(n).findIndex((arg) => this.names[arg] === name);
      if (index < 0) continue;
      position.push(index);
      n = state.arg(n, index);
    }
    return n === site ? position : undefined;
  }

  private rewriteAt(state: FlatGraph, site: NodeId, at: number[], named: Rewrite): FlatStep | undefined {
    const left = this.leftSide(state, site, named);
    const right = this.rightSide(named.rhs, left);
    if (!right) return undefined;
    const rule = ruleOf(left.lhs, right.rhs);
    if (isCollapsing(rule) && match(state, site, rule).bindings[right.rhs[0].variable] === site) return undefined;
    this.partNames = right.partNames;
    return { op: "rewrite", at, rule };
  }

  /** Reads a left side off the state, with a symbol wherever the step's pattern still has one. */
  private leftSide(state: FlatGraph, site: NodeId, named: Rewrite): LeftSide {
    const lhs: Part[] = [];
    const variables: Part[] = [];
    const bound: Name[] = [];
    const places: [NodeId, Omit<Pattern, "node">?][] = [[site, named]];
    for (const [node, { children, variable = this.names[node] } = {}] of places) {
      if (children && (lhs.length === 0 || this.allowed.choicesInPatterns || state.labels[node] !== CHOICE)) {
        const unused = [...children];
        const args = state.args(node).map((child) => {
          const name = this.names[child];
          return places.push([child, takePattern(unused, name) ?? patternWithin(children, name)]) - 1;
        });
        lhs.push(symbolPart(state.labels[node], args));
      } else {
        variables.push(variablePart(bound.push(variable) - 1));
        lhs.push(variables[variables.length - 1]);
      }
    }
    return { lhs, variables, bound };
  }

  /** A variable whose node is no longer matched is left out. If that variable was the whole side, there is none. */
  private rightSide(
    { root, nodes }: NamedGraph,
    { variables, bound }: LeftSide,
  ): { rhs: Part[]; partNames: Name[] } | undefined {
    const exists = (name: Name): boolean => nodes.has(name) || indexOfCopy(bound, name) >= 0;
    if (!exists(root)) return undefined;
    const partNames = [root];
    const partOf = (name: Name): number => {
      const canonical = nodes.has(name) ? name : bound[indexOfCopy(bound, name)];
      return partNames.includes(canonical) ? partNames.indexOf(canonical) : partNames.push(canonical) - 1;
    };
    const rhs: Part[] = [];
    for (const name of partNames) {
      const node = nodes.get(name);
      const args = node?.args.filter(exists).map(partOf) ?? [];
      rhs.push(node ? symbolPart(this.labelFor(node.label, args.length), args) : variables[indexOfCopy(bound, name)]);
    }
    return { rhs, partNames };
  }

  /** An edit may have changed a node's arity, and then it needs another label. */
  private labelFor(wanted: string, arity: number): string {
    let label = wanted === CHOICE && arity !== 2 ? "C" : wanted;
    while (!this.signature.admits(label, arity)) label += "'";
    return label;
  }
}

function bubbleAt(state: FlatGraph, c: NodeId, at: number[]): FlatStep | undefined {
  const valid = state.labels[c] === CHOICE && c !== state.root && !state.args(c).includes(c);
  return valid ? { op: "bubble", at } : undefined;
}

/** The index of `name`, or else of another copy of the same node, or else -1. */
function indexOfCopy(names: readonly Name[], name: Name): number {
  const exact = names.indexOf(name);
  if (exact >= 0) return exact;
  const original = originalName(name);
  return names.findIndex((other) => other.startsWith(original) && originalName(other) === original);
}

function isFor({ node }: Pattern, name: Name): boolean {
  return node === name || originalName(node) === originalName(name);
}

/** Removes the first of `patterns` that matched `name`, and gives it. So parallel edges get their patterns in turn. */
function takePattern(patterns: Pattern[], name: Name): Pattern | undefined {
  const index = patterns.findIndex((pattern) => isFor(pattern, name));
  return index < 0 ? undefined : patterns.splice(index, 1)[0];
}

/** An edit may have added an edge, or replaced a node by one below it. So this searches all levels, from the top. */
function patternWithin(patterns: readonly Pattern[], name: Name): Pattern | undefined {
  if (patterns.length === 0) return undefined;
  const deeper = (): Pattern[] => patterns.flatMap((pattern) => pattern.children ?? []);
  return patterns.findLast((pattern) => isFor(pattern, name)) ?? patternWithin(deeper(), name);
}
