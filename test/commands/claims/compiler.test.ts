import { describe, expect, test } from "vitest";
import { compilerReport } from "../../../commands/claims/compiler.js";
import { PARTS } from "../../../generators/programs/language.js";
import { noCounts } from "../../../reports/counts.js";
import { PROPOSITIONS } from "../../../reports/verdict.js";
import { compilerInfo } from "../../../runner/search/compiler-plan.js";

const GENERATED = { goals: 2, values: 5, unfinished: 0 };
const TRACED = {
  command: "cc {file} {trace}",
  logged: { states: 4, dominators: 9 },
  checked: { rewrite: 2, bubble: 1 },
};
const VALUES = { missing: ["G1 A"], extra: [] };

/** The report on a compiler that ran two goals, and did nothing wrong unless `found` says so. */
const reported = ({ command = "cc {file}", options, shard, ...found } = {}) =>
  compilerReport(
    { engine: compilerInfo(command), options: { runs: 2, seed: 7, cyclic: false, ...options }, shard },
    { ...noCounts(), generated: GENERATED, counterexamples: [], flaky: [], ...found },
  );
const idsWith = (verdict, fields) =>
  reported(fields)
    .claims.filter((claim) => claim.verdict === verdict)
    .map(({ id }) => id);

test("without a trace the only claim is on values", () => {
  const report = reported();
  expect(report).toMatchObject({ command: "check", verdict: "holds", seed: 7, generated: GENERATED, problems: [] });
  expect(report.claims).toEqual([
    {
      id: "values",
      title: "Each goal has the values that Curry gives it",
      verdict: "holds",
      bounds: "2 acyclic goals from seed 7, with 5 values",
      engine: "cc {file}",
      method: "search",
    },
  ]);
});

test.each([
  [{ options: { cyclic: true } }, "2 generated goals from seed 7, with 5 values"],
  [{ shard: { index: 2, count: 3 } }, "shard 2/3: 2 acyclic goals from seed 7, with 5 values"],
  [{ replayed: { cases: 1 } }, "2 acyclic goals from seed 7, with 5 values; 1 saved module"],
  [{ problems: ["time ran out"] }, "2 acyclic goals from seed 7, with 5 values; not finished"],
])("the bounds on values say what was run: %j", (fields, bounds) => {
  expect(reported(fields).claims[0].bounds).toBe(bounds);
});

test("values hold only if a goal or a saved module was run", () => {
  expect(reported({ generated: undefined }).claims).toMatchObject([
    { verdict: "inconclusive", detail: "nothing was checked", bounds: "0 acyclic goals from seed 7, with 0 values" },
  ]);
  expect(reported({ generated: undefined, replayed: { cases: 1 } }).verdict).toBe("holds");
});

test("values do not hold if the command left a module unfinished", () => {
  expect(reported({ generated: { ...GENERATED, unfinished: 1 } }).claims).toMatchObject([
    { verdict: "inconclusive", detail: "the command did not run 1 module to the end" },
  ]);
});

test("a trace adds claims on its dominators and on each kind of step", () => {
  const holding = { verdict: "holds", engine: TRACED.command, method: "search" };
  expect(reported(TRACED).claims.slice(1)).toEqual([
    {
      id: "dominators",
      title: "Each logged dominator is correct",
      bounds: "9 stored dominators in 4 states, as logged",
      ...holding,
    },
    { ...PROPOSITIONS.rewrite, bounds: "2 steps, as logged", ...holding },
    { ...PROPOSITIONS.bubble, bounds: "1 step, as logged", ...holding },
  ]);
});

test("a proposition gets no verdict if no step of its kind was logged", () => {
  const { claims } = reported({ ...TRACED, checked: { rewrite: 0, bubble: 1 } });
  expect(claims.map(({ id }) => id)).toEqual(["values", "dominators", "proposition-2"]);
});

