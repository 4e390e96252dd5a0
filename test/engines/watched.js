/** `engine`, with `before` called on each request, and given the graph that the request is about. */
export function watched(engine, before) {
  let state;
  const method =
    (op) =>
    async (...args) => {
      await before(op, op === "load" ? args[0] : state, ...args);
      state = engine[op](...args);
      return state;
    };
  return { ...engine, load: method("load"), rewrite: method("rewrite"), bubble: method("bubble") };
}
