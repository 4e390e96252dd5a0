import { expect, test } from "vitest";
import { directValues } from "../../curry/reference/direct.js";
import { isVariable, NEXT, rightTerms, sizeOf, subterms } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { smallerGoals } from "../../generators/programs/smaller-goals.js";
import { expectedValues, goalNumbered, valueCountOf } from "../../runner/run/goal-values.js";
import { quietJob } from "../helpers/jobs.js";

const goals = (count, options) =>
  Array.from({ length: count }, (_, i) => goalNumbered(i, { seed: 1, cyclic: true, ...options }));

/** Infers a type for each variable, parameter and result, and throws if finite data meets a stream. */
function typeCheck(goal) {
  const links = new Map();
  const find = (type) => (links.has(type) ? find(links.get(type)) : type);
  const unify = (one, other) => {
    const [a, b] = [find(one), find(other)].sort((x, y) => /^(T|Stream)$/.test(x) - /^(T|Stream)$/.test(y));
    if (a !== b && /^(T|Stream)$/.test(a)) throw new Error(`ill typed:\n${moduleOf([goal])}`);
    if (a !== b) links.set(a, b);
    return b;
  };
  let fresh = 0;
  const typeOf = (term, scope) => {
    const { head, args } = term;
    const types = args.map((arg) => typeOf(arg, scope));
    if (isVariable(term)) return `${scope} ${head}`;
    if (head === "?") return unify(...types);
    if (head === "failed") return `failed ${fresh++}`;
    const isData = /^[A-Z]/.test(head);
    for (const [i, type] of types.entries())
      unify(type, isData ? (head === NEXT && i === 1 ? "Stream" : "T") : `${head} ${i}`);
    return isData ? (head === NEXT ? "Stream" : "T") : `${head} result`;
  };
  for (const [i, { name, patterns, lets, body }] of goal.entries()) {
    for (const { name, value } of lets) unify(`${i} ${name}`, typeOf(value, i));
    unify(typeOf({ head: name, args: patterns }, i), typeOf(body, i));
  }
  unify("goal result", "T");
}

function unbound({ patterns, lets, body }) {
  const bound = [...patterns.flatMap(subterms).map(({ head }) => head), ...lets.map(({ name }) => name)];
  return rightTerms({ lets, body }).filter((each) => isVariable(each) && !bound.includes(each.head));
}

test("goals, and all that they shrink to, are closed, well typed and smaller", () => {
  for (const goal of goals(25)) {
    for (const each of [goal, ...smallerGoals(goal)]) {
      typeCheck(each);
      expect(each.flatMap(unbound)).toEqual([]);
      expect(each === goal || sizeOf(each) < sizeOf(goal)).toBe(true);
    }
  }
  const stream = {
    head: NEXT,
    args: [
      { head: "A", args: [] },
      { head: "A", args: [] },
    ],
  };
  expect(() => typeCheck([{ name: "goal", patterns: [], lets: [], body: stream }])).toThrow("ill typed");
});

test("the two reference evaluators agree on goals, and on what they shrink to", async () => {
  const all = goals(200, { seed: 7 });
  const smaller = all.slice(0, 50).flatMap((goal) => smallerGoals(goal).filter((_, i) => i % 40 === 0));
  for (const batch of [all, smaller.filter((goal) => valueCountOf(goal) !== undefined).slice(0, 200)])
    expect((await expectedValues(moduleOf(batch), quietJob().signal)).size).toBeGreaterThan(batch.length);
});

test("only cyclic goals have streams", () => {
  expect([true, false].map((cyclic) => moduleOf(goals(30, { cyclic })).includes("Stream"))).toEqual([true, false]);
});

test.each([
  ["main = let x = A ? B in P x x", ["P A A", "P B B"]],
  ["c = A\nc = B\nmain = P c c", ["P A A", "P A B", "P B A", "P B B"]],
  ["k x _ = x\nmain = k A failed ? P A failed", ["A"]],
  ["f A = B\nf x = x\nmain = f A", ["B", "A"]],
  ["h (P x _) = x\nmain = let s = P A s in h s", ["A"]],
])("the direct evaluator gives %j the values %j", (text, values) => {
  expect(directValues(`data T = A | B | P T T\n${text}\n`, 1000)).toEqual(values);
});