test.each([
  [undefined, "0 stored dominators in 0 states, as logged"],
  [{ states: 3, dominators: 0 }, "0 stored dominators in 3 states, as logged"],
])("a trace without a dominator is no pass: %j", (logged, bounds) => {
  expect(reported({ command: TRACED.command, logged })).toMatchObject({
    verdict: "inconclusive",
    claims: [{ verdict: "holds" }, { verdict: "inconclusive", detail: "nothing was checked", bounds }],
  });
});

test.each([
  [{ kind: "values", property: "values", values: VALUES }, ["values"]],
  [{ kind: "crash", property: "protocol", values: VALUES }, ["values"]],
  [{ kind: "stored-dominator", property: "dominators" }, ["dominators"]],
  [{ kind: "after-other-step", property: "dominators" }, ["dominators"]],
  [{ kind: "collapse-target", property: "dominators" }, ["dominators", "proposition-1"]],
  [{ kind: "bubble-structure", property: "structure" }, ["proposition-2"]],
])("the failure %j counts against %j alone", (failure, ids) => {
  expect(idsWith("refuted", { ...TRACED, counterexamples: [failure] })).toEqual(ids);
  expect(idsWith("inconclusive", { ...TRACED, flaky: [failure] })).toEqual(ids);
});

test.each([
  ["ran out of time", { problems: ["time ran out"] }],
  ["lost a fault that it had counted", { failures: { values: 1 } }],
])("a search that %s upholds nothing", (_, fields) => {
  expect(idsWith("inconclusive", { ...TRACED, ...fields })).toHaveLength(4);
});

test("the report lists what was not checked, if there is anything", () => {
  const options = { language: PARTS.join() };
  const goalsUsing = Object.fromEntries(PARTS.map((part) => [part, 1]));
  expect(reported().unchecked).toEqual([
    "stored dominators, and so the propositions: have the command write a {trace}",
    "goals with cycles, free, seq, higher-order, syntax: add --language",
  ]);
  expect(reported({ ...TRACED, options, goalsUsing, uncheckedSteps: { call: 3 } }).unchecked).toEqual([
    "the structure after 3 transitions that gave no rule and no bubbling step: call 3",
  ]);
  expect(reported({ ...TRACED, options, goalsUsing })).not.toHaveProperty("unchecked");
});

test("a pass says how many goals used each part, and names those that none did", () => {
  const options = { cyclic: true, language: "cycles,free,seq,higher-order" };
  const { claims, unchecked } = reported({ ...TRACED, options, goalsUsing: { cycles: 1200, seq: 2 } });
  expect(claims[0].bounds).toBe("2 generated goals from seed 7, with 5 values; 1,200 use cycles, 2 use seq");
  expect(unchecked).toEqual([
    "goals with syntax: add --language",
    "goals with free, higher-order: none was run to its end",
  ]);
});

test("a search that ran no goal to its end has used no part", () => {
  expect(reported({ ...TRACED, options: { language: "seq" } }).unchecked[1]).toBe(
    "goals with seq: none was run to its end",
  );
});

test("the shards of an earlier release, which name no language, had cycles if they say so", () => {
  expect(reported({ ...TRACED, options: { cyclic: true } }).unchecked).toEqual([
    "goals with free, seq, higher-order, syntax: add --language",
  ]);
});

test("a pass on traces says how many goals they account for", () => {
  const { claims } = reported({ ...TRACED, logged: { ...TRACED.logged, goals: 2, goalsLacking: 0 } });
  expect(claims[1]).toMatchObject({
    verdict: "holds",
    bounds: "9 stored dominators in 4 states, as logged, which account for 2 of 2 goals",
  });
});

test("traces that lack the values of a goal uphold no claim on what was logged", () => {
  const lacking = { ...TRACED, logged: { ...TRACED.logged, goals: 1, goalsLacking: 2 } };
  expect(idsWith("inconclusive", lacking)).toEqual(["dominators", "proposition-1", "proposition-2"]);
  expect(reported(lacking).claims[1]).toMatchObject({
    bounds: expect.stringContaining("account for 1 of 3 goals"),
    detail: expect.stringMatching(/^no state of the trace holds .*, for 2 goals; log every step/),
  });
});

