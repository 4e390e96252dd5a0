// An engine that answers each step with what it changed. To stay short, it scans the whole graph to find those changes,
// a node's predecessors, and the nodes that store it as their dominator. A real engine keeps track of all three.
// The one-letter names are the paper's: a rewrite replaces f by e, and a bubbling step moves the choice c up to its
// dominator d, which it replaces by the new choice r.
import type { Changes, Engine, Graph, GraphNode, Id, Rule } from "bubblecheck";

interface Node {
  id: Id;
  label: string;
  args: Node[];
  dom?: Node;
}

/** The value of a key that must be in the map. */
function must<K, V>(map: ReadonlyMap<K, V>, key: K): V {
  const value = map.get(key);
  if (value === undefined) throw new Error(`nothing is known of ${String(key)}`);
  return value;
}

function toGraphNode({ id, label, args, dom }: Node): GraphNode {
  return { id, label, args: args.map((arg) => arg.id), dom: dom?.id };
}

export default class ExampleEngine implements Engine {
  readonly name = "typescript-example";
  readonly features = ["cycles", "choice-rules", "changes"];
  private nextId = 0;
  private root = this.make("");
  /** Each live node as it was last reported, in JSON. */
  private told = new Map<Id, string>();

  load(graph: Graph): Graph {
    const nodes = new Map(graph.nodes.map(({ id, label }): [Id, Node] => [id, this.make(label)]));
    for (const { id, args = [], dom } of graph.nodes) {
      must(nodes, id).args = args.map((arg) => must(nodes, arg));
      must(nodes, id).dom = dom === undefined || dom === null ? undefined : must(nodes, dom);
    }
    this.root = must(nodes, graph.root);
    this.changes(); // Fills `told`, so that the first step reports only its own changes.
    return this.wholeState();
  }

  wholeState(): Graph {
    return { root: this.root.id, nodes: this.live().map(toGraphNode) };
  }

  rewriteNode(redex: Id, { lhs, rhs }: Rule): { changed: Changes } {
    const f = this.nodeWith(redex);
    const parts = new Map(lhs.nodes.map((part) => [part.id, part]));
    // The pattern is the nodes that the symbols of the left side match. A variable is bound to the node it matches.
    const pattern = new Set<Node>();
    const bound = new Map<string, Node>();
    const match = (id: Id, node: Node): void => {
      const part = must(parts, id);
      if ("var" in part) bound.set(part.var, node);
      else {
        pattern.add(node);
        for (const [i, arg] of (part.args ?? []).entries()) match(arg, node.args[i]);
      }
    };
    match(lhs.root, f);

    // Build the right side. Its fresh nodes store f for now, and get their dominators with the old nodes below.
    const made = new Map<Id, Node>();
    for (const part of rhs.nodes) made.set(part.id, "var" in part ? must(bound, part.var) : this.make(part.label, f));
    for (const part of rhs.nodes)
      if ("label" in part) must(made, part.id).args = (part.args ?? []).map((arg) => must(made, arg));
    const e = must(made, rhs.root);

    // The right side may bypass any node of the pattern, so follow stored dominators out of it, or up to f.
    // A node that arrives at f stores e, which replaces f. If that node is e itself, it takes f's dominator.
    const dominatorOf = (node: Node): Node | undefined => {
      let { dom } = node;
      while (dom?.dom && dom !== f && pattern.has(dom)) dom = dom.dom;
      return dom !== f ? dom : node === e ? f.dom : e;
    };
    const nodes = [...this.live(), ...made.values()];
    for (const [i, dom] of nodes.map(dominatorOf).entries()) nodes[i].dom = dom;
    return this.replace(f, e, nodes);
  }

  bubbleNode(id: Id): { changed: Changes } {
    const nodes = this.live();
    const c = this.nodeWith(id);
    const d = c.dom as Node;
    const parents = new Map(nodes.map((node): [Node, Node[]] => [node, []]));
    for (const node of nodes) for (const arg of node.args) must(parents, arg).push(node);
    // The region is the nodes on the paths from d to c, with c first.
    const region = new Set([c]);
    for (const node of region) if (node !== d) for (const parent of must(parents, node)) region.add(parent);

    const r = this.make("?", d.dom);
    // A node whose dominator was in the region may now be reached through both sides, so it stores r.
    for (const node of nodes) if (!region.has(node) && node.dom && region.has(node.dom)) node.dom = r;
    r.args = c.args.map((alternative) => {
      const clones = new Map([...region].slice(1).map((node): [Node, Node] => [node, this.make(node.label)]));
      const renamed = (node: Node): Node => (node === c ? renamed(alternative) : (clones.get(node) ?? node));
      for (const [node, clone] of clones) {
        clone.args = node.args.map(renamed);
        clone.dom = node === d ? r : (clones.get(node.dom ?? d) ?? must(clones, d));
      }
      // An alternative with no other edge into it is reached only through the clones of its own side.
      if (must(parents, alternative).length === 1 && !region.has(alternative)) alternative.dom = must(clones, d);
      return must(clones, d);
    });
    return this.replace(d, r, nodes);
  }

  private make(label: string, dom?: Node): Node {
    return { id: this.nextId++, label, args: [], dom };
  }

  private nodeWith(id: Id): Node {
    return must(new Map(this.live().map((node) => [node.id, node])), id);
  }

  private replace(old: Node, replacement: Node, nodes: Node[]): { changed: Changes } {
    for (const node of nodes) node.args = node.args.map((arg) => (arg === old ? replacement : arg));
    if (this.root === old) this.root = replacement;
    this.root.dom = undefined;
    return { changed: this.changes() };
  }

  private live(): Node[] {
    const nodes = new Set([this.root]);
    for (const node of nodes) for (const arg of node.args) nodes.add(arg);
    return [...nodes];
  }

  private changes(): Changes {
    const { told } = this;
    const nodes = this.live().map(toGraphNode);
    this.told = new Map(nodes.map((node) => [node.id, JSON.stringify(node)]));
    return { root: this.root.id, nodes: nodes.filter(({ id }) => told.get(id) !== this.told.get(id)) };
  }
}
