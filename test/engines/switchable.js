// An engine with real predecessor and inverse-dominator lists, which shares no code with bubblecheck.
// It is correct, apart from the one fault or liberty of faults.js that it is given.

export function switchable(name = "correct") {
  const has = (fault) => name === fault;
  let root;
  let all;
  let steps;
  let bubbles;
  let nextId = 0;

  function make(label) {
    const node = { id: nextId++, label, args: [], parents: [], dom: undefined, dominated: new Set(), stamp: -1 };
    all.push(node);
    return node;
  }

  function link(node, args, listed = true) {
    node.args = args;
    for (const [i, arg] of args.entries())
      if (listed && !(i === 2 && has("third-argument-not-linked"))) arg.parents.push(node);
  }

  function store(node, dom, listed = true) {
    node.dom?.dominated.delete(node);
    node.dom = dom;
    if (listed) dom?.dominated.add(node);
  }

  function reachable(without) {
    const nodes = new Set(root === without ? [] : [root]);
    for (const node of nodes) for (const arg of node.args) if (arg !== without) nodes.add(arg);
    return nodes;
  }

  /** Gives the nodes that are still live. */
  function replace(old, node, isFresh, { listed, movesRoot }) {
    // From outside, overwriting a node looks like this: its id goes on, with another label and other arguments.
    if (has("in-place") && isFresh) [node.id, old.id] = [old.id, node.id];
    for (const parent of new Set(old.parents)) {
      const first = parent.args.indexOf(old);
      parent.args = parent.args.map((arg, i) =>
        arg === old && (i === first || !has("redirects-first-edge")) ? node : arg,
      );
    }
    if (listed) node.parents.push(...old.parents);
    old.parents = [];
    if (root === old && movesRoot) root = node;
    const live = reachable();
    for (const each of live) each.parents = each.parents.filter((parent) => live.has(parent));
    return live;
  }

  function answer() {
    const live = [...reachable()];
    store(root, undefined);
    if (has("always-root")) for (const node of live.slice(1)) store(node, root);
    if (has("always-immediate")) {
      // Breadth first, a closer dominator comes later.
      for (const dom of live) {
        const rest = reachable(dom);
        for (const node of live) if (node !== dom && !rest.has(node)) store(node, dom);
      }
    }
    if (has("tenth-step") && steps === 9) for (const node of live) node.dominated.clear();
    const offset = nextId++;
    const idOf = (node) => (has("string-ids") ? `#${node.id}` : has("renumbers") ? offset - 3 * node.id : node.id);
    const nodes = (has("keeps-garbage") ? all : has("renumbers") ? live.reverse() : live).map((node) => ({
      id: idOf(node),
      label: node.label,
      args: has("writes-nulls") && node.args.length === 0 ? null : node.args.map(idOf),
      dom: node.dom ? idOf(node.dom) : has("writes-nulls") ? null : undefined,
    }));
    return { root: idOf(root), nodes };
  }

  const nodeAt = (position) => position.reduce((node, index) => node.args[index], root);

  function load(graph) {
    [all, steps, bubbles] = [[], 0, 0];
    const nodes = new Map(graph.nodes.map(({ id, label }) => [id, make(label)]));
    for (const { id, args = [], dom } of graph.nodes) {
      link(
        nodes.get(id),
        args.map((arg) => nodes.get(arg)),
      );
      store(nodes.get(id), nodes.get(dom));
    }
    root = nodes.get(graph.root);
    return answer();
  }

  function rewrite(at, { lhs, rhs }) {
    steps++;
    const f = nodeAt(at);
    const partOf = (side, id) => side.nodes.find((part) => part.id === id);
    const pattern = new Set();
    const bound = new Map();
    (function match(part, node, depth) {
      if ("var" in part) return void bound.set(part.var, node);
      if (depth <= 2 || !has("shallow-pattern")) pattern.add(node);
      for (const [i, arg] of (part.args ?? []).entries()) match(partOf(lhs, arg), node.args[i], depth + 1);
    })(partOf(lhs, lhs.root), f, 0);

    const built = new Map();
    const fresh = new Map();
    const before = has("constants-merged") ? [...reachable()] : [];
    const e = (function build(part, parent) {
      if ("var" in part) return bound.get(part.var);
      if (built.has(part) && !has("right-side-unshared")) return built.get(part);
      const twin = parent && !part.args && before.find((node) => node.label === part.label);
      if (twin) return twin;
      const node = make(part.label);
      built.set(part, node);
      fresh.set(node, parent);
      link(
        node,
        (part.args ?? []).map((arg) => build(partOf(rhs, arg), node)),
        !has("contractum-not-a-predecessor"),
      );
      return node;
    })(partOf(rhs, rhs.root));
    const live = replace(f, e, fresh.has(e), {
      listed: !has("stale-predecessors-after-rewrite"),
      movesRoot: !has("rewrite-at-root"),
    });

    const updates = [...fresh].map(([node, parent]) => [node, has("fresh-node-takes-parent") ? parent : e]);
    for (const node of has("children-not-raised") ? [f] : pattern) {
      if (has("erased-only") && live.has(node)) continue;
      let dom = node;
      while (dom !== f && pattern.has(dom) && dom.dom && !(has("climbs-one-level") && dom !== node)) dom = dom.dom;
      const dominated = [...node.dominated]
        .filter((z) => live.has(z))
        .slice(0, has("rewrite-updates-some") ? 2 : undefined);
      for (const z of dominated) updates.push([z, dom !== f ? dom : z === e ? f.dom : e]);
    }
    if (fresh.has(e) || has("collapse-inherits")) updates.push([e, f.dom]);
    for (const [node, dom] of updates) store(node, dom, !has("rewrite-forgets-inverse"));
    return answer();
  }

  function bubble(at) {
    steps++;
    const c = nodeAt(at);
    const d = has("ignores-destination") ? root : c.dom;
    const stamp = has("third-step") ? bubbles++ % 2 : bubbles++;
    const region = [c];
    c.stamp = stamp;
    for (const node of region) {
      for (const parent of node === d ? [] : node.parents)
        if (parent.stamp !== stamp) region.push(Object.assign(parent, { stamp }));
    }
    const isOnPath = (node) => node.stamp === stamp;

    const r = make("?");
    const updates = [[r, has("choice-keeps-destination") ? d : d.dom]];
    for (const node of region.slice(Number(has("choice-list-skipped")), has("region-of-twelve") ? 11 : undefined)) {
      const dominated = [...node.dominated].filter((z) => !isOnPath(z));
      for (const z of dominated.slice(0, has("bubble-updates-some") ? 3 : undefined)) updates.push([z, r]);
    }
    const ways = (node) => (has("parallel-edges-once") ? new Set(node.parents).size : node.parents.length);
    const sides = c.args.map((alternative) => ({
      alternative,
      isOwned: ways(alternative) === 1 || has("alternative-takes-clone"),
    }));

    const tops = sides.map(({ alternative, isOwned }) => {
      const clones = new Map();
      const renamed = (node, index) => {
        if (node === c) return renamed(alternative);
        const isCloned = isOnPath(node) || (has("leaves-cloned") && node.args.length === 0 && index !== undefined);
        if (!isCloned || (index === 2 && has("third-argument-not-renamed"))) return node;
        if (node !== d && node.label === "?" && has("inner-choice-shared")) return node;
        if (clones.has(node) && !(has("clones-unshared") && all.length < 2000)) return clones.get(node);
        const clone = Object.assign(make(node.label), { stamp });
        if (clones.size < 5 || !has("region-of-seven") || all.length > 2000) clones.set(node, clone);
        link(clone, node.args.map(renamed), !has("clones-not-predecessors"));
        const fallback = has("loose-dominator-dropped") ? undefined : clones.get(d);
        updates.push([clone, () => (node === d ? r : (clones.get(node.dom) ?? fallback))]);
        return clone;
      };
      const top = renamed(d);
      if (isOwned && !isOnPath(alternative)) updates.push([alternative, top]);
      return top;
    });
    link(r, has("swapped-alternatives") ? tops.reverse() : tops);
    replace(d, r, true, { listed: !has("stale-predecessors-after-bubble"), movesRoot: !has("bubble-to-root") });
    const resolved = updates.map(([node, dom]) => [node, typeof dom === "function" ? dom() : dom]);
    for (const [node, dom] of resolved) store(node, dom, !has("bubble-forgets-inverse"));
    return answer();
  }

  return { name, load, rewrite, bubble };
}
