import { expect, test } from "vitest";
import { applyStep } from "../../model/step.js";
import { sameValues } from "../../properties/values.js";
import { everyCase, flat } from "../helpers/cases.js";

test("a shared choice is decided once", () => {
  expect(sameValues(flat("Pair (h c) c where c = A ? B"), flat("Pair (h A) A ? Pair (h B) B"))).toBe(true);
  expect(sameValues(flat("Pair (h c) c where c = A ? B"), flat("Pair (h A ? h B) (A ? B)"))).toBe(false);
  expect(sameValues(flat("x where x = S x"), flat("x where x = S (S x)"))).toBe(true);
});

test("Definition 3 keeps the values of cyclic graphs", () => {
  const verdicts = new Set();
  for (const { graph, step } of everyCase({ nodes: 4, cyclic: true, ops: ["bubble"] }))
    verdicts.add(sameValues(graph, applyStep(graph, step).graph));
  expect([...verdicts]).toEqual([true]);
});

test("a loop of choices is a result of its own, whatever its length", () => {
  expect(sameValues(flat("x where x = A ? x"), flat("x where x = A ? (A ? x)"))).toBe(true);
  expect(sameValues(flat("x where x = A ? x"), flat("A"))).toBe(false);
});
