// Reads first-order Curry: data, rules, let (which may be recursive), ? and failed. Types are not checked.
// A term is { name, args }, or { name, value, body } for a let.

export function parse(text) {
  const program = { constructors: new Map(), functions: new Map() };
  let line = 1;
  // A declaration begins at the left margin.
  for (const declaration of text.replace(/--.*/g, "").split(/\n(?=\S)/)) {
    const tokens = declaration.match(/[\w']+|::|\S/g) ?? [];
    try {
      if (tokens.length > 0 && tokens[1] !== "::") declare(program, tokens);
    } catch (error) {
      throw new Error(`line ${line}: ${error.message}`);
    }
    line += declaration.split("\n").length;
  }
  return program;
}

function declare({ constructors, functions }, tokens) {
  const accept = (token) => tokens[0] === token && tokens.shift();
  const unexpected = () => new Error(`did not expect ${tokens[0] ?? "the end"}`);
  const expect = (token) => {
    if (!accept(token)) throw unexpected();
  };
  const seesAtom = () => /^[A-Za-z_(]/.test(tokens[0] ?? "") && !["let", "in", "deriving"].includes(tokens[0]);

  function atom() {
    if (!seesAtom()) throw unexpected();
    if (!accept("(")) return { name: tokens.shift(), args: [] };
    const inner = expression();
    expect(")");
    return inner;
  }

  function application() {
    const term = atom();
    while (seesAtom()) term.args.push(atom());
    return term;
  }

  function expression() {
    if (accept("let")) {
      const { name } = atom();
      expect("=");
      const value = expression();
      expect("in");
      return { name, value, body: expression() };
    }
    const left = application();
    return accept("?") ? { name: "?", args: [left, expression()] } : left;
  }

  const isData = accept("data");
  const { name, args: patterns } = application();
  expect("=");
  if (isData) {
    do {
      const { name, args } = application();
      constructors.set(name, args.length);
    } while (accept("|"));
  } else functions.set(name, [...(functions.get(name) ?? []), { patterns, body: expression() }]);
  if (tokens.length > 0 && tokens[0] !== "deriving") throw unexpected();
}
