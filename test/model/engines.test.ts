import { describe, expect, test } from "vitest";
import { DEFAULT_GRAPH_OPTIONS, randomGraph } from "../../generators/random/graphs.js";
import { RandomSource } from "../../generators/random/source.js";
import { randomStep } from "../../generators/random/steps.js";
import { startsAs } from "../../generators/starts.js";
import { check } from "../../index.js";
import { definition4 } from "../../model/engines/definition4.js";
import { HeapEngine } from "../../model/engines/engine.js";
import { Paper } from "../../model/engines/paper.js";
import { Repaired } from "../../model/engines/repaired.js";
import { applyStep } from "../../model/step.js";
import { bubbleAt, everyCase, flat, LEAST_SIZES, search, sizesOf, UNDONE } from "../helpers/cases.js";

describe("paper", () => {
  test("the search finds the four faults at their least sizes, each confirmed three ways", async () => {
    const report = await check("paper", { runs: 0, features: false });
    expect(sizesOf(report)).toEqual(LEAST_SIZES);
    for (const { confirmedBy } of report.counterexamples) expect(confirmedBy).toEqual(["witness", "paths", "z3"]);
    expect(report.exhaustive.map((row) => row.steps)).toEqual([3, 60, 1486, 46_144, 1_763_348]);
  });

  test('under the reading "unshared" a surviving pattern node needs 4 nodes', async () => {
    const engine = { builtin: "paper", reading: { erased: "unshared", alternative: "replaced" } };
    const sizes = sizesOf(await search(engine, { only: "rewrite", nodes: 4, runs: 0, start: "immediate" }));
    expect(sizes).toMatchObject({ "pattern-node-survives": 4, "collapse-onto-shared": 4 });
  });

  test.each([
    ["correct", { "loose-dominator-on-path": 5 }],
    ["nested", {}],
  ])('under the reading "adjusted", from %s starts', async (start, sizes) => {
    const engine = { builtin: "paper", reading: { erased: "unreachable", alternative: "adjusted" } };
    expect(sizesOf(await search(engine, { only: "bubble", runs: 0, start, workers: 1 }))).toEqual(sizes);
  });

  test("it computes Definition 4, except that the left alternative may get r", () => {
    const engine = new HeapEngine(new Paper());
    let differences = 0;
    for (const { graph, step } of everyCase({ nodes: 5, ops: ["bubble"] })) {
      const outcome = applyStep(graph, step);
      const { doms } = engine.load(graph).step(step).state();
      const left = outcome.survivorOf(graph.arg(outcome.site, 0));
      const defined = definition4(outcome);
      if (doms[left] !== defined[left]) differences++;
      expect(doms).toEqual(doms[left] === outcome.replacement ? defined.with(left, outcome.replacement) : defined);
    }
    expect(differences).toBeGreaterThan(0);
  });
});

describe("repaired", () => {
  test.each([
    { nodes: 3, runs: 60, features: true },
    { nodes: 5, runs: 0, rhs: 1 },
    { nodes: 6, runs: 0, only: "bubble" },
    { nodes: 4, runs: 60, cyclic: true, rhs: 1 },
    { nodes: 3, runs: 0, arity: 3 },
  ])("holds with %j", async (options) => {
    const report = await check("repaired", { features: false, ...options });
    expect(report).toMatchObject({ verdict: "holds" });
    expect(report.checked.bubble).toBeGreaterThan(0);
  });

  test("holds for steps at nodes on a cycle too", async () => {
    const report = await check("repaired", { nodes: 3, runs: 0, rhs: 1, cyclic: true });
    expect(report).toMatchObject({ verdict: "holds" });
    expect(report.situations["step at a node on a cycle"]).toBeGreaterThan(10_000);
  });

  test.each([
    ["nested", "rewrite", 4],
    ["nested", "bubble", 5],
    ["immediate", "bubble", 6],
  ])("keeps a %s attribute through each %s step", (start, op, nodes) => {
    const engine = new HeapEngine(new Repaired());
    const kept = new Set();
    for (const { graph, step } of everyCase({ nodes, ops: [op], start }))
      kept.add(startsAs(engine.load(graph).step(step).state(), start));
    expect([...kept]).toEqual([true]);
  });

  test.each(UNDONE)("undoing repair $repair brings back $kind", async ({ algorithm, op, kind }) => {
    const report = await search({ algorithm, name: "undone" }, { only: op, nodes: LEAST_SIZES[kind], rhs: 1, runs: 0 });
    expect(sizesOf(report)[kind]).toBe(LEAST_SIZES[kind]);
  });

  test("a region 50,000 nodes deep does not overflow the stack", () => {
    const graph = flat("S (A ? B)");
    for (let i = 0; i < 50_000; i++) {
      const top = graph.add("S", 1);
      graph.setArg(top, 0, graph.root);
      graph.doms[graph.root] = top;
      graph.root = top;
    }
    graph.doms[1] = graph.root;
    const after = new HeapEngine(new Repaired())
      .load(graph)
      .step(bubbleAt(Array(50_001).fill(0)))
      .state();
    expect(after.size).toBe(2 * 50_001 + 3);
  });
});

test("the heap's inverse lists stay exact through long runs, with cyclic garbage too", () => {
  const listOf = (first, next) => (first < 0 ? [] : [first, ...listOf(next(first), next)]);
  const options = { ...DEFAULT_GRAPH_OPTIONS, cyclic: true, ops: ["rewrite", "bubble"] };
  const random = RandomSource.seeded(1);
  let steps = 0;
  for (let run = 0; run < 150; run++) {
    const engine = new HeapEngine(new Repaired()).load(randomGraph(random, options));
    const { heap } = engine;
    const argsOf = (n) => Array.from({ length: heap.arity(n) }, (_, i) => heap.arg(n, i));
    for (
      let i = 0, step = randomStep(random, engine.state(), options);
      step && i < 10;
      step = randomStep(random, engine.state(), options), i++
    ) {
      engine.step(step);
      steps++;
      const live = new Set([heap.root]);
      for (const n of live) for (const arg of argsOf(n)) live.add(arg);
      const nodes = [...live];
      const stored = nodes.map((n) => [
        listOf(heap.firstEdgeInto(n), (edge) => heap.nextEdgeInto(edge))
          .map((edge) => heap.sourceOf(edge))
          .sort(),
        listOf(heap.firstDominatedBy(n), (z) => heap.nextDominated(z)).sort(),
      ]);
      const actual = nodes.map((n) => [
        nodes
          .flatMap((parent) =>
            argsOf(parent)
              .filter((arg) => arg === n)
              .map(() => parent),
          )
          .sort(),
        nodes.filter((z) => heap.dominatorOf(z) === n).sort(),
      ]);
      expect(JSON.stringify(stored)).toBe(JSON.stringify(actual));
    }
  }
  expect(steps).toBeGreaterThan(500);
});
