/** The bold edits of a case, each of which changes a whole chunk: of its steps, of its nodes, or of a right side. */
import type { Start } from "../../model/dominance.js";
import { CHOICE } from "../../model/graph.js";
import { isOperation } from "../labels.js";
import { chunksOf } from "./chunks.js";
import { type EditableCase, type Name, type NamedGraph, type NamedNode, reachable } from "./editable-case.js";
import { followMoves, refitDominators, renamed, withPatterns } from "./edits.js";

/** A right side of more nodes than this is cut into chunks. */
export const LARGE_RIGHT_SIDE = 12;

/**
 * Cuts each of these into `parts` chunks: the steps before the last, each large right side, and the nodes. Gives each case
 * that lacks one chunk, and each in which the nodes of one chunk are shared as far as they can be.
 */
export function* halvings({ graph, steps }: EditableCase, parts: number, start: Start): Generator<EditableCase> {
  const chunks = <T>(items: readonly T[]): T[][] => (parts < 2 * items.length ? chunksOf(items, parts) : []);
  for (const chunk of chunks(steps.slice(0, -1))) {
    const dropped = new Set(chunk);
    yield { graph, steps: steps.filter((step) => !dropped.has(step)) };
  }
  // In a long case, most rules will go with their steps.
  for (const [i, step] of [...steps.entries()].slice(-3)) {
    if (step.op === "bubble" || reachable(step.rhs).length <= LARGE_RIGHT_SIDE) continue;
    for (const chunk of chunks(postorder(step.rhs).slice(0, -1)))
      yield { graph, steps: steps.with(i, { ...step, rhs: without(step.rhs, chunk).smaller }) };
  }
  const sites = new Set(steps.map((step) => step.node));
  const ofNodes = chunks(postorder(graph).filter((name) => name !== graph.root && !sites.has(name)));
  for (const chunk of ofNodes) {
    const { smaller, moved } = without(graph, chunk);
    yield { graph: refitDominators(smaller, graph, start), steps: steps.map((step) => followMoves(step, moved)) };
  }
  for (const chunk of ofNodes) {
    const twins = twinsIn(graph, chunk);
    if (twins.size === 0) continue;
    const moved = (name: Name): Name => twins.get(name) ?? name;
    yield {
      graph: refitDominators(renamed(graph, moved), graph, start),
      steps: steps.map((step) => withPatterns(step, (place) => ({ ...place, node: moved(place.node) }))),
    };
  }
}

/**
 * For the nodes of `chunk`, which is in postorder, an earlier one of the same sort with the same arguments. If that takes
 * its place, every rule keeps its shape: a pattern of 100 places can match just a few shared nodes.
 */
function twinsIn({ nodes }: NamedGraph, chunk: readonly Name[]): Map<Name, Name> {
  const [twins, firsts] = [new Map<Name, Name>(), new Map<string, Name>()];
  for (const name of chunk) {
    const { label, args } = nodes.get(name) as NamedNode;
    const shape = [label === CHOICE, isOperation(label), ...args.map((arg) => twins.get(arg) ?? arg)].join();
    const first = firsts.get(shape);
    if (first === undefined) firsts.set(shape, name);
    else twins.set(name, first);
  }
  return twins;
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
