// Makes an engine that answers with whole graphs into one that reports changes, by comparing its answers.

function liveNodes({ root, nodes }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const positions = new Map([[root, []]]);
  for (const [id, at] of positions)
    for (const [i, arg] of (byId.get(id)?.args ?? []).entries())
      if (!positions.has(arg)) positions.set(arg, [...at, i]);
  return new Map([...positions].map(([id, at]) => [id, { at, text: JSON.stringify(byId.get(id)) }]));
}

export function changesBetween(before, after) {
  const [old, live] = [before, after].map(liveNodes);
  const nodes = after.nodes.filter(({ id }) => live.has(id) && old.get(id)?.text !== live.get(id).text);
  return { root: after.root, nodes };
}

/** `tamper` may alter each reply. It is given the number of the step since `load`, and the whole graph. */
export function reporting(engine, tamper = (reply) => reply) {
  let [state, steps] = [];
  function stepAt(node, take) {
    const before = state;
    state = take(liveNodes(state).get(node).at);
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
