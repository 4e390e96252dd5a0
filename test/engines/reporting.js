// Makes an engine that answers with whole graphs into one that reports changes, by comparing its answers.

/** Each live node, with the edge by which it is first reached. */
function liveNodes({ root, nodes }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const live = new Map([[root, { node: byId.get(root) }]]);
  for (const parent of live.values()) {
    for (const [index, id] of (parent.node.args ?? []).entries())
      if (!live.has(id)) live.set(id, { node: byId.get(id), parent, index });
  }
  return live;
}

function positionOf(entry) {
  const position = [];
  for (let at = entry; at.parent; at = at.parent) position.push(at.index);
  return position.reverse();
}

const isSame = (a, b) => a?.label === b.label && a.dom === b.dom && String(a.args) === String(b.args);

export function changesBetween(before, after) {
  const [old, live] = [before, after].map(liveNodes);
  const nodes = after.nodes.filter((node) => live.has(node.id) && !isSame(old.get(node.id)?.node, node));
  return { root: after.root, nodes };
}

/** `tamper` may alter each reply. It is given the number of the step since `load`, and the whole graph. */
export function reporting(engine, tamper = (reply) => reply) {
  let [state, steps] = [];
  function stepAt(node, take) {
    const before = state;
    state = take(positionOf(liveNodes(state).get(node)));
    return tamper({ changed: changesBetween(before, state) }, ++steps, state);
  }
  return {
    name: engine.name,
    features: [...(engine.features ?? []), "changes"],
    load(graph) {
      [state, steps] = [engine.load(graph), 0];
      return state;
    },
    wholeState: () => state,
    rewriteNode: (node, rule) => stepAt(node, (at) => engine.rewrite(at, rule)),
    bubbleNode: (node) => stepAt(node, (at) => engine.bubble(at)),
  };
}
