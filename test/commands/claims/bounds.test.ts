import { expect, test } from "vitest";
import { describeBounds, describeSearch } from "../../../commands/claims/bounds.js";
import { noCounts } from "../../../reports/counts.js";
import { boundsSchema } from "../../../runner/search/plan.js";

/** The words for a search that checked 1,200 rewrites and one bubbling step. */
const described = (op, { options, limits, shard, short = [], ...counts } = {}) =>
  describeBounds(
    op,
    { engine: { limits }, bounds: boundsSchema.parse({ nodes: 0, runs: 0, seed: 7, ...options }), shard },
    { ...noCounts(), checked: { rewrite: 1200, bubble: 1 }, ...counts },
    short,
  );
const profile = (steps) => ({ dimension: "a large graph", bound: 9, reached: 9, steps });

test("a source that gave no case is not named, even if it was asked for", () => {
  expect(described("rewrite", { options: { runs: 50 } })).toBe("1,200 steps: correct starts");
  expect(described("bubble", { options: { start: "immediate" } })).toBe("1 step: immediate starts");
});

test("a finished search covers every small graph, and for rewrites every small rule", () => {
  expect(described("rewrite", { options: { nodes: 4 } })).toBe(
    "1,200 steps: every acyclic graph of up to 4 nodes and arity 2, patterns of up to 3 symbols, right sides of up to 2; correct starts",
  );
  expect(described("bubble", { options: { nodes: 1, arity: 3, cyclic: true } })).toBe(
    "1 step: every graph of up to 1 node and arity 3; correct starts",
  );
});

test("a search that was cut short does not claim all its small cases", () => {
  const cut = (...steps) =>
    described("bubble", {
      options: { nodes: 4 },
      problems: ["time ran out"],
      exhaustive: steps.map((each) => ({ steps: each })),
    });
  expect(cut(1000, 0)).toBe(
    "1 step: some cases on acyclic graphs of up to 4 nodes and arity 2; correct starts; not finished",
  );
  expect(cut(0, 0)).toBe("1 step: correct starts; not finished");
});

test("a kind of step that a cut search never took claims none of its cases", () => {
  const cut = { checked: { rewrite: 15, bubble: 0 }, exhaustive: [{ steps: 15 }], options: { nodes: 4 } };
  const problems = ["time ran out"];
  expect(described("bubble", { ...cut, problems })).toBe("0 steps; not finished");
  expect(described("rewrite", { ...cut, problems })).toMatch(/^15 steps: some cases on/);
  expect(described("bubble", cut)).toMatch(/^0 steps: every acyclic graph/);
});

test("the rules for ? add to the claim on rewrites alone, and cycles to both", () => {
  const featureSteps = { "choice-rules": 5, cycles: 5 };
  expect(described("rewrite", { featureSteps })).toContain(": small cases of choice-rules and cycles;");
  expect(described("bubble", { featureSteps })).toContain(": small cases of cycles;");
});

test.each([
  ["2 random runs", { random: { runs: 2 } }],
  ["1 profile", { reach: [profile(3), profile(0)] }],
  ["1 random run and 2 profiles", { random: { runs: 1 }, reach: [profile(3), profile(1)] }],
])("random cases come with their seed, and a profile counts if it took a step: %s", (sources, counts) => {
  expect(described("bubble", counts)).toBe(`1 step: ${sources} from seed 7; correct starts`);
});

test("saved cases and programs are counted", () => {
  expect(described("bubble", { replayed: { cases: 2 }, programs: { runs: 1 } })).toBe(
    "1 step: 2 saved cases; 1 program; correct starts",
  );
});

test("a shard says that it is one", () => {
  expect(described("bubble", { shard: { index: 2, count: 3 }, options: { nodes: 3 } })).toBe(
    "1 step: shard 2/3 of every acyclic graph of up to 3 nodes and arity 2; correct starts",
  );
});

test("the engine's limits are named", () => {
  expect(described("bubble", { limits: { nodes: 64 } })).toBe(
    "1 step: correct starts; within the engine's limits of 64 nodes",
  );
});

test("each profile that fell short is named, with its size", () => {
  const short = [
    { dimension: "a large graph", bound: 9, reached: 5, stopped: "slow" },
    { dimension: "a deep pattern", bound: 9, reached: 8 },
  ];
  expect(described("bubble", { short })).toBe(
    "1 step: correct starts; the reach fell short: a large graph 5 (not 9: replies got slow), a deep pattern 8 (not 9)",
  );
});

test.each([
  [
    ["rewrite", "bubble"],
    "1,200 rewrites and 1 bubbling step: every acyclic graph of up to 3 nodes and arity 2, patterns of up to 3 symbols, right sides of up to 2; correct starts",
  ],
  [["bubble"], "1 bubbling step: every acyclic graph of up to 3 nodes and arity 2; correct starts"],
])("one sentence covers the claims on %j", (ops, sentence) => {
  const searched = { engine: {}, bounds: boundsSchema.parse({ nodes: 3, runs: 0 }) };
  expect(describeSearch(ops, searched, { ...noCounts(), checked: { rewrite: 1200, bubble: 1 } })).toBe(sentence);
});
