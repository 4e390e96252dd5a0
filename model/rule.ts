/** Left-linear rewrite rules, and where they match. */

import { filled } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { FlatGraph, type GraphView, NONE, type NodeId } from "./graph.js";

/** A node of one side of a rule: a symbol whose `args` are indices of other parts, or a variable. */
export interface Part {
  readonly label: string;
  readonly args: readonly number[];
  /** The variable's number, or NONE for a symbol. */
  readonly variable: number;
  /**
   * For a symbol under an as-pattern, the variable that names its node: in `f x@(S y)`, the part `S` is bound to `x`.
   */
  readonly boundTo?: Part;
}

/** On both sides part 0 is the root. On the left, a part comes after its parent. */
export interface FlatRule {
  readonly lhs: readonly Part[];
  readonly rhs: readonly Part[];
  /** Whether the right side has a cycle of its own, as in `ones = xs where xs = 1 : xs`. */
  readonly cyclic: boolean;
}

/** Where a rule matches. */
export interface Redex {
  /** The paper's f. */
  readonly root: NodeId;
  /** The redex pattern: the nodes matched by symbols, `root` first, each once. */
  readonly pattern: readonly NodeId[];
  /** The node that each variable matched. */
  readonly bindings: readonly NodeId[];
}

export function symbolPart(label: string, args: readonly number[]): Part {
  return { label, args, variable: NONE };
}

export function variablePart(variable: number, name: string = "xyzuvw"[variable] ?? `x${variable}`): Part {
  return { label: name, args: [], variable };
}

/** Whether the right side is just a variable, as in `id x = x`. */
export function isCollapsing(rule: FlatRule): boolean {
  return rule.rhs[0].variable !== NONE;
}

/** Whether the left side has an as-pattern, such as `f x@(S y)`. Only traces hold such rules. */
export function hasAsPattern({ lhs }: FlatRule): boolean {
  return lhs.some((part) => part.boundTo !== undefined);
}

/** One side of a rule as a graph whose node n is part n. */
export function graphOfSide(parts: readonly Part[]): FlatGraph {
  return FlatGraph.of(
    parts.map((part) => part.label),
    parts.map((part) => part.args),
  );
}

export function ruleOf(lhs: readonly Part[], rhs: readonly Part[]): FlatRule {
  // Every cycle has an edge back to a part that has arguments. Most rules have none, and are spared the search.
  const leadsBack = rhs.some(({ args }, part) => args.some((arg) => arg <= part && rhs[arg].args.length > 0));
  return { lhs, rhs, cyclic: leadsBack && graphOfSide(rhs).cyclicNodes().size > 0 };
}

/** The redex of `rule` at `root`, or an error that says why there is none. */
export function match(graph: GraphView, root: NodeId, rule: FlatRule): Redex {
  const matched = filled(rule.lhs.length, NONE);
  const pattern: NodeId[] = [];
  const bindings = matched.slice();
  matched[0] = root;
  for (let index = 0; index < rule.lhs.length; index++) {
    const { label, args, variable, boundTo } = rule.lhs[index];
    const n = matched[index];
    if (boundTo !== undefined) bindings[boundTo.variable] = n;
    if (variable !== NONE) {
      bindings[variable] = n;
      continue;
    }
    if (graph.label(n) !== label || graph.arity(n) !== args.length) {
      const found = `${quote(graph.label(n))} of arity ${graph.arity(n)}`;
      throw new InputError(`the rule does not match: it needs ${quote(label)} of arity ${args.length}, not ${found}`);
    }
    if (!pattern.includes(n)) pattern.push(n);
    for (let i = 0; i < args.length; i++) matched[args[i]] = graph.arg(n, i);
  }
  return { root, pattern, bindings };
}
