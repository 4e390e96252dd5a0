/** Gives a shrunk case labels that a reader can tell apart, and that make its rules valid constructor rules. */
import { CHOICE } from "../../model/graph.js";
import { namesOutside } from "../../model/notation/print.js";
import {
  type Drawing,
  firstName,
  type Name,
  type Pattern,
  reachable,
  type Sketch,
  type Sketched,
} from "./editable-case.js";

/** A choice that never bubbles becomes an ordinary symbol, unless the fault may need it: `keepChoices`. */
export function withReadableNames({ graph, moves }: Sketch, keepChoices = true): Sketch {
  const sites = new Set(moves.map((move) => firstName(move.node)));
  const rewrites = moves.filter((move) => move.op === "rewrite");
  const symbolsOf = ({ node, children }: Pattern): Name[] => (children ? [node, ...children.flatMap(symbolsOf)] : []);
  const redexes = new Set(rewrites.map((move) => firstName(move.node)));
  const matched = new Set(rewrites.flatMap((move) => move.children.flatMap(symbolsOf)).map(firstName));
  const [operation, matchedSymbol, leaf, context, made] = ["fg", "CDE", "ABGHJK", "pqshtr", "kmn"].map((letters) =>
    namesOutside(new Set(), letters),
  );

  const relabel = (drawing: Drawing, other: () => string): Drawing => {
    const nodes = new Map<Name, Sketched>();
    for (const name of reachable(drawing)) {
      const node = drawing.nodes.get(name);
      if (!node) continue;
      const first = firstName(name);
      const isLeaf = node.args.length === 0;
      const forInner = matched.has(first) ? matchedSymbol : other;
      const next = redexes.has(first) ? operation : isLeaf ? leaf : forInner;
      const isChoice = node.label === CHOICE && node.args.length === 2 && (keepChoices || sites.has(first));
      nodes.set(name, { ...node, label: isChoice ? CHOICE : next() });
    }
    return { root: drawing.root, nodes };
  };
  return {
    graph: relabel(graph, context),
    moves: moves.map((move) => (move.op === "rewrite" ? { ...move, rhs: relabel(move.rhs, made) } : move)),
  };
}
