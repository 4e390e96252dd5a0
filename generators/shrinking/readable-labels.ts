/** Gives a shrunk case labels that a reader can tell apart, and that make its rules valid constructor rules. */
import { CHOICE } from "../../model/graph.js";
import { namesOutside } from "../../model/notation/print.js";
import {
  type EditableCase,
  type Name,
  type NamedGraph,
  type NamedNode,
  originalName,
  type Pattern,
  reachable,
} from "./editable-case.js";

/**
 * Labels each node by its role: a redex gets `f`, a matched constructor `C`, a leaf `A`, any other node of the graph
 * `p`, and any other node of a right side `k`, and so on through each list of letters. If `keepChoices` is false, a
 * choice that never bubbles is relabelled like any other node.
 */
export function withReadableLabels({ graph, steps }: EditableCase, keepChoices = true): EditableCase {
  const sites = new Set(steps.flatMap((step) => (step.op === "bubble" ? [originalName(step.node)] : [])));
  const rewrites = steps.filter((step) => step.op === "rewrite");
  const symbolsOf = ({ node, children }: Pattern): Name[] => (children ? [node, ...children.flatMap(symbolsOf)] : []);
  const redexes = new Set(rewrites.map((step) => originalName(step.node)));
  const matched = new Set(rewrites.flatMap((step) => step.children.flatMap(symbolsOf)).map(originalName));
  const [operation, matchedSymbol, leaf, context, made] = ["fg", "CDE", "ABGHJK", "pqshtr", "kmn"].map((letters) =>
    namesOutside(new Set(), letters),
  );

  const relabel = (named: NamedGraph, other: () => string): NamedGraph => {
    const nodes = new Map<Name, NamedNode>();
    for (const name of reachable(named)) {
      const node = named.nodes.get(name);
      if (!node) continue;
      const original = originalName(name);
      const isLeaf = node.args.length === 0;
      const forInner = matched.has(original) ? matchedSymbol : other;
      const next = redexes.has(original) ? operation : isLeaf ? leaf : forInner;
      const isChoice = node.label === CHOICE && node.args.length === 2 && (keepChoices || sites.has(original));
      nodes.set(name, { ...node, label: isChoice ? CHOICE : next() });
    }
    return { root: named.root, nodes };
  };
  return {
    graph: relabel(graph, context),
    steps: steps.map((step) => (step.op === "rewrite" ? { ...step, rhs: relabel(step.rhs, made) } : step)),
  };
}