test("a trace with no dominator is said to have checked nothing, whatever else it lacks", () => {
  const { claims } = reported({ ...TRACED, logged: { states: 1, dominators: 0, goals: 0, goalsLacking: 2 } });
  expect(claims[1].detail).toBe("nothing was checked");
});

test("a wrong step in the trivial module refutes its proposition, though no other step of its kind was logged", () => {
  const counterexamples = [{ kind: "rewrite-structure", property: "structure" }];
  const { claims } = reported({ ...TRACED, checked: { rewrite: 0, bubble: 0 }, counterexamples });
  expect(claims.slice(2)).toMatchObject([
    { id: "proposition-1", verdict: "refuted", bounds: "the steps of the trivial module, as logged" },
  ]);
});

describe("the goals that allocate", () => {
  const row = { dimension: "nodes", bound: 100, reached: 100, steps: 0 };
  const NO_GOALS = { goals: 0, values: 0, unfinished: 0 };

  test("are a check of their own, and so are programs", () => {
    expect(reported({ generated: NO_GOALS, reach: [row] }).verdict).toBe("holds");
    expect(reported({ generated: NO_GOALS, reach: [{ ...row, reached: 0 }] }).verdict).toBe("inconclusive");
    const { claims } = reported({ generated: NO_GOALS, programs: { runs: 2, steps: 0 } });
    expect(claims).toMatchObject([
      { verdict: "holds", bounds: "0 acyclic goals from seed 7, with 0 values; 2 programs" },
    ]);
  });

  test("mark each pass if they fell short", () => {
    const reach = [{ ...row, reached: 6, stopped: "slow" }];
    const { claims } = reported({ ...TRACED, reach, counterexamples: [{ kind: "values", values: VALUES }] });
    expect(claims.map(({ shortfall }) => shortfall)).toEqual([undefined, "reach", "reach", "reach"]);
    expect(claims[0].bounds).toContain("; nodes 6 (not 100: replies got slow)");
    expect(reported({ reach: [row] }).claims[0].shortfall).toBeUndefined();
  });

  test("are named if they were left out", () => {
    expect(reported({ options: { programSteps: 0 } }).unchecked.at(-1)).toBe(
      "goals that make a collector run: add --program-steps 1000000",
    );
  });
});

test("collections have a claim of their own, if any was logged or went wrong", () => {
  const logged = { ...TRACED.logged, collections: 2 };
  expect(reported({ ...TRACED, logged }).claims.at(-1)).toMatchObject({
    id: "collections",
    title: "Each collection keeps the live graph",
    verdict: "holds",
    bounds: "2 collections, as logged",
  });
  const failures = [{ kind: "collection-structure" }];
  expect(idsWith("refuted", { ...TRACED, counterexamples: failures })).toEqual(["collections"]);
  expect(idsWith("inconclusive", { ...TRACED, flaky: failures })).toEqual(["collections"]);
  const wrongDominator = [{ kind: "after-collection", property: "dominators" }];
  expect(idsWith("refuted", { ...TRACED, logged, counterexamples: wrongDominator })).toEqual(["dominators"]);
});

test("the claim on dominators says how many are immediate", () => {
  const { claims } = reported({ ...TRACED, precision: { stored: 8, immediate: 1, clones: 0 } });
  expect(claims[1].bounds).toBe("9 stored dominators in 4 states, as logged; 12.5% immediate");
});

test("--min-immediate is judged, but not by a shard", () => {
  const loose = { ...TRACED, options: { minImmediate: 60 }, precision: { stored: 2, immediate: 1, clones: 0 } };
  expect(idsWith("refuted", loose)).toEqual(["precision"]);
  expect(idsWith("refuted", { ...loose, shard: { index: 1, count: 2 } })).toEqual([]);
});
