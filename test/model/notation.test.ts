import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { caseArbitrary, graphArbitrary, parseGraph, parseRule, printGraph, printRule } from "../../index.js";
import { toFlatRule } from "../../model/formats/steps.js";
import { AWKWARD_LABELS } from "../helpers/cases.js";

/** With ids that follow the order of the nodes, which is canonical. */
function structureOf({ nodes }) {
  const ids = nodes.map((node) => node.id);
  return nodes.map(({ label, args = [] }) => ({ label, args: args.map((arg) => ids.indexOf(arg)) }));
}

describe("graphs", () => {
  test("the paper's expression shares its choice, whose dominator is /", () => {
    const { nodes } = parseGraph("weight x / (height x) ^ 2 > 25 where x = Alice ? parent Bob");
    const choice = nodes.find((node) => node.label === "?");
    expect(nodes).toHaveLength(11);
    expect(nodes.filter((node) => node.args?.includes(choice.id)).map((node) => node.label)).toEqual([
      "weight",
      "height",
    ]);
    expect(nodes[choice.dom].label).toBe("/");
  });

  test.each([
    "weight z / height z ^ 2 > 25 where z = Alice ? parent Bob",
    "z where z = 1 : z",
    "a - (b - c) - d",
    "(A ? B) ? C ? D",
    'f [1,2] (A,B) () "a\\n" (-1) ((+) x)',
    '#"two words" #"007"',
    '#"-->" (#"<--" a b) (c -+- d)',
  ])("%s prints as it is written", (text) => {
    expect(printGraph(parseGraph(text))).toBe(text);
  });

  test("printing then reading gives the same graph, whatever its labels", () => {
    const tricky = [
      ...AWKWARD_LABELS,
      ..."z y x where _ -- --> <-- +--+ a--b - -1 : [] () (,) 'a' '\\n' 1 + == $ . = | # {- 1.5 div".split(" "),
      "",
    ];
    const labels = fc.uniqueArray(fc.oneof(fc.constantFrom(...tricky), fc.string({ unit: "binary", maxLength: 3 })), {
      minLength: 30,
    });
    const roundTrip = fc.property(graphArbitrary({ cyclic: true }), labels, (graph, names) => {
      const old = [...new Set(graph.nodes.map((node) => node.label))];
      const nodes = graph.nodes.map((node) => ({
        ...node,
        label: node.label === "?" ? "?" : names[old.indexOf(node.label)],
      }));
      expect(structureOf(parseGraph(printGraph({ ...graph, nodes })))).toEqual(structureOf({ nodes }));
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 400 });
  });

  test("a very deep graph goes there and back", () => {
    const nodes = Array.from({ length: 20_000 }, (_, id) =>
      id < 19_999 ? { id, label: "S", args: [id + 1] } : { id, label: "Z" },
    );
    expect(parseGraph(printGraph({ root: 0, nodes })).nodes).toHaveLength(20_000);
  });

  test.each([
    ["f (g x", '1:7: expected ")", but the text ends'],
    ["x where x = x", '"x" is defined as itself'],
    ["a == b == c", "need parentheses"],
    ["f (f a b)", "wrong arity"],
    [`${"(".repeat(5000)}x`, "nested deeper than the limit"],
  ])("refuses bad text (%#)", (text, message) => {
    expect(() => parseGraph(text)).toThrow(message);
  });
});

describe("rules", () => {
  test.each(["f y (C x) = k y x", "id x = x", "f x = k y y where y = g x", "ones = x where x = 1 : x", 'f #"a" x = a'])(
    "%s prints as it is written",
    (text) => expect(printRule(parseRule(text))).toBe(text),
  );

  test.each([
    ["a constant that begins with a minus", 'f #"-" #"-+" (-1) = A'],
    ["a long string", 'f "abcdefghijklmnopqrstuvwxyz" x = x'],
    ["30 levels", `f ${"(S ".repeat(30)}x${")".repeat(30)} = x`],
  ])("a pattern with %s prints as it is written", (_, text) => {
    expect(printRule(parseRule(text))).toBe(text);
  });

  test("printing then reading gives the same rule", () => {
    const unfolded = (parts) =>
      printGraph({ root: 0, nodes: parts.map(({ label, args }, id) => ({ id, label, args })) });
    const roundTrip = fc.property(caseArbitrary({ only: "rewrite", cyclic: true }), ({ steps: [{ rule }] }) => {
      const [before, after] = [rule, parseRule(printRule(rule))].map(toFlatRule);
      expect([after.lhs, after.rhs].map(unfolded)).toEqual([before.lhs, before.rhs].map(unfolded));
    });
    fc.assert(roundTrip, { seed: 2, numRuns: 300 });
  });

  test("a variable may occur only once on the left", () => {
    expect(() => parseRule("f x x = x")).toThrow('not left-linear: the variable "x" occurs twice');
  });
});
