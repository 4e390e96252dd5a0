import fc from "fast-check";
import { expect, test } from "vitest";
import { shortRuns } from "../../generators/random/short-runs.js";
import { startsAs } from "../../generators/starts.js";
import {
  caseArbitrary,
  check,
  checkStep,
  drawStep,
  graphArbitrary,
  printGraph,
  scenarioArbitrary,
  validateGraph,
} from "../../index.js";
import { toFlat } from "../../model/formats/graphs.js";
import { casesIn } from "../../runner/files/saved-cases.js";
import { runCase } from "../../runner/run/case-run.js";
import { foundBy } from "../../runner/run/finding.js";
import { withEngine } from "../../runner/run/with-engine.js";
import { profileBounds } from "../../runner/search/plan.js";
import { engineSubject } from "../../runner/triage/engine-subject.js";
import { triage } from "../../runner/triage/triage.js";
import { compareLists } from "../../support/order.js";
import { switchable } from "../engines/switchable.js";
import { quietJob } from "../helpers/jobs.js";

test("one seed gives one value", () => {
  const [a, b, other] = [1, 1, 2].map((seed) => fc.sample(scenarioArbitrary(), { seed, numRuns: 5 }));
  expect(a).toEqual(b);
  expect(a).not.toEqual(other);
});

test.each(["correct", "nested", "immediate"].flatMap((start) => [false, true].map((cyclic) => ({ start, cyclic }))))(
  "cases are valid and within their bounds with %j",
  (options) => {
    const cases = fc.sample(caseArbitrary(options), { seed: 3, numRuns: 300 });
    for (const each of cases) {
      expect(casesIn(each)).toHaveLength(1);
      expect(startsAs(toFlat(each.graph), options.start)).toBe(true);
    }
    expect(Math.max(...cases.map(({ graph }) => graph.nodes.length))).toBe(40);
    expect(Math.max(...cases.flatMap(({ graph }) => graph.nodes.map((node) => node.args?.length ?? 0)))).toBe(4);
    expect(cases.some(({ graph }) => toFlat(graph).cyclicNodes().size > 0)).toBe(options.cyclic);
  },
);

test("a shrink is valid, and no larger", () => {
  const sizeOf = ({ graph }) => [graph.nodes.length, graph.nodes.flatMap((node) => node.args ?? []).length];
  const arbitrary = caseArbitrary({ maxNodes: 10 });
  let shrinks = 0;
  for (const value of fc.sample(arbitrary, { seed: 4, numRuns: 40 })) {
    for (const smaller of arbitrary.shrink(value, undefined)) {
      casesIn(smaller.value);
      expect(compareLists(sizeOf(value), sizeOf(smaller.value))).toBeGreaterThanOrEqual(0);
      shrinks++;
    }
  }
  expect(shrinks).toBeGreaterThan(500);
});

test("fast-check shrinks a failing graph with the edits made for graphs", () => {
  const hasNoChoice = fc.property(graphArbitrary(), (graph) => {
    validateGraph(graph);
    return graph.nodes.every((node) => node.label !== "?");
  });
  expect(printGraph(fc.check(hasNoChoice, { seed: 5 }).counterexample[0])).toMatch(/^z \? z where z = \S+$/);
});

test("a user can drive an engine through scenarios with drawStep and checkStep", async () => {
  const survives = (name) =>
    fc.asyncProperty(scenarioArbitrary({ maxNodes: 12 }), async ({ graph, seeds }) => {
      const engine = switchable(name);
      let state = engine.load(graph);
      for (const seed of seeds) {
        const step = drawStep(state, seed);
        if (!step) break;
        const after = engine[step.op](step.at, step.rule);
        if ((await checkStep(state, step, after)).length > 0) return false;
        state = after;
      }
      return true;
    });
  expect((await fc.check(survives("correct"), { seed: 6, numRuns: 50 })).failed).toBe(false);
  expect((await fc.check(survives("swapped-alternatives"), { seed: 6, endOnFailure: true })).failed).toBe(true);
});

test("the random search reaches every situation", async () => {
  const { situations } = await check("repaired", { nodes: 0, runs: 200, ...profileBounds(0) });
  expect(Object.keys(situations).filter((name) => situations[name] === 0)).toEqual([]);
});

test("nine random failures of paper in ten shrink to one step and at most 5 nodes, and keep their kind", async () => {
  const [engine, { signal }] = [{ builtin: "paper" }, quietJob()];
  const findings = await withEngine(engine, { signal }, async (harness) => {
    const found = [];
    for (let unit = 0; found.length < 100; unit++) {
      const ops = unit % 2 ? ["rewrite"] : ["rewrite", "bubble"];
      const scope = { ops, start: "correct", cyclic: false, features: [], limits: {} };
      const [{ graph, choose }] = fc.sample(shortRuns(scope), { seed: unit, numRuns: 1 });
      const run = await runCase(harness, graph, choose);
      found.push(...run.findings(foundBy("random")));
    }
    return found;
  });
  const solver = { check: async () => ({ status: "unknown", reason: "not asked" }) };
  const counterexamples = [];
  for (const finding of findings)
    counterexamples.push(...(await triage([finding], engineSubject({ engine }), { signal, solver })).counterexamples);
  expect(counterexamples.map(({ kind }) => kind)).toEqual(findings.map(({ kind }) => kind));
  const small = counterexamples.filter(({ steps, graph }) => steps.length === 1 && graph.nodes.length <= 5);
  expect(small.length / findings.length).toBeGreaterThanOrEqual(0.9);
});
