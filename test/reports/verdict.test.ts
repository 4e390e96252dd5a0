import { expect, test } from "vitest";
import { noCounts } from "../../reports/counts.js";
import { judgement, judgementOn, PROPOSITIONS, reportOf, shortProfiles } from "../../reports/verdict.js";
import { VERSION } from "../../support/package.js";

const evidence = (fields) => ({ ...noCounts(), counterexamples: [], flaky: [], ...fields });
const cases = (...kinds) => kinds.map((kind) => ({ kind }));
const inconclusive = (detail) => ({ verdict: "inconclusive", detail });
const [FLAKY, UNTRIED] = [{ kind: "a" }, { kind: "b", untried: "time ran out" }];

test("a claim holds only if something was checked", () => {
  expect(judgement(evidence(), 1)).toEqual({ verdict: "holds" });
  expect(judgement(evidence(), 0)).toEqual(inconclusive("nothing was checked"));
});

test("a counterexample refutes whatever else happened, and each kind is named once", () => {
  const found = evidence({ counterexamples: cases("a", "b", "a"), flaky: [FLAKY], problems: ["cut short"] });
  expect(judgement(found, 0)).toEqual({ verdict: "refuted", kinds: ["a", "b"] });
});

test.each([
  ["flaky: a failure did not happen again", [UNTRIED, FLAKY]],
  ["a failure was seen, but could not be tried again", [UNTRIED]],
  ["cut short", []],
])("a doubt leaves the claim inconclusive: %s", (detail, flaky) => {
  expect(judgement(evidence({ flaky, problems: ["cut short", "and more"] }), 9)).toEqual(inconclusive(detail));
});

test.each([
  ["collapse-target", ["rewrite"]],
  ["bubble-crash", ["bubble"]],
  ["load-dominator", ["rewrite", "bubble"]],
  ["stored-dominator", ["rewrite", "bubble"]],
])("a fault of kind %s counts against %j", (kind, ops) => {
  const opsWith = (verdict, fields) =>
    ["rewrite", "bubble"].filter(
      (op) => judgementOn(op, evidence({ checked: { rewrite: 1, bubble: 1 }, ...fields })).verdict === verdict,
    );
  expect(opsWith("refuted", { counterexamples: cases(kind) })).toEqual(ops);
  expect(opsWith("inconclusive", { flaky: cases(kind) })).toEqual(ops);
});

const stepsOf = (...ops) => ({ steps: ops.map((op) => ({ op })) });

test.each([
  [stepsOf("rewrite"), ["refuted", "inconclusive"]],
  [{ ...stepsOf("bubble"), history: [stepsOf("bubble")] }, ["inconclusive", "refuted"]],
  [stepsOf("rewrite", "bubble"), ["refuted", "refuted"]],
  [{ ...stepsOf("rewrite"), history: [stepsOf("bubble")] }, ["refuted", "refuted"]],
  [{ ...stepsOf("rewrite"), program: {} }, ["refuted", "refuted"]],
  [stepsOf(), ["refuted", "refuted"]],
])(
  "an unreported change spares a kind of step that had no part in it, but is no pass for it: %j",
  (fields, verdicts) => {
    const counterexamples = [{ kind: "unreported-change", ...fields }];
    const found = evidence({ checked: { rewrite: 1, bubble: 1 }, counterexamples });
    expect(["rewrite", "bubble"].map((op) => judgementOn(op, found).verdict)).toEqual(verdicts);
  },
);

test("the doubt that an unreported change leaves is explained, beside any other fault", () => {
  const counterexamples = [{ kind: "unreported-change", ...stepsOf("rewrite") }, ...cases("collapse-target")];
  expect(judgementOn("bubble", evidence({ counterexamples })).detail).toContain("not reported in another kind of step");
});

test("steps of one kind do not vouch for the other", () => {
  const found = evidence({ checked: { rewrite: 5, bubble: 0 } });
  expect(["rewrite", "bubble"].map((op) => judgementOn(op, found).verdict)).toEqual(["holds", "inconclusive"]);
});

test("each kind of step answers to its proposition in the paper", () => {
  expect(PROPOSITIONS).toEqual({
    rewrite: { id: "proposition-1", title: "Proposition 1 (fix_dominator)" },
    bubble: { id: "proposition-2", title: "Proposition 2 (bubble)" },
  });
});

test.each([
  [["proved"], "proved"],
  [["proved", "holds"], "holds"],
  [["proved", "holds", "inconclusive"], "inconclusive"],
  [["holds", "refuted", "inconclusive"], "refuted"],
  [[], "inconclusive"],
])("a report whose claims are %j is %s", (verdicts, weakest) => {
  expect(reportOf("check", { claims: verdicts.map((verdict) => ({ verdict })) }).verdict).toBe(weakest);
});

test("a report is empty but for what it is given", () => {
  expect(reportOf("prove", { claims: [], notes: ["a note"] })).toEqual({
    ...evidence({ notes: ["a note"] }),
    format: 1,
    tool: "bubblecheck",
    version: VERSION,
    command: "prove",
    verdict: "inconclusive",
    options: {},
    claims: [],
  });
});

test("each case in a report records the flags of the report's engine, if there is one", () => {
  const found = { counterexamples: cases("a"), flaky: cases("b") };
  const engineFlags = ["--engine", "paper"];
  expect(reportOf("verify", { claims: [], ...found })).toMatchObject(found);
  expect(reportOf("check", { claims: [], engine: { flags: engineFlags }, ...found })).toMatchObject({
    counterexamples: [{ kind: "a", engineFlags }],
    flaky: [{ kind: "b", engineFlags }],
  });
});

test.each([
  [9, undefined, false],
  [8, undefined, true],
  [5, "slow", true],
  [9, "slow", true],
  [5, "failure", true],
  [5, "limits", false],
])("a profile that reached %i of 9 and stopped for %s fell short: %s", (reached, stopped, isShort) => {
  const reach = [{ dimension: "a large region", bound: 9, reached, steps: 1, stopped }];
  expect(shortProfiles({ ...noCounts(), reach })).toEqual(isShort ? reach : []);
});

test("a search without profiles has none that fell short", () => {
  expect(shortProfiles(noCounts())).toEqual([]);
});
