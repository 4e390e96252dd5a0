/**
 * The static constants of a trace. In `P c c`, with c a constant, each edge counts as a leaf of its own, which needs no
 * dominator. So the recorded state is turned into a graph that has such leaves, and that graph is checked.
 *
 * A step may share a leaf, as `f x = P x x` does, and nothing in the trace says whether it did. So where a certain graph
 * is expected, the leaves are shared as they are in that.
 */
import { DominatorTree } from "../../model/dominance.js";
import type { Graph, GraphNode } from "../../model/formats/data.js";
import { toFlat } from "../../model/formats/graphs.js";
import { repeatedIn } from "../../model/formats/ids.js";
import { type FlatGraph, type Id, NONE, type NodeId } from "../../model/graph.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { type Line, nodesOn } from "../files/traces.js";

export class Constants {
  /** The ids of the leaves in the latest state. */
  readonly leaves = new Set<Id>();
  /** The label of each constant so far. It need not be logged again, even if it has been out of use. */
  private readonly labels = new Map<Id, string>();
  /** The other live nodes. They are kept only from the first constant on. */
  private nodes: Map<Id, GraphNode> | undefined;

  /** Whether the state on this line must come from `stateOn`. */
  concern(line: Line): boolean {
    return this.nodes !== undefined || nodesOn(line).nodes.some(({ constant }) => constant);
  }

  /** The whole state on a line. `earlier` is asked for the state before it, if that had no constants. */
  stateOn(line: Line, earlier: () => Graph, expected?: FlatGraph): FlatGraph {
    const { root, nodes: logged } = nodesOn(line);
    const repeated = repeatedIn(logged.map(({ id }) => id));
    if (repeated !== undefined) throw new InputError(`two nodes have the id ${quote(repeated)}`);
    const nodes = "graph" in line ? new Map() : (this.nodes ?? new Map(earlier().nodes.map((node) => [node.id, node])));
    for (const node of logged) {
      if (node.constant && node.args?.length) throw new InputError(`the constant ${quote(node.id)} has arguments`);
      if (node.constant) this.labels.set(node.id, node.label);
      else this.labels.delete(node.id);
      nodes.set(node.id, node);
    }
    const graph = toFlat({ root, nodes: this.withLeaves(root, nodes, expected) });
    const { immediate } = new DominatorTree(graph);
    for (let n = 1; n < immediate.length; n++) if (this.leaves.has(graph.idOf(n))) graph.doms[n] = immediate[n];
    return graph;
  }

  /** Walks the live nodes, beside those of `expected` that stand at the same places. */
  private withLeaves(root: Id, nodes: ReadonlyMap<Id, GraphNode>, expected?: FlatGraph): GraphNode[] {
    const result: GraphNode[] = [];
    const partners = new Map<Id, NodeId>([[root, expected?.root ?? NONE]]);
    const shared = new Map<NodeId, GraphNode>();
    const leafFor = (constant: Id, label: string, partner: NodeId): Id => {
      const known = shared.get(partner);
      if (known?.label === label) return known.id;
      let id = constant;
      for (let i = this.leaves.size; this.leaves.has(id) || (id !== constant && nodes.has(id)); i++)
        id = `${constant}_${i}`;
      this.leaves.add(id);
      result.push({ id, label });
      if (partner !== NONE) shared.set(partner, { id, label });
      return id;
    };
    this.leaves.clear();
    this.nodes = new Map();
    for (const [id, partner] of partners) {
      const node = nodes.get(id);
      if (!node) continue;
      this.nodes.set(id, node);
      const args = node.args?.map((arg, i) => {
        const below = expected && partner !== NONE && i < expected.arity(partner) ? expected.arg(partner, i) : NONE;
        const label = this.labels.get(arg);
        if (label !== undefined) return leafFor(arg, label, below);
        if (!partners.has(arg)) partners.set(arg, below);
        return arg;
      });
      result.push({ id, label: node.label, args, dom: node.dom });
    }
    return result;
  }
}
