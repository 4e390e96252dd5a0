import { describe, expect, test } from "vitest";
import { directValues } from "../../curry/reference/direct.js";
import { expressionsIn, goalOf } from "../../generators/programs/goal.js";
import { dialectsOf, isWithin, PARTS } from "../../generators/programs/language.js";
import { moduleOf } from "../../generators/programs/module.js";
import { partsOf } from "../../generators/programs/parts-used.js";
import { complexityOf, smallerGoals } from "../../generators/programs/smaller-goals.js";
import { goalIndexOf, goalIndicesOf } from "../../generators/programs/tags.js";
import {
  choice,
  headsIn,
  isCall,
  localsOf,
  recursiveBindings,
  subterms,
  term,
  withLets,
} from "../../generators/programs/term.js";
import { isValid } from "../../generators/programs/validity.js";
import { expectedValues, goalNumbered, valueCountOf } from "../../runner/run/goal-values.js";
import { compareLists } from "../../support/order.js";
import { memoisedValues } from "../engines/memoised.js";
import { quietJob } from "../helpers/jobs.js";

const goals = (count, language, seed = 1) => Array.from({ length: count }, (_, i) => goalNumbered(i, seed, language));
const DIALECTS = [...new Set(dialectsOf(PARTS))].map((language) => [language]);

describe.each(DIALECTS)("goals with the parts %j", (language) => {
  test("use no other part, and each uses one of them", () => {
    const drawn = goals(40, language);
    expect(partsOf(...drawn)).toEqual(language);
    for (const goal of drawn) expect(partsOf(goal).length).toBeGreaterThanOrEqual(Math.min(1, language.length));
  });

  test("shrink to simpler ones that use no more of the language, and both evaluators agree on all of them", async () => {
    const drawn = goals(100, language, 7);
    const smaller = drawn.slice(0, 4).flatMap((goal) =>
      smallerGoals(goal).filter((each, i) => {
        expect(compareLists(complexityOf(each), complexityOf(goal))).toBeLessThan(0);
        expect(isWithin(partsOf(each), partsOf(goal))).toBe(true);
        return i % 10 === 0 && valueCountOf(each) !== undefined;
      }),
    );
    for (const batch of [drawn, smaller])
      expect((await expectedValues(moduleOf(batch), quietJob().signal)).size).toBeGreaterThan(batch.length / 2);
  });
});

test("a goal with no part is written with data, rules, plain lets, ? and failed alone", () => {
  const words = new Set(moduleOf(goals(200, [])).match(/[^\s()]+/g));
  const others = [...words].filter((word) => !/^([ABCSPQT]|[GH]\d+|[a-z]\d*|([a-z])\2+\d+|goal\d+)$/.test(word));
  expect(others.sort()).toEqual(["=", "?", "Goal", "Goals", "Ready", "_", "data", "failed", "in", "let", "main", "|"]);
});

test.each([1, 2, 3, 4, 5])(
  "from seed %i, 1 goal in 100 shows a task that takes its oldest ancestor's result",
  (seed) => {
    const modules = Array.from({ length: 10 }, (_, batch) =>
      moduleOf(Array.from({ length: 100 }, (_, i) => goalNumbered(100 * batch + i, seed, []))),
    );
    const wrongGoals = (module, isOldestFirst) => {
      const [values, expected] = [memoisedValues(module, isOldestFirst), directValues(module, 1e7)].map(
        (all) => new Set(all),
      );
      return goalIndicesOf([...values, ...expected].filter((value) => values.has(value) !== expected.has(value)));
    };
    expect(wrongGoals(modules[0], false)).toEqual([]);
    expect(modules.flatMap((module) => wrongGoals(module, true)).length).toBeGreaterThanOrEqual(10);
  },
);

describe("the default run of all parts holds goals shaped like", () => {
  const dialects = dialectsOf(PARTS);
  const run = Array.from({ length: 1000 }, (_, i) => goalNumbered(i, 1, dialects[i % dialects.length]));
  const bindingsIn = (goal) => expressionsIn(goal).flatMap((each) => localsOf(each).bindings);
  const boundTo = (goal, head) =>
    bindingsIn(goal).flatMap(({ pattern, value }) => (value.head === head ? pattern.head : []));
  const cyclesIn = (goal) => expressionsIn(goal).flatMap(recursiveBindings);

  test.each([
    ["cyclic_let", (goal) => cyclesIn(goal).some(({ pattern, value }) => value.args[1].head === pattern.head)],
    [
      "cyclic_choice",
      (goal) =>
        cyclesIn(goal).some(({ pattern, value }) =>
          subterms(value).some(({ head, args }) => head === "?" && args[0].head === pattern.head),
        ),
    ],
    [
      "bound_later",
      (goal) =>
        expressionsIn(goal).some(({ head, args: [first, ...later] }) =>
          boundTo(goal, "free").some(
            (x) =>
              /^[PQ]$/.test(head) &&
              first?.head === "S" &&
              first.args[0]?.head === x &&
              later.some((each) => isCall(each) && headsIn(each).has(x)),
          ),
        ),
    ],
    [
      "seq_choice",
      (goal) =>
        expressionsIn(goal).some(
          ({ head, args }) =>
            head === "seq" && args[0].head === args[1].head && boundTo(goal, "?").includes(args[0].head),
        ),
    ],
    [
      "annotated_let",
      (goal) =>
        goal.some(
          ({ patterns, body }) =>
            patterns.length === 0 && body.head === "::" && localsOf(body.args[0]).bindings[0]?.value.head === "?",
        ),
    ],
  ])("%s", (_, hasShape) => {
    expect(run.filter(hasShape).length).toBeGreaterThanOrEqual(5);
  });
});

