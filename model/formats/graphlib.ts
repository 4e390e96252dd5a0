/** To and from graphlib. A term graph is a multigraph in which an edge's name is its argument index. */
import { Graph as Graphlib } from "@dagrejs/graphlib";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import type { Id } from "../graph.js";
import type { Graph, GraphNode } from "./data.js";

type GraphlibGraph = Graphlib<{ root: Id }, { label: string; id?: Id; dom?: Id | null }>;

export function toGraphlib(graph: Graph): GraphlibGraph {
  // graphlib keeps nodes as the keys of a plain object, where the ids 1 and "1" collide, and "constructor" is taken.
  // If any id has that trouble, every name is its id written as JSON.
  const names = graph.nodes.map(({ id }) => String(id));
  const clash = new Set(names).size < names.length || names.some((name) => name in {});
  const nameOf = (id: Id): string => (clash ? JSON.stringify(id) : String(id));
  const result: GraphlibGraph = new Graphlib({ multigraph: true });
  result.setGraph({ root: graph.root });
  for (const { id, label, dom } of graph.nodes) result.setNode(nameOf(id), { id, label, dom });
  for (const { id, args } of graph.nodes) {
    for (const [i, arg] of (args ?? []).entries()) result.setEdge(nameOf(id), nameOf(arg), undefined, String(i));
  }
  return result;
}

/** Reads what `toGraphlib` writes. A node without an `id` takes its graphlib name. */
export function fromGraphlib(source: GraphlibGraph): Graph {
  const root = source.graph()?.root;
  if (root === undefined) throw new InputError("the graphlib graph has no root: call setGraph({ root })");
  const idOf = (name: string): Id => source.node(name)?.id ?? String(name);
  const ids = new Set(source.nodes().map(idOf));
  // graphlib turns the name 1 into "1", but not where it stands as a root or a dominator.
  const resolved = (id: Id): Id => (ids.has(id) || !source.hasNode(String(id)) ? id : idOf(String(id)));
  const nodes = source.nodes().map((name) => {
    const { label, dom } = source.node(name) ?? {};
    if (typeof label !== "string") throw new InputError(`graphlib node ${quote(name)} has no { label }`);
    const edges = (source.outEdges(name) ?? []).toSorted((a, b) => Number(a.name) - Number(b.name));
    if (edges.some((edge, i) => String(edge.name) !== String(i))) {
      throw new InputError(`the edges from graphlib node ${quote(name)} must be named "0", "1", … in argument order`);
    }
    const node: GraphNode = { id: idOf(name), label };
    if (edges.length > 0) node.args = edges.map((edge) => idOf(edge.w));
    if (dom !== undefined && dom !== null) node.dom = resolved(dom);
    return node;
  });
  return { root: resolved(root), nodes };
}
