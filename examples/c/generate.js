// From rules to C. Each function becomes a `step`, which either rewrites its call, or returns the argument that it needs.

export function generate({ constructors, functions }) {
  if (!functions.has("main")) throw new Error("there is no main");
  const trees = new Map();
  for (const [name, rules] of functions) addTree(trees, name, rules);
  // The first six are those that runtime.c names.
  const symbols = [
    ...Object.entries({ "(root)": 0, "(forward)": 1, "(moved)": 0, "(dead)": 0, "?": 2, failed: 0 }),
    ...constructors,
    ...[...trees].map(([name, { arity }]) => [name, arity]),
  ].map(([name, arity], label) => ({ name, arity, label, isConstant: arity === 0 && !trees.has(name) }));
  const byName = new Map(symbols.map((symbol) => [symbol.name, symbol]));
  const symbolOf = ({ name, args }) => {
    if (byName.get(name)?.arity !== args.length)
      throw new Error(`nothing named ${name} takes ${args.length} arguments`);
    return byName.get(name);
  };
  const steps = [...trees].map(([name, { tree }]) => {
    const { label } = byName.get(name);
    return `static Ref step${label}(Ref f) { // ${name}\n${matching(name, tree, symbolOf)}\n}\n`;
  });
  const rows = symbols.map(({ name, label }) => `{"${name}", ${trees.has(name) ? `step${label}` : 0}}`);
  return [
    `enum { SYMBOLS = ${symbols.length}, MAIN = ${byName.get("main").label} };`,
    '#include "runtime.c"',
    ...steps,
    `const Symbol symbols[] = {${rows.join(",\n")}};\n`,
  ].join("\n");
}

const isConstructor = ({ name }) => /^[A-Z]/.test(name);

/** The patterns by position, each after its parent. A position is the name of a C variable: `f_1_0` is at [1, 0]. */
const positionsIn = (patterns, parent = "f") =>
  patterns.flatMap((pattern, i) => [[`${parent}_${i}`, pattern], ...positionsIn(pattern.args, `${parent}_${i}`)]);

/** A definitional tree. Where no argument is needed by all the rules, they overlap, and the call becomes a choice. */
function addTree(trees, name, allRules) {
  const arity = allRules[0].patterns.length;
  function treeOf(rules, matched) {
    const patterns = rules.map((rule) => new Map(positionsIn(rule.patterns)));
    const isNeeded = (at) =>
      !matched.includes(at) && patterns.every((own) => own.has(at) && isConstructor(own.get(at)));
    const at = [...patterns[0].keys()].find(isNeeded);
    if (at) {
      const cases = new Map(patterns.map((own) => [own.get(at).name, own.get(at)]));
      const rulesFor = ({ name }) => rules.filter((_, i) => patterns[i].get(at).name === name);
      return { at, cases: [...cases.values()].map((each) => [each, treeOf(rulesFor(each), [...matched, at])]) };
    }
    if (rules.length === 1) return { rule: rules[0] };
    const args = Array.from({ length: arity }, (_, i) => ({ name: `x${i}`, args: [] }));
    const alternatives = [rules.slice(0, 1), rules.slice(1)].map((some) => {
      const part = `${name}#${trees.size}`;
      addTree(trees, part, some);
      return { name: part, args };
    });
    return { rule: { patterns: args, body: { name: "?", args: alternatives } } };
  }
  const entry = { arity };
  trees.set(name, entry);
  entry.tree = treeOf(allRules, []);
}

/** `known` are the positions that have been read. */
function matching(name, { at, cases, rule }, symbolOf, known = []) {
  const read = (position) => `Ref ${position} = arg(${position.replace(/_(\d+)$/, ", $1")});`;
  if (rule) {
    const unread = positionsIn(rule.patterns).filter(
      ([position, { name }]) => name !== "_" && !known.includes(position),
    );
    return [...unread.map(([position]) => read(position)), ...rewriting(name, rule, symbolOf)].join("\n");
  }
  const branches = cases.map(
    ([pattern, tree]) => `case ${symbolOf(pattern).label}: {\n${matching(name, tree, symbolOf, [...known, at])}\n}`,
  );
  return [read(at), `switch (AT(${at})->label) {`, ...branches, `default: return ${at};`, "}"].join("\n");
}

/** The statements of one rewrite step at `f`. */
function rewriting(name, { patterns, body }, symbolOf) {
  const positions = positionsIn(patterns);
  const variables = positions.filter(([, pattern]) => !isConstructor(pattern));
  const nodes = graphOf(body, new Map(variables.map(([id, pattern]) => [pattern.name, { id, args: [] }])), symbolOf);
  const [e] = nodes;
  const fresh = nodes.filter(({ symbol }) => symbol && !symbol.isConstant);
  const make = ({ id, symbol: { label, arity } }) =>
    `Ref ${id} = ${id === e.id ? "overwrite(f, " : "make("}${label}, ${arity});`;
  // A fresh node with one parent stores that parent. Any other stores the root of the right side.
  const dominatorOf = (node) => {
    const parents = fresh.filter(({ args }) => args.includes(node));
    return parents.length === 1 ? parents[0] : e;
  };
  const lhs = [["f", { name, args: patterns }], ...positions].map(([id, pattern]) =>
    variables.some(([other]) => other === id)
      ? { id, var: id }
      : { id, label: pattern.name, args: pattern.args.map((_, i) => `${id}_${i}`) },
  );
  const rhs = nodes.map(({ id, symbol, args }) =>
    symbol ? { id, label: symbol.name, args: args.map((arg) => arg.id) } : { id, var: id },
  );
  const rule = JSON.stringify({ lhs: { root: "f", nodes: lhs }, rhs: { root: e.id, nodes: rhs } });
  return [
    ...positions.filter(([, { args }]) => args.length > 0).map(([position]) => `matched(${position}, f);`),
    ...nodes
      .filter(({ symbol }) => symbol?.isConstant)
      .map(({ id, symbol }) => `Ref ${id} = CONSTANT(${symbol.label});`),
    ...(fresh.includes(e) ? fresh.map(make) : [`collapse(f, ${e.id});`]),
    ...fresh.flatMap(({ id, args }) => args.map((arg, i) => `link(${id}, ${i}, ${arg.id});`)),
    ...fresh.slice(1).map((node) => `store(${node.id}, ${dominatorOf(node).id});`),
    `if (trace) log_rewrite(f, ${JSON.stringify(rule)});`,
    "return NONE;",
  ];
}

/** The nodes of a right side, its root first. `scope` has the node of each variable. */
function graphOf(body, scope, symbolOf) {
  function nodeOf(term, scope) {
    if (term.body) {
      // The value may use its own name, so that stands for a link that is filled in afterwards.
      const link = {};
      const inner = new Map(scope).set(term.name, link);
      link.to = nodeOf(term.value, inner);
      return nodeOf(term.body, inner);
    }
    if (scope.has(term.name) && term.args.length === 0) return scope.get(term.name);
    return { symbol: symbolOf(term), args: term.args.map((arg) => nodeOf(arg, scope)) };
  }
  const followed = (node) => (node.to ? followed(node.to) : node);
  const nodes = new Set([followed(nodeOf(body, scope))]);
  for (const node of nodes) {
    node.args = node.args.map(followed);
    for (const arg of node.args) nodes.add(arg);
  }
  return [...nodes].map((node, i) => Object.assign(node, { id: node.id ?? `n${i}` }));
}
