// What the symbols of the Z3 encodings mean in one real step, worked out by plain walks of the graph.
import { FlatGraph } from "../../model/graph.js";
import { applyStep } from "../../model/step.js";
import { inDegree, pathTo } from "../../model/walk.js";
import { Universe } from "../../properties/smt/universe.js";

/** The same acyclic graph, numbered so that each edge leads to a higher number, as the symbolic search needs. */
export function inTopologicalOrder(graph) {
  const order = [];
  const visit = (n) => {
    if (order.includes(n)) return;
    graph.args(n).forEach(visit);
    order.unshift(n);
  };
  visit(graph.root);
  return renumbered(graph, order);
}

/** The same case, with its graph and its right side numbered as the symbolic search with cycles needs. */
export function breadthFirst({ graph, step }) {
  const orderOf = (root, argsOf) => {
    const order = new Set([root]);
    for (const n of order) for (const arg of argsOf(n)) order.add(arg);
    return [...order];
  };
  const sorted = renumbered(
    graph,
    orderOf(graph.root, (n) => graph.args(n)),
  );
  if (!step.rule) return { graph: sorted, step };
  const { rhs } = step.rule;
  const order = orderOf(0, (part) => rhs[part].args);
  const parts = order.map((part) => ({ ...rhs[part], args: rhs[part].args.map((arg) => order.indexOf(arg)) }));
  return { graph: sorted, step: { ...step, rule: { ...step.rule, rhs: parts } } };
}

function renumbered(graph, order) {
  const sorted = FlatGraph.of(
    order.map((n) => graph.labels[n]),
    order.map((n) => graph.args(n).map((arg) => order.indexOf(arg))),
  );
  for (const [i, n] of order.entries()) sorted.doms[i] = order.indexOf(graph.doms[n]);
  return sorted;
}

export function interpret(graph, step, cyclic = false) {
  const outcome = applyStep(graph, step);
  const { site, region, graph: after } = outcome;
  const rhs = step.rule?.rhs ?? [];
  const symbols = rhs.flatMap(({ variable }, part) => (variable < 0 ? [part] : []));
  const universe = new Universe(step.op, Math.max(graph.size, symbols.length), cyclic);
  const { nothing, firstMade } = universe;
  const matched = [site];
  const bindings = [];
  for (const [i, { args, variable }] of (step.rule?.lhs ?? []).entries()) {
    bindings[variable] = matched[i];
    for (const [k, part] of args.entries()) matched[part] = graph.arg(matched[i], k);
  }

  const ofPart = (part) => (symbols.includes(part) ? firstMade + symbols.indexOf(part) : bindings[rhs[part].variable]);
  const cloned = step.op === "bubble" ? region.slice(1) : [];
  const clone = (side) => (v) => (cloned.includes(v) ? universe.cloneOf(v, side) : nothing);
  const isClone = (side) => (v) => cloned.some((old) => clone(side)(old) === v);
  /** For each node of the new graph, its number in the universe. */
  const numbers = after.nodes().map((n) => {
    const { from, node, part, side } = outcome.originOf(n);
    return { old: () => node, rule: () => ofPart(part), clone: () => clone(side)(node), choice: () => firstMade }[
      from
    ]();
  });
  const isNode = (v) => v < graph.size;
  const D = (v) => (isNode(v) && v !== graph.root ? graph.doms[v] : nothing);
  const climb = (v) => (region.includes(v) && v !== site && v !== graph.root ? climb(D(v)) : isNode(v) ? v : nothing);
  const parent = (v) => {
    const [first, second] = numbers.filter((_, n) => after.args(n).includes(numbers.indexOf(v)));
    return v === numbers[0] || second !== undefined ? nothing : (first ?? nothing);
  };
  const is = (node) => (v) => v === node;
  const gives = (f) => (u, v) => f(u) === v;
  const meanings = {
    nothing: is(nothing),
    "old-root": is(graph.root),
    node: isNode,
    "old-edge": (u, v) => isNode(u) && graph.args(u).includes(v),
    "old-avoids": (a, v) => isNode(v) && pathTo(graph, v, a) !== undefined,
    D: gives(D),
    made: (v) =>
      step.op === "bubble" ? v === firstMade || isClone(0)(v) || isClone(1)(v) : symbols.map(ofPart).includes(v),
    live: (v) => numbers.includes(v),
    "new-avoids": (a, v) => numbers.includes(v) && pathTo(after, numbers.indexOf(v), numbers.indexOf(a)) !== undefined,
    parent: gives(parent),
    f: is(site),
    e: (v) => v === ofPart(0),
    pattern: (v) => region.includes(v),
    "made-edge": (u, v) => symbols.some((part) => ofPart(part) === u && rhs[part].args.map(ofPart).includes(v)),
    climb: gives(climb),
    c: is(site),
    r: is(firstMade),
    left: (v) => v === graph.arg(site, 0),
    right: (v) => v === graph.arg(site, 1),
    region: (v) => region.includes(v),
    "left-clone": gives(clone(0)),
    "right-clone": gives(clone(1)),
    "is-left-clone": isClone(0),
    "is-right-clone": isClone(1),
    original: gives((v) => cloned.find((old) => clone(0)(old) === v || clone(1)(old) === v) ?? nothing),
    "one-edge-in": (v) => inDegree(graph, v) === 1,
  };
  const known = new Map();
  const fixed = (name, indices) => {
    const table = known.get(name) ?? known.set(name, []).get(name);
    const key = 32 * (indices[0] ?? 0) + (indices[1] ?? 0);
    table[key] ??= meanings[name]?.(...indices);
    return table[key];
  };
  return { outcome, fixed, numbers, universe };
}

/** The formulas see neither the order of arguments nor, but for one word, how often one repeats, so many cases are one to them. */
export function* distinctToZ3(cases) {
  const seen = new Set();
  const setOf = (items) => [...new Set(items)].sort();
  for (const { graph, step } of cases) {
    let outcome: unknown;
    try {
      outcome = applyStep(graph, step);
    } catch {
      continue;
    }
    const nameOf = (n) => JSON.stringify(outcome.originOf(n));
    const key = JSON.stringify([
      graph.nodes().map((n) => setOf(graph.args(n))),
      graph.doms,
      step.op === "bubble" && graph.nodes().map((n) => inDegree(graph, n) === 1),
      step.op === "bubble" ? [outcome.site, graph.args(outcome.site)] : [outcome.site, setOf(outcome.region)],
      nameOf(outcome.replacement),
      setOf(outcome.graph.nodes().map((n) => nameOf(n) + setOf(outcome.graph.args(n).map(nameOf)))),
    ]);
    if (!seen.has(key)) yield { graph: graph.copy(), step };
    seen.add(key);
  }
}