describe("a goal is not valid if", () => {
  const [A, x, y, s] = [term("A"), term("#0"), term("#1"), term("#2")];
  const FREE = term("free");
  const letIn = (pattern, value, body) => withLets([{ pattern, value }], body);
  const rule = (name, patterns, body) => ({ name, patterns, body });
  const first = rule("k", [x, y], x);
  const count = [rule("n", [A], A), rule("n", [term("S", x)], term("n", x))];
  const identity = { head: "\\", patterns: [x], args: [x] };

  // Each row has the goal with the fault, and then one like it without.
  test.each([
    ["a variable is not bound", [], term("S", x), letIn(x, A, term("S", x))],
    ["data meets a stream", [], letIn(s, term("N", A, s), s), letIn(s, term("N", A, s), term("seq", s, A))],
    ["its value is a function", [first], term("k", A), term("k", A, A)],
    ["a function is applied to itself", [], letIn(y, identity, term("#1", y, A)), letIn(y, identity, term("#1", A))],
    [
      "a free variable may have any type",
      [first],
      letIn(x, FREE, term("k", A, x)),
      letIn(x, FREE, term("k", A, term("S", x))),
    ],
    [
      "only a let that is not generalised gives a free variable its type",
      [first],
      letIn(s, FREE, letIn(y, identity, term("k", term("#1", A), term("#1", s)))),
      letIn(s, FREE, letIn(y, identity, term("k", term("#1", A), term("S", s)))),
    ],
    [
      "it asks for the normal form of a stream",
      [first],
      letIn(s, term("N", A, s), term("$!!", term("k", A), s)),
      letIn(s, term("N", A, s), term("$!", term("k", A), s)),
    ],
    ["finite data is cyclic", [], letIn(x, choice(A, term("S", x)), x), letIn(x, choice(A, term("S", A)), x)],
    ["it recurses on a free variable", count, letIn(x, FREE, term("n", x)), letIn(x, A, term("n", x))],
  ])("%s", (_, rules, wrong, right) => {
    expect(isValid([...rules, ...goalOf(wrong)])).toBe(false);
    expect(isValid([...rules, ...goalOf(right)])).toBe(true);
  });
});

test("no type of a large module has more than 12 constructors, and each value names its goal", () => {
  const module = moduleOf(Array.from({ length: 100 }, () => goalOf(term("A"))));
  for (const line of module.match(/^data .*/gm)) expect(line.split("|").length).toBeLessThanOrEqual(12);
  expect(directValues(module, 1e4).map(goalIndexOf)).toEqual([undefined, ...Array(100).keys()]);
  expect(goalIndexOf("G100 (P A B)")).toBe(99);
});

describe("the direct evaluator", () => {
  const valuesOf = (text) => directValues(`data T = A | B | S T | P T T\n${text}\n`, 1000);

  test.each([
    ["main = let x = A ? B in P x x", ["P A A", "P B B"]],
    ["c = A\nc = B\nmain = P c c", ["P A A", "P A B", "P B A", "P B B"]],
    ["k x _ = x\nmain = k A failed ? P A failed", ["A"]],
    ["f A = B\nf x = x\nmain = f A", ["B", "A"]],
    ["h (P x _) = x\nmain = let s = P A s in h s", ["A"]],
    ["f B = A\nmain = P (seq (x =:= y) x) (f y) where x, y free", ["P B A"]],
    ["k _ = A\nmain = (k $! S failed) ? S (k $!! S failed) ? seq failed B", ["A"]],
    ["main = let g = P (A ? B) in P (g A) (g B)", ["P (P A A) (P A B)", "P (P B A) (P B B)"]],
    ["main = let g = \\_ -> A ? B in P (g A) (g A)", ["P A A", "P A B", "P B A", "P B B"]],
    ["main = case A ? B of { A | False -> A; B -> B; x -> S x }", ["S A", "B"]],
  ])("gives %j the values %j", (text, values) => {
    expect(valuesOf(text)).toEqual(values);
  });

  test.each([
    ["main = S x where x free", "free variable"],
    ["f A = A\nmain = P (f x) (case x of A -> B) where x free", "free variable"],
    ["main = seq (x =:= S x) A where x free", "more than 1,000 steps"],
    ["main = P A", "function"],
    ["main = if True then A else B", "line 2"],
  ])("refuses %j", (text, reason) => {
    expect(() => valuesOf(text)).toThrow(reason);
  });
});
