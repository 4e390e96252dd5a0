/** The part of a large graph that lies around one position, small enough to read as text. */
import type { NodeId } from "../model/graph.js";
import { FlatGraph } from "../model/graph.js";
import { nodeAt } from "../model/walk.js";

const SHOWN = 10;
const ABOVE = 2;
/** Of more arguments than this, those that are not shown are left out together. */
const ARGUMENTS = 4;
const MORE = "...";

/** A graph in which `...` stands for all that is left out, and the position at which it stands in the whole. */
export function excerpt(graph: FlatGraph, around: readonly number[]): { part: FlatGraph; position: number[] } {
  const position = around.slice(0, -ABOVE);
  const path = [nodeAt(graph, position)];
  for (const index of around.slice(position.length)) path.push(graph.arg(path[path.length - 1], index));
  const [focus, shown] = [path[path.length - 1], new Set(path)];
  for (const n of [focus, ...shown].flatMap((each) => graph.args(each).slice(0, ARGUMENTS)))
    if (shown.size < SHOWN) shown.add(n);

  const nodes = [...shown];
  const labels = nodes.map((n) => graph.labels[n]);
  const stubs: NodeId[][] = [];
  const stub = (): NodeId => {
    stubs.push([]);
    return labels.push(MORE) - 1;
  };
  const args = nodes.map((n) => {
    const all = graph.args(n);
    const isShown = (i: number): boolean => shown.has(all[i]) && (i < ARGUMENTS || all.indexOf(all[i]) === i);
    return all.flatMap((arg, i) =>
      isShown(i) ? [nodes.indexOf(arg)] : all.length <= ARGUMENTS || i === 0 || isShown(i - 1) ? [stub()] : [],
    );
  });
  return { part: FlatGraph.of(labels, [...args, ...stubs]), position };
}
