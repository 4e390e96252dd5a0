import { expect, test } from "vitest";
import { unreachedBounds } from "../../../commands/claims/reach.js";
import { noCounts } from "../../../reports/counts.js";
import { boundsSchema } from "../../../runner/search/plan.js";

const row = (reached, stopped, dimension = "a large region") => ({ dimension, bound: 9, reached, steps: 1, stopped });
const unreached = (options, { reach, limits, shard } = {}) =>
  unreachedBounds(
    { engine: { limits }, bounds: boundsSchema.parse({ nodes: 4, runs: 0, region: 9, ...options }), shard },
    { ...noCounts(), reach },
  );

test("a search without profiles falls short of nothing", () => {
  expect(unreached({ strict: true })).toEqual([]);
});

test.each([
  [8, undefined, "8 (not 9)"],
  [5, "slow", "5 (not 9: replies got slow); raise --reply-timeout"],
  [9, "slow", "9 (with runs left out: replies got slow); raise --reply-timeout"],
])("reaching %i of 9 (%s) is not enough for a given bound, or under --strict", (reached, stopped, text) => {
  const found = { reach: [row(reached, stopped)] };
  const problems = [`--region 9 was not reached: a large region ${text}`];
  expect(unreached({ given: "region" }, found)).toEqual(problems);
  expect(unreached({ strict: true }, found)).toEqual(problems);
  expect(unreached({}, found)).toEqual([]);
  expect(unreached({ strict: false }, found)).toEqual([]);
});

test("the engine's limits lower a default bound, under --strict too, but not a given one", () => {
  const found = { reach: [row(5, "limits")] };
  expect(unreached({ strict: true }, found)).toEqual([]);
  expect(unreached({ given: "region" }, found)).toEqual([
    "--region 9 was not reached: a large region 5 (not 9: the engine's limits)",
  ]);
});

test.each([
  ["reached its bound", row(9)],
  ["ended at a failure", row(5, "failure")],
])("a profile that %s is no problem", (_, reach) => {
  expect(unreached({ given: "region", strict: true }, { reach: [reach] })).toEqual([]);
});

test("a given bound holds each profile of its own dimension to it, and no other", () => {
  const reach = [row(1), row(9, undefined, "a large graph"), row(2, undefined, "a heap that grows to a size")];
  expect(unreached({ graphNodes: 9, given: "graphNodes" }, { reach })).toEqual([
    "--graph-nodes 9 was not reached: a heap that grows to a size 2 (not 9)",
  ]);
});

test("a given bound that no profile tried is not reached, unless another shard may have tried it", () => {
  const problems = ["--region 9 was not reached: it needs a kind of step that was not sent"];
  expect(unreached({ given: "region" })).toEqual(problems);
  expect(unreached({ given: "region" }, { reach: [row(9, undefined, "a large graph")] })).toEqual(problems);
  expect(unreached({ given: "region" }, { shard: { index: 1, count: 2 } })).toEqual([]);
});

test("a given size of small graphs past the engine's limits is not reached", () => {
  const why = "was not reached: the engine declares limits of 3 nodes and arity 1";
  expect(unreached({ given: "nodes,arity" }, { limits: { nodes: 3, arity: 1 } })).toEqual([
    `--nodes 4 ${why}`,
    `--arity 2 ${why}`,
  ]);
});

test.each([
  ["are the default", { strict: true }, { nodes: 3, arity: 1 }],
  ["are at the limits", { given: "nodes,arity" }, { nodes: 4, arity: 2 }],
  ["have no limits", { given: "nodes,arity" }, undefined],
  ["are not searched", { nodes: 0, given: "arity" }, { arity: 1 }],
])("sizes of small graphs that %s are no problem", (_, options, limits) => {
  expect(unreached(options, { limits })).toEqual([]);
});
