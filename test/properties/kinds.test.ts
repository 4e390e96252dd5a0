import { expect, test } from "vitest";
import { checkStep, parseGraph, parseRule } from "../../index.js";

/** The faults of an engine that gives `after`, with the immediate dominators, except that A stores `stored`. */
function faultsOf(before, step, after, stored) {
  const answer = parseGraph(after);
  const idOf = (label) => answer.nodes.find((node) => node.label === label)?.id ?? "dead";
  answer.nodes.find(({ label }) => label === "A").dom = idOf(stored);
  return checkStep(parseGraph(before), step, answer);
}

const rewrite = (at, rule) => ({ op: "rewrite", at, rule: parseRule(rule) });

test.each([
  ["a live, new node", "h"],
  ["a dead node", "f"],
])("a node under the redex that stores %s is titled by where it stood", async (_, stored) => {
  const faults = await faultsOf("f A", rewrite([], "f x = k x (h B)"), "k A (h B)", stored);
  expect(faults).toMatchObject([{ kind: "erased-dominator", title: "a node dominated from the pattern" }]);
});

test("so is a node far from the step, which an engine is free to change", async () => {
  expect(await faultsOf("p A (f B)", rewrite([1], "f x = h x"), "p A (h B)", "h")).toMatchObject([
    { kind: "rewrite-bystander", title: "a node dominated from outside the pattern" },
  ]);
  expect(await faultsOf("p A (q (B ? C))", { op: "bubble", at: [1, 0] }, "p A (q B ? q C)", "?")).toMatchObject([
    { kind: "bubble-bystander", title: "a node dominated from off the path" },
  ]);
});
