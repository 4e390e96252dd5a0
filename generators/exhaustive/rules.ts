/** Every rule that applies at a node. */
import { type FlatGraph, NONE, type NodeId } from "../../model/graph.js";
import { type FlatRule, type Part, ruleOf, symbolPart, variablePart } from "../../model/rule.js";
import { withArity } from "../labels.js";
import { shapes } from "./shapes.js";

export interface RuleBounds {
  arity: number;
  /** The most symbols in a left side, the operation included. */
  pattern: number;
  /** The most symbols in a right side. */
  rhs: number;
  /** Whether a right side may have a cycle of its own. */
  cyclicRules?: boolean;
}

/**
 * Two rules that match the same nodes and build the same nodes over the same arguments make the same rewrite, even if
 * they get there through different variables. Only the first of them is given. For example, if both arguments of f are
 * one node, `f x y = x` is given and `f x y = y` is not.
 */
export function* rulesAt(graph: FlatGraph, f: NodeId, bounds: RuleBounds): Generator<FlatRule> {
  const seen = new Set<string>();
  const setOf = (nodes: NodeId[]): NodeId[] => [...new Set(nodes)];
  for (const matches of patterns(graph, [{ node: f, symbol: true }], 1, bounds.pattern - 1)) {
    const matched = (symbol: boolean): NodeId[] => setOf(matches.filter((m) => m.symbol === symbol).map((m) => m.node));
    const bound = matched(false);
    const key = `${matched(true).sort()}|${bound.toSorted()}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const lhs = leftSide(graph, matches, bound);
    for (const rhs of rightSides(bound.length, bounds)) {
      // On a cycle a variable may match f, which cannot be replaced by itself.
      if (rhs[0].variable !== NONE && bound[rhs[0].variable] === f) continue;
      yield bounds.cyclicRules ? ruleOf(lhs, rhs) : { lhs, rhs, cyclic: false };
    }
  }
}

/**
 * A place in a pattern: the node that it matches, and whether the pattern has a symbol there or a variable. A pattern
 * is a list of places, breadth first.
 */
interface Match {
  node: NodeId;
  symbol: boolean;
}

/**
 * Every way to complete a pattern with at most `spare` more symbols. Its first `decided` places are settled, and each
 * later one is a variable so far.
 */
function* patterns(graph: FlatGraph, settled: Match[], decided: number, spare: number): Generator<Match[]> {
  const last = settled[decided - 1];
  const matches = last.symbol
    ? [...settled, ...graph.args(last.node).map((node) => ({ node, symbol: false }))]
    : settled;
  if (decided === matches.length) {
    yield matches;
    return;
  }
  yield* patterns(graph, matches, decided + 1, spare);
  const { node } = matches[decided];
  if (spare > 0) yield* patterns(graph, matches.with(decided, { node, symbol: true }), decided + 1, spare - 1);
}

/**
 * `bound` lists the nodes that variables match. The first variable to match `bound[i]` gets the number i. Any further
 * one gets a number past the end of `bound`, which no right side uses.
 */
function leftSide(graph: FlatGraph, matches: readonly Match[], bound: readonly NodeId[]): Part[] {
  let nextPart = 1;
  let nextSpare = bound.length;
  return matches.map(({ node, symbol }, index) => {
    if (symbol) {
      const args = graph.args(node).map(() => nextPart++);
      return symbolPart(graph.labels[node], args);
    }
    const first = matches.findIndex((other) => !other.symbol && other.node === node) === index;
    return variablePart(first ? bound.indexOf(node) : nextSpare++);
  });
}

const MOST_CACHED = 5000;
const cache = new Map<string, Part[][]>();

/** The same few lists of right sides are asked for millions of times, so those that are short enough are cached. */
function rightSides(variables: number, bounds: RuleBounds): Iterable<Part[]> {
  const key = `${variables},${bounds.arity},${bounds.rhs},${bounds.cyclicRules}`;
  const known = cache.get(key);
  if (known) return known;
  const list: Part[][] = [];
  for (const rhs of everyRightSide(variables, bounds)) {
    if (list.push(rhs) > MOST_CACHED) return everyRightSide(variables, bounds);
  }
  cache.set(key, list);
  return list;
}

function* everyRightSide(variables: number, { arity, rhs, cyclicRules = false }: RuleBounds): Generator<Part[]> {
  for (let variable = 0; variable < variables; variable++) yield [variablePart(variable)];
  for (let size = 1; size <= rhs; size++) {
    for (const shape of shapes(size, { arity, cyclic: cyclicRules }, variables)) {
      const used = [...new Set(shape.flat().filter((target) => target < 0))];
      const partOf = (target: number): number => (target < 0 ? size + used.indexOf(target) : target);
      yield [
        ...shape.map((args, n) => symbolPart(withArity("ghkm"[n], args.length), args.map(partOf))),
        ...used.map((target) => variablePart(-target - 1)),
      ];
    }
  }
}
