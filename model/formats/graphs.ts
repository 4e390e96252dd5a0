/** Between the graphs of files and replies, whose ids are arbitrary, and flat graphs. */

import { filled } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { FlatGraph, type Id, NONE } from "../graph.js";
import { liveNodes } from "../walk.js";
import type { Graph, GraphNode } from "./data.js";
import { placesOf, repeatedIn } from "./ids.js";

/** The label of a stand-in for a node that is no longer in the graph, but is still some node's dominator. */
const DEAD = "(dead)";

const NO_ARGUMENTS: readonly Id[] = [];

/**
 * The reachable part of `data`, numbered breadth first. A stored dominator that is not a reachable node is the engine's
 * fault, and no error in the file. So that the check can report it, it is kept as an unreachable node at the end.
 */
export function toFlat(data: Graph): FlatGraph {
  const given = data.nodes.map((node) => node.id);
  const places = placesOf(given);
  const repeated = repeatedIn(given, places);
  if (repeated !== undefined) throw new InputError(`two nodes have the id ${quote(repeated)}`);
  return flatByPlaces(data, places);
}

/** As `toFlat`, for a caller that knows where each id stands among the nodes. */
export function flatByPlaces(data: Graph, places: ReadonlyMap<Id, number>): FlatGraph {
  const graph = FlatGraph.withRoom(
    data.nodes.length,
    data.nodes.reduce((edges, { args }) => edges + (args?.length ?? 0), 0),
  );
  const live: GraphNode[] = [];
  const renamed = filled(data.nodes.length, NONE);
  const reach = (id: Id, parent?: GraphNode): number => {
    const index = places.get(id) ?? NONE;
    if (index === NONE) {
      const referrer = parent ? `node ${quote(parent.id)} has the argument` : "the root is";
      throw new InputError(`${referrer} ${quote(id)}, but no node has that id`);
    }
    if (renamed[index] === NONE) renamed[index] = live.push(data.nodes[index]) - 1;
    return renamed[index];
  };
  reach(data.root);
  for (const node of live) {
    const args = node.args ?? NO_ARGUMENTS;
    const n = graph.add(node.label, args.length);
    for (let i = 0; i < args.length; i++) graph.setArg(n, i, reach(args[i], node));
  }

  graph.trim();

  const ids = live.map((node) => node.id);
  for (let n = 1; n < live.length; n++) {
    const { dom } = live[n];
    if (dom === undefined || dom === null) continue;
    const index = places.get(dom) ?? NONE;
    if (index !== NONE && renamed[index] !== NONE) {
      graph.doms[n] = renamed[index];
    } else {
      graph.doms[n] = graph.add(DEAD, 0);
      ids.push(dom);
    }
  }
  graph.ids = ids;
  return graph;
}

/** The reachable nodes, breadth first, under the ids that they came with. */
export function toData(graph: FlatGraph): Graph {
  const nodes = liveNodes(graph).map((n) => {
    const node: GraphNode = { id: graph.idOf(n), label: graph.labels[n] };
    if (graph.arity(n) > 0) node.args = graph.args(n).map((target) => graph.idOf(target));
    if (n !== graph.root && graph.doms[n] !== NONE) node.dom = graph.idOf(graph.doms[n]);
    return node;
  });
  return { root: graph.idOf(graph.root), nodes };
}
