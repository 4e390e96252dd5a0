/** Interprets an editable case: turns each of its steps into one on whatever state the engine has reached. */

import { Signature } from "../../model/formats/validate.js";
import { CHOICE, type FlatGraph, type NodeId } from "../../model/graph.js";
import { isCollapsing, match, type Part, ruleOf, symbolPart, variablePart } from "../../model/rule.js";
import type { FlatStep, Outcome } from "../../model/step.js";
import { positionOf } from "../../model/walk.js";
import {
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
  /** For each variable, the name of the node that it matches. */
  bound: Name[];
}

export class CaseInterpreter {
  readonly start: FlatGraph;
  /** The steps that were taken, each with the state that it was taken from. */
  readonly taken: { named: NamedStep; from(): NamedGraph }[] = [];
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
    if (last) this.names = namesAfter(last, this.names, this.taken[this.taken.length - 1].named.id, this.partNames);
    for (let named = this.waiting.pop(); named; named = this.waiting.pop()) {
      const site = indexOfCopy(this.names, named.node);
      if (site < 0 || (!this.allowed.onCycles && state.cyclicNodes().has(site))) continue;
      const step = named.op === "bubble" ? bubbleAt(state, site) : this.rewriteAt(state, site, named);
      if (!step) continue;
      const { names } = this;
      this.taken.push({ named, from: () => namedGraphOf(state, names) });
      return step;
    }
    return undefined;
  }

  private rewriteAt(state: FlatGraph, site: NodeId, named: Rewrite): FlatStep | undefined {
    const left = this.leftSide(state, site, named);
    const right = this.rightSide(named.rhs, left);
    if (!right) return undefined;
    const rule = ruleOf(left.lhs, right.rhs);
    if (isCollapsing(rule) && match(state, site, rule).bindings[right.rhs[0].variable] === site) return undefined;
    this.partNames = right.partNames;
    return { op: "rewrite", at: positionOf(state, site), rule };
  }

  /** Reads a left side off the state, with a symbol wherever the step's pattern still has one. */
  private leftSide(state: FlatGraph, site: NodeId, named: Rewrite): LeftSide {
    const lhs: Part[] = [];
    const variables: Part[] = [];
    const bound: Name[] = [];
    const places: { node: NodeId; children?: readonly Pattern[] }[] = [{ node: site, children: named.children }];
    for (const { node, children } of places) {
      if (children && (lhs.length === 0 || this.allowed.choicesInPatterns || state.labels[node] !== CHOICE)) {
        const args = state.args(node).map((child, index) => {
          const pattern = patternFor(children, this.names[child], index);
          return places.push({ node: child, children: pattern?.children }) - 1;
        });
        lhs.push(symbolPart(state.labels[node], args));
      } else {
        variables.push(variablePart(bound.push(this.names[node]) - 1));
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

function bubbleAt(state: FlatGraph, c: NodeId): FlatStep | undefined {
  const valid = state.labels[c] === CHOICE && c !== state.root && !state.args(c).includes(c);
  return valid ? { op: "bubble", at: positionOf(state, c) } : undefined;
}

/** The index of `name`, or else of another copy of the same node, or else -1. */
function indexOfCopy(names: readonly Name[], name: Name): number {
  const exact = names.indexOf(name);
  if (exact >= 0) return exact;
  const original = originalName(name);
  return names.findIndex((other) => other.startsWith(original) && originalName(other) === original);
}

/**
 * The pattern for the argument `name`, which is argument number `index` of its parent. An edit may have replaced a node
 * by one of its arguments, so if no pattern at this level matched `name`, the deeper ones are searched.
 */
function patternFor(patterns: readonly Pattern[], name: Name, index: number): Pattern | undefined {
  if (patterns.length === 0) return undefined;
  const same = patterns.filter((pattern) => originalName(pattern.node) === originalName(name));
  const deeper = patterns.flatMap((pattern) => pattern.children ?? []);
  return same.find((pattern) => pattern.index >= index) ?? same.at(-1) ?? patternFor(deeper, name, index);
}
