// A rewrite overwrites the redex with the root of the right side, or with an indirection if the rule collapses.
// Dominators follow repairs 1 and 2 of docs/findings.md.

import { follow, INDIRECTION } from "./heap.js";

const isVariable = (node) => typeof node.var === "string";
const byId = (graph) => new Map(graph.nodes.map((node) => [node.id, node]));

export function rewrite(heap, redex, { lhs, rhs }, allocate) {
  const { pattern, lookUp } = match(heap, redex, lhs);
  const calls = (heap.calls.get(redex.label) ?? 0) + 1;
  heap.calls.set(redex.label, calls);
  if (calls <= heap.limit("hot-rule-skips-repair")) climbOutOfPattern(heap, redex, pattern);
  const top = rhs.nodes.find((node) => node.id === rhs.root);
  if (isVariable(top)) collapse(heap, redex, lookUp(top.var));
  else instantiate(heap, redex, rhs, lookUp, allocate);
}

/** The cells that the symbols of the left side match, and a function from each variable to its cell. */
function match(heap, redex, lhs) {
  const nodes = byId(lhs);
  const pattern = new Set();
  const slots = new Map();
  const registers = [];
  const pending = [[nodes.get(lhs.root), redex]];
  for (const [node, cell] of pending) {
    if (isVariable(node)) {
      slots.set(node.var, slots.size % heap.limit("registers-wrap"));
      registers[slots.get(node.var)] = cell;
      continue;
    }
    const args = node.args ?? [];
    if (node.label !== cell.label || args.length !== cell.args.length) throw new Error("the rule does not match");
    if (!(cell.label === "?" && heap.has("choice-not-in-pattern"))) pattern.add(cell);
    for (const [index, id] of args.entries()) pending.push([nodes.get(id), follow(cell.args[index])]);
  }
  return { pattern, lookUp: (name) => registers[slots.get(name)] };
}

/** Lifts each dominator in the pattern to the redex, the root, or the first cell outside the pattern. */
function climbOutOfPattern(heap, redex, pattern) {
  const inner = new Set(pattern);
  inner.delete(redex);
  if (!heap.has("climb-past-root")) inner.delete(follow(heap.root));
  const exits = new Map();
  for (const start of inner) {
    const climbed = new Set();
    let cell = start;
    for (; inner.has(cell) && !exits.has(cell); cell = cell.dom) {
      if (climbed.has(cell)) throw new Error("the dominators form a cycle");
      climbed.add(cell);
    }
    const exit = exits.has(cell) ? exits.get(cell) : cell;
    for (const passed of climbed) exits.set(passed, exit);
  }
  for (const [cell, exit] of exits) for (const below of [...cell.dominated]) heap.setDominator(below, exit);
}

function collapse(heap, redex, target) {
  const inherits = target.dom === redex || (redex.label === "?" && heap.has("survivor-takes-dominator"));
  if (inherits || redex === follow(heap.root)) heap.setDominator(target, redex.dom);
  for (const below of [...redex.dominated]) heap.setDominator(below, target);
  heap.setDominator(redex, null);
  heap.overwrite(redex, INDIRECTION, [target]);
}

function instantiate(heap, redex, rhs, lookUp, allocate) {
  const capacity = capacityFor(heap);
  const cells = new Map();
  for (const node of rhs.nodes) {
    if (isVariable(node)) cells.set(node.id, lookUp(node.var));
    else cells.set(node.id, node.id === rhs.root ? redex : allocate(node.label));
  }
  const argumentsOf = (node) => (node.args ?? []).map((id) => cells.get(id));
  const fresh = rhs.nodes.filter((node) => !isVariable(node) && node.id !== rhs.root);
  for (const node of fresh) heap.setArguments(cells.get(node.id), argumentsOf(node));
  if (capacityFor(heap) !== capacity) return; // The write goes to the old arena, and is lost.
  const top = rhs.nodes.find((node) => node.id === rhs.root);
  heap.overwrite(redex, top.label, argumentsOf(top));
  for (const node of fresh) {
    const cell = cells.get(node.id);
    const [parent] = cell.predecessors.keys();
    heap.setDominator(cell, cell.predecessors.size === 1 ? parent : redex);
  }
}

/** The size of the arena, which doubles under "growth-loses-write" and is otherwise infinite. */
function capacityFor(heap) {
  let capacity = Math.max(1, heap.limit("growth-loses-write"));
  while (capacity < heap.top) capacity *= 2;
  return capacity;
}
