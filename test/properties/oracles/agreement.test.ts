import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { graphs } from "../../../generators/exhaustive/cases.js";
import { graphArbitrary } from "../../../generators/random/arbitraries.js";
import { RandomSource } from "../../../generators/random/source.js";
import { DominatorTree } from "../../../model/dominance.js";
import { toFlat } from "../../../model/formats/graphs.js";
import { parseGraph } from "../../../model/notation/read.js";
import { confirm } from "../../../properties/oracles/confirm.js";
import { fastDominance } from "../../../properties/oracles/fast.js";
import { pathDominance } from "../../../properties/oracles/paths.js";
import { z3Dominance } from "../../../properties/oracles/z3.js";
import { Solver } from "../../../properties/smt/solver.js";
import { TooLarge } from "../../../support/errors.js";
import { search } from "../../helpers/cases.js";

const solver = new Solver();
afterAll(() => solver.close());

const table = (graph, truth) =>
  graph
    .nodes()
    .map((d) =>
      graph
        .nodes()
        .filter((n) => truth.dominates(d, n))
        .join(),
    )
    .join("|");

test.each([
  { nodes: 6, cyclic: false },
  { nodes: 4, cyclic: true },
])("the oracles agree on every graph with %j, and z3 on a sample", async (bounds) => {
  const random = RandomSource.seeded(1);
  let sampled = 0;
  for (const graph of graphs({ ...bounds, arity: 2 })) {
    const byPaths = table(graph, pathDominance(graph));
    const others = [fastDominance(graph), new DominatorTree(graph)];
    if (random.chance(0.004)) others.push(await z3Dominance(solver, graph));
    sampled += others.length - 2;
    for (const truth of others) if (table(graph, truth) !== byPaths) expect(table(graph, truth)).toBe(byPaths);
  }
  expect(sampled).toBeGreaterThan(20);
});

test("the oracles agree on larger random graphs", () => {
  for (const data of fc.sample(graphArbitrary({ cyclic: true, maxArity: 2, maxNodes: 45 }), {
    seed: 2,
    numRuns: 200,
  })) {
    const graph = toFlat(data);
    const byPaths = table(graph, pathDominance(graph));
    expect(table(graph, fastDominance(graph))).toEqual(byPaths);
    expect(table(graph, new DominatorTree(graph))).toEqual(byPaths);
  }
});

test.each(["paths", "z3"])(
  "a search under the %s oracle counts the same failures as under the fast one",
  async (oracle) => {
    const options = { nodes: 3, rhs: 1, runs: 0, start: "immediate" };
    const [slow, fast] = await Promise.all(
      [oracle, "fast"].map((name) => search({ builtin: "paper" }, { ...options, oracle: name })),
    );
    expect(Object.keys(fast.failures)).toHaveLength(2);
    expect({ ...slow, options: {} }).toEqual({ ...fast, options: {} });
  },
);

test("a ladder of 60 diamonds is too large for paths, and its witness is still walked", async () => {
  const rungs = Array.from({ length: 60 }, (_, i) => `x${i} = p (l x${i + 1}) (r x${i + 1})`);
  const after = parseGraph(`x0 where ${rungs.join("; ")}; x60 = A`);
  expect(() => pathDominance(toFlat(after))).toThrow(TooLarge);
  after.nodes[3].dom = 1;
  expect(await confirm({ after, node: 3, path: [0, 2, 3] }, solver)).toEqual(["witness"]);
});

test.each([{ path: [0, 1, 2] }, { path: [0, 2] }, {}])(
  "a false accusation is an internal error: %j",
  async (evidence) => {
    await expect(confirm({ after: parseGraph("p (q A)"), node: 2, ...evidence }, solver)).rejects.toThrow(
      "the oracles disagree",
    );
  },
);
