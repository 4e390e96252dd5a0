// Graphs for testing an oracle, and the truth about them. It imports little, as the mutation run loads it often.
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { FlatGraph } from "../../model/graph.js";
import { pathTo } from "../../model/walk.js";

/** The graph whose node n has the arguments `args[n]`. */
export function shape(args, root = 0) {
  const labels = args.map((each) => `f${each.length}`);
  return Object.assign(FlatGraph.of(labels, args), { root });
}

export const chain = (size) => shape(Array.from({ length: size }, (_, n) => (n + 1 < size ? [n + 1] : [])));

/** Seeded graphs without garbage, in any numbering: a deep tree, and up to as many edges again that lead anywhere. */
export function* randomShapes(count, size) {
  const random = xoroshiro128plus(size);
  const below = (bound) => (random.next() >>> 8) % bound;
  const insert = (list, item) => list.splice(below(list.length + 1), 0, item);
  for (let i = 0; i < count; i++) {
    const order = [];
    for (let n = 0; n < size; n++) insert(order, n);
    const args = order.map(() => []);
    for (let k = 1; k < size; k++) insert(args[order[k - 1 - below(Math.min(k, 3))]], order[k]);
    for (let extra = below(size); extra > 0; extra--) insert(args[below(size)], below(size));
    yield shape(args, order[0]);
  }
}

/** For each node, the nodes that `dominance` says dominate it. */
export const dominatorsBy = (dominance, graph) =>
  graph.nodes().map((n) => graph.nodes().filter((d) => dominance.dominates(d, n)));

/** For each node, the other nodes that no path to it can avoid. */
export const trueDominators = (graph) => dominatorsBy({ dominates: (d, n) => d !== n && !pathTo(graph, n, d) }, graph);
