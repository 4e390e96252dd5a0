/** The bold edits of a case: it loses a whole chunk of its steps, or of its nodes. */
import type { Start } from "../../model/dominance.js";
import { CHOICE } from "../../model/graph.js";
import { chunksOf } from "./chunks.js";
import type { EditableCase, Name, NamedGraph, NamedNode } from "./editable-case.js";
import { followMoves, refitDominators } from "./edits.js";

/** Cuts the steps before the last into `parts` chunks, and the nodes likewise. Gives each case that lacks one chunk. */
export function* halvings({ graph, steps }: EditableCase, parts: number, start: Start): Generator<EditableCase> {
  for (const chunk of parts < 2 * steps.length ? chunksOf(steps.slice(0, -1), parts) : []) {
    const dropped = new Set(chunk);
    yield { graph, steps: steps.filter((step) => !dropped.has(step)) };
  }
  const sites = new Set(steps.map((step) => step.node));
  const order = postorder(graph).filter((name) => name !== graph.root && !sites.has(name));
  for (const chunk of parts < 2 * order.length ? chunksOf(order, parts) : []) {
    const { smaller, moved } = without(graph, chunk);
    yield { graph: refitDominators(smaller, graph, start), steps: steps.map((step) => followMoves(step, moved)) };
  }
}

/** The nodes, each after its arguments, so that a chunk of them is a few whole subgraphs or a stretch of a list. */
function postorder({ root, nodes }: NamedGraph): Name[] {
  const order: Name[] = [];
  const seen = new Set([root]);
  const stack = [{ name: root, next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const arg = nodes.get(top.name)?.args[top.next++];
    if (arg === undefined) {
      order.push(top.name);
      stack.pop();
    } else if (!seen.has(arg)) {
      seen.add(arg);
      stack.push({ name: arg, next: 0 });
    }
  }
  return order;
}

/**
 * Removes nodes of `chunk`, which is in postorder. A node with no argument left is deleted, with the edges into it. A
 * node whose remaining arguments are all one node is replaced by that node. Any other node stays.
 */
function without(graph: NamedGraph, chunk: readonly Name[]): { smaller: NamedGraph; moved(name: Name): Name } {
  const replacements = new Map<Name, Name | undefined>();
  const kept = (name: Name): Name[] => {
    let current: Name | undefined = name;
    while (current !== undefined && replacements.has(current)) current = replacements.get(current);
    return current === undefined ? [] : [current];
  };
  for (const name of chunk) {
    const [first, second] = new Set(graph.nodes.get(name)?.args.flatMap(kept));
    if (second === undefined && first !== name) replacements.set(name, first);
  }
  const moved = (name: Name): Name => kept(name)[0] ?? name;
  const nodes = [...graph.nodes].map(([name, node]): [Name, NamedNode] => {
    if (replacements.has(name)) return [name, { ...node, label: "A", args: [] }];
    // A choice needs both its arguments, so there a leaf stands for one that is gone.
    return [name, { ...node, args: node.label === CHOICE ? node.args.map(moved) : node.args.flatMap(kept) }];
  });
  return { smaller: { root: graph.root, nodes: new Map(nodes) }, moved };
}
