// What holds of every report, whatever its command claims.
import { expect, test } from "vitest";
import { conclude } from "../../reports/conclusion.js";

const cases = (...kinds) => kinds.map((kind) => ({ kind }));
const claim = (verdict) => ({ id: "own", title: "own", verdict, bounds: "" });
/** The report of a command that claims this verdict, and pays no heed to the evidence. */
const claiming = (verdict, found, demand) => conclude("check", found, () => ({ claims: [claim(verdict)] }), demand);

test.each(["holds", "proved"])("clean evidence leaves %s as it is", (verdict) => {
  const report = claiming(verdict, {});
  expect(report).toMatchObject({ command: "check", verdict, claims: [claim(verdict)], counterexamples: [], flaky: [] });
  expect(report).not.toHaveProperty("unchecked");
  expect(report).not.toHaveProperty("summary");
});

test.each(["holds", "inconclusive"])("a counterexample refutes, though the claims say %s", (verdict) => {
  expect(claiming(verdict, { counterexamples: cases("a") })).toMatchObject({
    verdict: "refuted",
    claims: [
      claim(verdict),
      { id: "rest", title: "Nothing else went wrong", verdict: "refuted", kinds: ["a"], bounds: "all that was run" },
    ],
  });
});

test.each([{ flaky: cases("a") }, { problems: ["time ran out"] }, { failures: { a: 1 } }])(
  "%j rules out a pass",
  (found) => {
    expect(claiming("holds", found).verdict).toBe("inconclusive");
    expect(claiming("inconclusive", found).claims).toHaveLength(1);
    expect(claiming("refuted", found).claims).toHaveLength(1);
  },
);

const lost = (found) => claiming("refuted", found).problems;

test("a kind of fault that was counted must have a case, confirmed or flaky", () => {
  const found = { failures: { a: 1, b: 1, c: 1 }, counterexamples: cases("a"), flaky: cases("b") };
  expect(lost(found)).toEqual(["internal error: a c fault was counted, but no case of it was kept"]);
});

test("a change that was not reported stands for the faults that came of it", () => {
  expect(lost({ failures: { a: 1 }, counterexamples: cases("unreported-change") })).toEqual([]);
});

test("--fail-fast need keep only one case, but not none, and no other stop excuses a lost one", () => {
  const failures = { a: 1, b: 1 };
  expect(lost({ failures, stopped: "fail-fast", counterexamples: cases("a") })).toEqual([]);
  expect(lost({ failures, stopped: "fail-fast" })).toHaveLength(2);
  expect(lost({ failures, stopped: "timeout", counterexamples: cases("a") })).toHaveLength(1);
});

test("what the counts show to have gone unchecked is said, beside what the command says", () => {
  const found = { uncheckedSteps: { call: 2 }, reported: { steps: 9, states: 1 } };
  expect(conclude("run", found, () => ({ claims: [], summary: "all", unchecked: ["own"] }))).toMatchObject({
    summary: "all",
    unchecked: [expect.stringContaining("call 2"), "own", expect.stringContaining("--every-state")],
  });
});

test("the step that loses precision is shown only if the share is too low", () => {
  const found = { precision: { stored: 4, immediate: 2, clones: 0, leastClones: 0 } };
  const [loss] = cases("lost-precision");
  expect(claiming("holds", found, { minImmediate: 50, loss })).toMatchObject({ verdict: "holds", counterexamples: [] });
  expect(claiming("holds", found, { minImmediate: 51, loss })).toMatchObject({
    verdict: "refuted",
    counterexamples: [loss],
  });
  expect(claiming("holds", found, { minImmediate: 51 })).toMatchObject({ verdict: "refuted", counterexamples: [] });
  const named = { ...found, engine: { name: "mine", flags: [] } };
  expect(claiming("holds", named, { minImmediate: 0 }).claims[1]).toMatchObject({ id: "precision", engine: "mine" });
});
