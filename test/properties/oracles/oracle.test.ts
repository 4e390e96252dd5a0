import { expect, test, vi } from "vitest";
import { FlatGraph } from "../../../model/graph.js";
import { fastDominance } from "../../../properties/oracles/fast.js";
import { ORACLES, oracleNamed, remembering } from "../../../properties/oracles/oracle.js";
import { pathDominance } from "../../../properties/oracles/paths.js";
import { chain, shape } from "../../helpers/shapes.js";

test("each name gives its own oracle, and z3 is asked once about a shape", async () => {
  const solver = { check: vi.fn(async () => ({ status: "sat", truths: [] })) };
  const { fast, paths, z3 } = Object.fromEntries(ORACLES.map((name) => [name, oracleNamed(name, solver)]));
  expect(fast).toEqual(fastDominance);
  expect(paths).toEqual(pathDominance);
  const truth = await z3(chain(2));
  expect(truth.dominates(0, 1)).toBe(true);
  expect(await z3(FlatGraph.of(["S", "Z"], [[1], []]))).toBe(truth);
  expect(solver.check).toHaveBeenCalledOnce();
});

test("an answer is not reused for another root, or for the same targets on other nodes", async () => {
  const oracle = vi.fn(fastDominance);
  const ask = remembering(oracle);
  for (const graph of [shape([[1], [0]]), shape([[1], [0]], 1), shape([[1, 2], [1], []]), shape([[1], [2, 1], []])])
    await ask(graph);
  expect(oracle).toHaveBeenCalledTimes(4);
});

test("a full memory starts afresh", async () => {
  const oracle = vi.fn(fastDominance);
  const ask = remembering(oracle, 2);
  for (const size of [1, 2, 1, 2, 3, 3, 1]) await ask(chain(size));
  expect(oracle.mock.calls.map(([graph]) => graph.size)).toEqual([1, 2, 3, 1]);
});
