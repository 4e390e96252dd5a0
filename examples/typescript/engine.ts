// A short engine for bubblecheck to gate. It works out its inverse relations at each step; a real one maintains them.
import type { Engine, Graph, Id, Rule } from "bubblecheck";

interface Node {
  label: string;
  args: Node[];
  dom?: Node;
}

/** Looks up what must be there. */
function must<K, V>(map: ReadonlyMap<K, V>, key: K): V {
  const value = map.get(key);
  if (value === undefined) throw new Error(`nothing is known of ${String(key)}`);
  return value;
}

export default class ExampleEngine implements Engine {
  readonly name = "typescript-example";
  readonly features = ["cycles", "choice-rules"];
  private root: Node = { label: "", args: [] };

  load(graph: Graph): Graph {
    const nodes = new Map(graph.nodes.map(({ id, label }): [Id, Node] => [id, { label, args: [] }]));
    for (const { id, args = [], dom } of graph.nodes) {
      must(nodes, id).args = args.map((arg) => must(nodes, arg));
      must(nodes, id).dom = dom === undefined || dom === null ? undefined : must(nodes, dom);
    }
    this.root = must(nodes, graph.root);
    return this.state();
  }

  rewrite(at: number[], { lhs, rhs }: Rule): Graph {
    const f = this.nodeAt(at);
    const parts = new Map(lhs.nodes.map((part) => [part.id, part]));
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

    // Fresh nodes start out dominated by f, and are then treated like any other.
    const made = new Map<Id, Node>();
    for (const part of rhs.nodes)
      made.set(part.id, "var" in part ? must(bound, part.var) : { label: part.label, args: [], dom: f });
    for (const part of rhs.nodes)
      if ("label" in part) must(made, part.id).args = (part.args ?? []).map((arg) => must(made, arg));
    const e = must(made, rhs.root);

    // The contractum may bypass any pattern node, so climb out of the pattern. In f's place stands e.
    const dominatorOf = (node: Node): Node | undefined => {
      let { dom } = node;
      while (dom?.dom && dom !== f && pattern.has(dom)) dom = dom.dom;
      return dom !== f ? dom : node === e ? f.dom : e;
    };
    const nodes = [...this.live(), ...made.values()];
    for (const [i, dom] of nodes.map(dominatorOf).entries()) nodes[i].dom = dom;
    return this.replace(f, e, nodes);
  }

  bubble(at: number[]): Graph {
    const nodes = this.live();
    const c = this.nodeAt(at);
    const d = c.dom as Node;
    const parents = new Map(nodes.map((node): [Node, Node[]] => [node, []]));
    for (const node of nodes) for (const arg of node.args) must(parents, arg).push(node);
    const region = new Set([c]);
    for (const node of region) if (node !== d) for (const parent of must(parents, node)) region.add(parent);

    const r: Node = { label: "?", args: [], dom: d.dom };
    for (const node of nodes) if (!region.has(node) && node.dom && region.has(node.dom)) node.dom = r;
    r.args = c.args.map((alternative) => {
      const clones = new Map([...region].slice(1).map((node): [Node, Node] => [node, { label: node.label, args: [] }]));
      const renamed = (node: Node): Node => (node === c ? renamed(alternative) : (clones.get(node) ?? node));
      for (const [node, clone] of clones) {
        clone.args = node.args.map(renamed);
        clone.dom = node === d ? r : (clones.get(node.dom ?? d) ?? must(clones, d));
      }
      if (must(parents, alternative).length === 1 && !region.has(alternative)) alternative.dom = must(clones, d);
      return must(clones, d);
    });
    return this.replace(d, r, nodes);
  }

  private nodeAt(position: number[]): Node {
    return position.reduce((node, index) => node.args[index], this.root);
  }

  private replace(old: Node, replacement: Node, nodes: Node[]): Graph {
    for (const node of nodes) node.args = node.args.map((arg) => (arg === old ? replacement : arg));
    if (this.root === old) this.root = replacement;
    this.root.dom = undefined;
    return this.state();
  }

  private live(): Node[] {
    const nodes = new Set([this.root]);
    for (const node of nodes) for (const arg of node.args) nodes.add(arg);
    return [...nodes];
  }

  /** Ids mean nothing beyond one reply, so the nodes are simply numbered afresh. */
  private state(): Graph {
    const ids = new Map(this.live().map((node, id) => [node, id]));
    const nodes = [...ids].map(([{ label, args, dom }, id]) => ({
      id,
      label,
      args: args.map((arg) => must(ids, arg)),
      dom: dom && ids.get(dom),
    }));
    return { root: 0, nodes };
  }
}
