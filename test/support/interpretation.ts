// What the symbols of the Z3 encodings mean in one real step, worked out by plain walks of the graph.
import { FlatGraph } from "../../model/graph.js";
import { applyStep } from "../../model/step.js";
import { pathTo } from "../../model/walk.js";
import { place } from "../../properties/smt/places.js";

/** The same acyclic graph, numbered so that each edge leads to a higher number, as the symbolic search needs. */
export function inTopologicalOrder(graph) {
  const order = [];
  const visit = (n) => {
    if (order.includes(n)) return;
    graph.args(n).forEach(visit);
    order.unshift(n);
  };
  visit(graph.root);
  const sorted = FlatGraph.of(
    order.map((n) => graph.labels[n]),
    order.map((n) => graph.args(n).map((arg) => order.indexOf(arg))),
  );
  for (const [i, n] of order.entries()) sorted.doms[i] = order.indexOf(graph.doms[n]);
  return sorted;
}

export function interpret(graph, step) {
  const outcome = applyStep(graph, step);
  const { site, region } = outcome;
  const rhs = step.rule?.rhs ?? [];
  const isNode = (v) => v < graph.size;
  const isMade = (v) => rhs[v]?.variable === -1;
  const D = (v) => (isNode(v) && v !== graph.root ? graph.doms[v] : graph.root);
  const lift = (v) => (region.includes(v) && v !== site && v !== graph.root ? lift(D(v)) : v);
  const matched = [site];
  const bindings = [];
  for (const [i, { args, variable }] of (step.rule?.lhs ?? []).entries()) {
    bindings[variable] = matched[i];
    for (const [k, part] of args.entries()) matched[part] = graph.arg(matched[i], k);
  }
  const meanings = {
    root: (v) => v === graph.root,
    node: isNode,
    edge: (u, v) => isNode(u) && graph.args(u).includes(v),
    D: (u, v) => D(u) === v,
    avoids: (a, v) => isNode(v) && pathTo(graph, v, a) !== undefined,
    f: (v) => v === site,
    pattern: (v) => region.includes(v),
    collapses: () => !isMade(0),
    e: (v) => v === (isMade(0) ? 0 : bindings[rhs[0].variable]),
    made: isMade,
    madeEdge: (u, v) => isMade(u) && isMade(v) && rhs[u].args.includes(v),
    uses: (u, v) => isMade(u) && rhs[u].args.some((part) => !isMade(part) && bindings[rhs[part].variable] === v),
    lift: (u, v) => lift(u) === v,
    erased: (v) => !isNode(v) || outcome.survivorOf(v) < 0,
    c: (v) => v === site,
    left: (v) => v === graph.arg(site, 0),
    right: (v) => v === graph.arg(site, 1),
    region: (v) => region.includes(v),
  };
  const known = new Map();
  const fixed = (name, indices) => {
    const table = known.get(name) ?? known.set(name, []).get(name);
    const key = 8 * (indices[0] ?? 0) + (indices[1] ?? 0);
    table[key] ??= meanings[name]?.(...indices);
    return table[key];
  };

  /** A node of the new graph, as a tag and a number. */
  const tagged = (n) => {
    const origin = outcome.originOf(n);
    if (origin.from === "clone") return [["left", "right"][origin.side], origin.node];
    return { old: ["kept", origin.node], rule: ["made", origin.part], choice: ["choice", outcome.replaced] }[
      origin.from
    ];
  };
  const placeOf = (logic, n) => place(tagged(n)[0], logic.nodes[tagged(n)[1]]);
  return { outcome, fixed, tagged, placeOf, size: Math.max(graph.size, rhs.filter((_, v) => isMade(v)).length) };
}

/** The formulas see neither the order of arguments nor how often one repeats, so many cases are one to them. */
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
      step.op === "bubble" ? [outcome.site, graph.args(outcome.site)] : [outcome.site, setOf(outcome.region)],
      nameOf(outcome.replacement),
      setOf(outcome.graph.nodes().map((n) => nameOf(n) + setOf(outcome.graph.args(n).map(nameOf)))),
    ]);
    if (!seen.has(key)) yield { graph: graph.copy(), step };
    seen.add(key);
  }
}
