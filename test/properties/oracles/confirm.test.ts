import { afterEach, expect, test, vi } from "vitest";
import { confirm } from "../../../properties/oracles/confirm.js";
import { INPUT_LIMITS } from "../../../support/limits.js";

afterEach(() => vi.restoreAllMocks());

/** A diamond in which A, node 3 to Z3, stores `dom`. Only p dominates it, and G is garbage. */
const diamond = (dom) => ({
  root: "p",
  nodes: [
    { id: "p", label: "p", args: ["l", "r"] },
    { id: "l", label: "l", args: ["A"], dom: "p" },
    { id: "r", label: "r", args: ["A"], dom: "p" },
    { id: "A", label: "A", dom },
    { id: "G", label: "G" },
  ],
});
const TRUE_ACCUSATION = { after: diamond("l"), node: "A", path: ["p", "r", "A"] };

const answering = (answer) => ({ check: vi.fn(async () => answer) });
/** A solver that finds just these paths: `avoids_1_3` is one to node 3 around node 1. */
const finding = (...truths) => answering({ status: "sat", truths });
const disagreement = (name, node = "A") =>
  new Error(`the oracles disagree: ${name} finds nothing wrong with node "${node}"`);
const askedAbout = ({ check }) => [...new Set(check.mock.calls[0][0].match(/(?<=avoids_)[^_]+/g))].map(Number);

test("three checks confirm a wrong dominator, and Z3 is asked only about it and the root", async () => {
  const solver = finding("avoids_1_3");
  expect(await confirm(TRUE_ACCUSATION, solver)).toEqual(["witness", "paths", "z3"]);
  expect(askedAbout(solver)).toEqual([0, 1]);
});

test.each([
  [undefined, [0]],
  [null, [0]],
  ["A", [0, 3]],
  ["gone", [0, 4]],
])("the dominator %s on A is confirmed without a path", async (dom, candidates) => {
  const solver = finding("avoids_4_3");
  expect(await confirm({ after: diamond(dom), node: "A" }, solver)).toEqual(["witness", "paths", "z3"]);
  expect(askedAbout(solver)).toEqual(candidates);
});

test.each([
  ["is missing", undefined],
  ["is empty", []],
  ["passes the dominator", ["p", "l", "A"]],
  ["starts below the root", ["r", "A"]],
  ["stops short", ["p", "r"]],
  ["takes an edge that is not there", ["p", "A"]],
  ["goes on from a leaf", ["p", "r", "A", "A"]],
])("a witness path that %s is an internal error", async (_, path) => {
  await expect(confirm({ ...TRUE_ACCUSATION, path }, finding("avoids_1_3"))).rejects.toThrow(
    disagreement("walking the witness path"),
  );
});

test.each(["G", "nowhere"])("accusing %s, which is no live node, is an internal error", async (node) => {
  await expect(confirm({ after: diamond("l"), node }, finding())).rejects.toThrow(
    disagreement("walking the witness path", node),
  );
});

test("an oracle that finds the dominator right, or the node outside the root's reach, is an internal error", async () => {
  await expect(confirm(TRUE_ACCUSATION, finding())).rejects.toThrow(disagreement("z3"));
  await expect(confirm(TRUE_ACCUSATION, finding("avoids_1_3", "avoids_0_3"))).rejects.toThrow(disagreement("z3"));
  await expect(confirm({ after: diamond("p"), node: "p" }, finding())).rejects.toThrow(disagreement("paths", "p"));
});

test("an oracle that cannot answer is not named", async () => {
  expect(await confirm(TRUE_ACCUSATION, answering({ status: "unknown", reason: "" }))).toEqual(["witness", "paths"]);
  vi.spyOn(INPUT_LIMITS, "paths", "get").mockReturnValue(1);
  expect(await confirm(TRUE_ACCUSATION, finding("avoids_1_3"))).toEqual(["witness", "z3"]);
});
