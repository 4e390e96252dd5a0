import { expect, test } from "vitest";
import { checkReport } from "../../../commands/claims/search.js";
import { noCounts } from "../../../reports/counts.js";
import { PROPOSITIONS } from "../../../reports/verdict.js";

const ENGINE = { name: "mine", flags: ["--engine-command", "./mine"], steps: ["rewrite", "bubble"] };
const SHARD = { index: 1, count: 2 };
const SLOW = { dimension: "a large region", bound: 9, reached: 5, steps: 1, stopped: "slow" };

/** The report of a search that checked three steps, and found nothing unless `found` says so. */
const reported = ({ engine, options, shard, ...found } = {}) =>
  checkReport(
    { engine: { ...ENGINE, ...engine }, options: { nodes: 3, runs: 0, ...options }, shard },
    { ...noCounts(), checked: { rewrite: 2, bubble: 1 }, counterexamples: [], flaky: [], ...found },
  );
const verdicts = (fields) => reported(fields).claims.map(({ id, verdict }) => `${id.at(-1)} ${verdict}`);

test("a finished search without a fault upholds both propositions, within its bounds", () => {
  const report = reported({ options: { seed: 7 } });
  const common = { verdict: "holds", nodes: 3, engine: "mine", start: "correct", method: "search" };
  expect(report).toMatchObject({
    command: "check",
    verdict: "holds",
    engine: ENGINE,
    seed: 7,
    problems: [],
    notes: [],
  });
  expect(report.claims).toEqual([
    { ...PROPOSITIONS.rewrite, ...common, bounds: expect.stringMatching(/^2 steps: every acyclic graph/) },
    {
      ...PROPOSITIONS.bubble,
      ...common,
      bounds: "1 step: every acyclic graph of up to 3 nodes and arity 2; correct starts",
    },
  ]);
});

test("a fault refutes the proposition on its own kind of step alone", () => {
  const found = { counterexamples: [{ kind: "new-choice" }], failures: { "new-choice": 1 } };
  expect(verdicts(found)).toEqual(["1 holds", "2 refuted"]);
});

test("a search that ran out of time is no pass", () => {
  expect(verdicts({ problems: ["time ran out"] })).toEqual(["1 inconclusive", "2 inconclusive"]);
});

test("a fault that was counted and then lost is no pass", () => {
  expect(reported({ failures: { "new-choice": 1 } })).toMatchObject({
    verdict: "inconclusive",
    problems: [expect.stringContaining("a new-choice fault was counted")],
  });
});

test("a problem that a shard and the whole both have is told once", () => {
  const { problems } = reported({ failures: { "new-choice": 1 } });
  expect(reported({ failures: { "new-choice": 1 }, problems }).problems).toEqual(problems);
});

test.each([
  ["the engine's limit, if that is lower", { engine: { limits: { nodes: 2 } } }, 2],
  ["the bound, if that is lower", { engine: { limits: { nodes: 64 } } }, 3],
  ["none in a shard", { shard: SHARD }, undefined],
  ["none in a search that was cut short", { problems: ["time ran out"] }, undefined],
  ["none without small cases", { options: { nodes: 0 } }, undefined],
])("the size up to which every case was covered is %s", (_, fields, nodes) => {
  expect(reported(fields).claims.map((claim) => claim.nodes)).toEqual([nodes, nodes]);
});

test("a pass says that the reach fell short, and a refutation has no need to", () => {
  const [holding, refuted] = reported({ reach: [SLOW], counterexamples: [{ kind: "new-choice" }] }).claims;
  expect(holding).toMatchObject({ verdict: "holds", shortfall: "reach" });
  expect(holding.bounds).toContain("the reach fell short: a large region 5");
  expect(refuted.shortfall).toBeUndefined();
  expect(refuted.bounds).not.toContain("fell short");
});

test("a bound that had to be reached and was not is no pass", () => {
  expect(reported({ reach: [SLOW], options: { region: 9, strict: true } })).toMatchObject({
    verdict: "inconclusive",
    problems: [expect.stringContaining("--region 9 was not reached")],
  });
});

test("a search that was cut short is not also blamed for its bounds", () => {
  const fields = { reach: [SLOW], options: { region: 9, strict: true }, problems: ["time ran out"] };
  expect(reported(fields).problems).toEqual(["time ran out"]);
});

test("--only leaves the other proposition out, without a note", () => {
  const fields = { options: { only: "bubble" } };
  expect(verdicts(fields)).toEqual(["2 holds"]);
  expect(reported(fields).notes).toEqual([]);
});

test("a kind of step that the engine does not take gets a note, once, and no claim", () => {
  const note = "the engine does not take bubble steps";
  const engine = { steps: ["rewrite"] };
  expect(verdicts({ engine })).toEqual(["1 holds"]);
  expect(reported({ engine, notes: ["z", "a"] }).notes).toEqual(["a", note, "z"]);
  expect(reported({ engine, notes: [note] }).notes).toEqual([note]);
});

test("asking only for steps that the engine does not take is no pass", () => {
  const fields = { engine: { steps: ["rewrite"] }, options: { only: "bubble" }, checked: noCounts().checked };
  expect(verdicts(fields)).toEqual(["2 inconclusive"]);
});

test("an engine that did not start is not said to lack any kind of step", () => {
  const fields = { engine: { steps: [] }, problems: ["no start"] };
  expect(verdicts(fields)).toEqual(["1 inconclusive", "2 inconclusive"]);
  expect(reported(fields).notes).toEqual([]);
});

test.each([
  ["small cases", {}, ["1 holds", "2 inconclusive"]],
  ["random runs", { options: { nodes: 0, runs: 5 } }, ["1 holds", "2 inconclusive"]],
  ["saved cases alone", { options: { nodes: 0 } }, ["1 holds"]],
  ["a shard", { shard: SHARD }, ["1 holds"]],
])("a search of %s never upholds a proposition of which it checked no step", (_, fields, expected) => {
  expect(verdicts({ ...fields, checked: { rewrite: 2, bubble: 0 } })).toEqual(expected);
  expect(verdicts({ ...fields, checked: { rewrite: 0, bubble: 0 } })).toEqual(["1 inconclusive", "2 inconclusive"]);
});

test("a shard keeps its claim on a kind of step whose first case failed", () => {
  const fields = { shard: SHARD, checked: { rewrite: 2, bubble: 0 } };
  expect(verdicts({ ...fields, counterexamples: [{ kind: "bubble-crash" }] })).toEqual(["1 holds", "2 refuted"]);
  expect(verdicts({ ...fields, flaky: [{ kind: "bubble-crash" }] })).toEqual(["1 holds", "2 inconclusive"]);
});

test("the report lists what was not checked, if there is anything", () => {
  expect(reported({ engine: { features: ["cycles", "choice-rules"] } })).not.toHaveProperty("unchecked");
  expect(reported({ engine: { features: ["cycles"] }, reported: { steps: 9, states: 1 } }).unchecked).toEqual([
    expect.stringContaining('add "choice-rules"'),
    expect.stringContaining("add --every-state"),
  ]);
});
