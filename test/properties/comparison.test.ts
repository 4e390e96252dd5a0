import { expect, test } from "vitest";
import { toFlat } from "../../model/formats/graphs.js";
import { FlatGraph, NONE } from "../../model/graph.js";
import { parseGraph } from "../../model/notation/read.js";
import { Comparison } from "../../properties/comparison.js";
import { fastDominance } from "../../properties/oracles/fast.js";

const flat = (text) => toFlat(parseGraph(text));

/** `p (q A) B`, numbered backwards, with garbage as node 0. */
const backwards = (doms) =>
  Object.assign(FlatGraph.of(["G", "A", "B", "q", "p"], [[], [], [], [1], [3, 2]]), { root: 4, doms });

function comparedWith(answer, comparison = new Comparison()) {
  expect(comparison.difference(flat("p (q A) B"), answer)).toBeUndefined();
  return comparison;
}

test.each(["A", "p A A", "p x x B where x = A", "x where x = p y (q x y); y = A"])("%s equals itself", (text) => {
  expect(new Comparison().difference(flat(text), flat(text))).toBeUndefined();
});

test("numbering and garbage make no difference", () => {
  expect(comparedWith(backwards([])).image).toEqual([4, 3, 2, 1]);
});

test.each([
  ["A", "B", '"B" with 0 arguments stands where "A" with 0 arguments should'],
  ["p A (q B)", "p A (q C)", '"C" with 0 arguments stands where "B" with 0 arguments should'],
  ["p A", "p A B", '"p" with 2 arguments stands where "p" with 1 argument should'],
  ["p A B", "p A", '"p" with 1 argument stands where "p" with 2 arguments should'],
  ["p x x where x = A", "p A B", 'argument 2 of "p" is "B", and should be "A"'],
  ["p A B", "p x x where x = A", 'argument 2 of "p" is "A", and should be "B"'],
  ["p x x where x = A", "p A A", 'argument 2 of "p" is not the "A" that it should share with another node'],
  ["p A A", "p x x where x = A", 'argument 2 of "p" is a shared "A", and should be one of its own'],
  ["s (s A)", "x where x = s x", 'argument 1 of "s" is a shared "s", and should be one of its own'],
])("%s is not %s", (expected, answer, message) => {
  expect(new Comparison().difference(flat(expected), flat(answer))).toBe(message);
});

test("an earlier answer has no bearing on the next", () => {
  const comparison = comparedWith(backwards([]));
  comparedWith(flat("p (q A) B"), comparison);
  comparedWith(flat("p (q A) B"), comparison);
  expect(comparison.difference(flat("s (s A)"), Object.assign(flat("s (s (s A))"), { root: 1 }))).toBeUndefined();
  const loop = Object.assign(FlatGraph.of(["A", "A", "s"], [[], [], [2]]), { root: 2 });
  expect(comparison.difference(flat("s (s A)"), loop)).toContain("is a shared");
});

test.each([
  ["a label", "p (q A) B", "p (q C) B"],
  ["an arity", "p (q A) B", "p (q A A) B"],
  ["an edge", "p (q x) x y where x = A; y = B", "p (q y) x y where x = A; y = B"],
])("an answer that lines up like the last one but for %s is different", (_, right, wrong) => {
  const comparison = new Comparison();
  expect(comparison.difference(flat(right), flat(right))).toBeUndefined();
  expect(comparison.difference(flat(right), flat(wrong))).toBeDefined();
});

test("an answer that is the last one under another root is different", () => {
  const answer = Object.assign(backwards([]), { root: 3 });
  expect(comparedWith(backwards([])).difference(flat("p (q A) B"), answer)).toContain("stands where");
});

test("a renaming that was given up half way is not tried again", () => {
  const comparison = new Comparison();
  const expected = flat("p A A");
  const shared = FlatGraph.of(["p", "G", "A"], [[2, 2], [], []]);
  expect(comparison.difference(expected, expected)).toBeUndefined();
  expect(comparison.difference(expected, shared)).toContain("is a shared");
  expect(comparison.difference(expected, shared)).toContain("is a shared");
});

test("a stored dominator is given in the expected numbering, unless it is missing or dead", () => {
  const answer = backwards([NONE, 3, 0, NONE, NONE]);
  const comparison = comparedWith(answer);
  expect([1, 2, 3].map((n) => comparison.storedOn(n, answer))).toEqual([NONE, NONE, 1]);
});

test("a node that was alive only in an earlier answer is dead", () => {
  const comparison = comparedWith(flat("p (q A) B"));
  const answer = Object.assign(FlatGraph.of(["s", "A", "B"], [[1], [], []]), { doms: [NONE, 2, NONE] });
  expect(comparison.difference(flat("s A"), answer)).toBeUndefined();
  expect(comparison.storedOn(1, answer)).toBe(NONE);
});

test("wrong dominators are found one after another, and a loose one is not wrong", () => {
  const truth = fastDominance(flat("p (q A) B"));
  const search = (answer) => [1, 2, 3, 4].map((from) => comparedWith(answer).nextWrong(from, answer, truth));
  expect(search(backwards([NONE, 4, 4, 4, NONE]))).toEqual([NONE, NONE, NONE, NONE]);
  expect(search(backwards([NONE, 2, 4, 3, NONE]))).toEqual([1, 3, 3, NONE]);
});

test("a missing dominator is wrong whatever the oracle says", () => {
  const answer = backwards([NONE, 3, NONE, 4, NONE]);
  expect(comparedWith(answer).nextWrong(1, answer, { dominates: () => true })).toBe(2);
});

test("an answer like the last is compared edge by edge, and the difference has a place", () => {
  const expected = flat("p (q A B) C");
  const comparison = new Comparison();
  const swapped = FlatGraph.of(expected.labels, [[1, 2], [4, 3], [], [], []]);
  const shared = FlatGraph.of(expected.labels, [[1, 2], [3, 3], [], [], []]);
  for (const [answer, place] of [
    [swapped, { node: 3 }],
    [shared, { node: 1, index: 1 }],
  ]) {
    expect(comparison.difference(expected, expected)).toBeUndefined();
    expect(typeof comparison.difference(expected, answer)).toBe("string");
    expect(comparison.differsAt).toEqual(place);
  }
});

test("an answer that lines up as the last did needs no new renaming", () => {
  const expected = flat("p (q A B) C");
  const comparison = new Comparison();
  comparison.difference(expected, expected);
  const { label, arity, arg } = expected;
  const unsized = {
    root: 0,
    label: label.bind(expected),
    arity: arity.bind(expected),
    arg: (n, i) => (i >= 0 && i < expected.arity(n) ? arg.call(expected, n, i) : Number.NaN),
    get size() {
      throw new Error("only the search for a renaming reads this");
    },
  };
  expect(comparison.difference(expected, unsized)).toBeUndefined();
});
