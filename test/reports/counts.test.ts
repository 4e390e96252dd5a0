import { expect, test } from "vitest";
import { bestOfEachKind, fullKindOf, noCounts, smallestFirst, sumCounts } from "../../reports/counts.js";

const sumOf = (...parts) => sumCounts(parts.map((fields) => ({ ...noCounts(), ...fields })));

test("counts start at zero, which is also the sum of none", () => {
  expect(sumOf()).toEqual(noCounts());
  expect(noCounts()).toEqual({
    exhaustive: [],
    random: { runs: 0, steps: 0 },
    replayed: { cases: 0, steps: 0 },
    programs: { runs: 0, steps: 0 },
    checked: { rewrite: 0, bubble: 0 },
    situations: {},
    failures: {},
    problems: [],
    notes: [],
  });
});

test("every number adds up", () => {
  const times = (k) => ({
    random: { runs: k, steps: 2 * k },
    replayed: { cases: 3 * k, steps: 4 * k },
    programs: { runs: 5 * k, steps: 6 * k },
    checked: { rewrite: 7 * k, bubble: 8 * k },
    situations: { "shared choice": 9 * k },
    failures: { "new-choice": 10 * k },
  });
  expect(sumOf(times(1), times(2))).toEqual({ ...noCounts(), ...times(3) });
});

test("rows of the exhaustive search add up by size, the smallest first", () => {
  const row = (nodes, k) => ({ nodes, graphs: k, states: 2 * k, steps: 3 * k });
  const { exhaustive } = sumOf({ exhaustive: [row(10, 1), row(2, 2)] }, { exhaustive: [row(2, 3), row(3, 4)] });
  expect(exhaustive).toEqual([row(2, 5), row(3, 4), row(10, 1)]);
});

test("failures, problems and notes are all kept, each once and in order", () => {
  const { failures, problems, notes } = sumOf(
    { failures: { b: 1 }, problems: ["q"], notes: ["y"] },
    { failures: { a: 1 }, problems: ["q", "p"], notes: ["x", "y"] },
  );
  expect(Object.keys(failures)).toEqual(["a", "b"]);
  expect(problems).toEqual(["p", "q"]);
  expect(notes).toEqual(["x", "y"]);
});

test("of each kind the case of lowest rank is kept, and the kinds are in order", () => {
  const found = (kind, ...rank) => ({ kind, found: { rank } });
  const all = [found("b", 2, 0), found("c", 0), found("b", 1, 7), found("a", 5), found("b", 1, 8)];
  expect(bestOfEachKind(all)).toEqual([found("a", 5), found("b", 1, 7), found("c", 0)]);
});

test("failures that need different parts of the language are kept apart", () => {
  const found = (kind, language, ...rank) => ({ kind, language, found: { rank } });
  const all = [found("a", ["seq"], 2), found("a", [], 3), found("a", undefined, 1), found("a", ["free", "seq"], 4)];
  expect(bestOfEachKind(all)).toEqual([all[2], all[3], all[0]]);
  expect(fullKindOf(all[3])).toBe("a-free-seq");
  expect(sumOf({ goalsUsing: { seq: 1 } }, { goalsUsing: { seq: 2 } }).goalsUsing).toEqual({ seq: 3 });
});

test("the optional counts add up when any part has them", () => {
  const precision = (k) => ({ stored: k, immediate: 2 * k, clones: 3 * k, leastClones: 4 * k });
  const parts = [
    { featureSteps: { cycles: 1 }, precision: precision(1) },
    {},
    { featureSteps: { cycles: 2 }, precision: precision(2) },
  ];
  expect(sumOf(...parts)).toEqual({ ...noCounts(), featureSteps: { cycles: 3 }, precision: precision(3) });
});

test("a clause has fired if it did in any part", () => {
  const clauses = (...fired) => ({ clauses: fired.map((each, line) => ({ line, fired: each })) });
  expect(sumOf({}, clauses(true, false, false), clauses(false, true), clauses()).clauses).toEqual(
    clauses(true, true, false).clauses,
  );
});

test("a dimension has the furthest reach of any part, and a reason if that falls short or a run was cut", () => {
  const row = (dimension, reached, stopped) => ({
    dimension,
    bound: 9,
    reached,
    steps: 2,
    ...(stopped && { stopped }),
  });
  const parts = [
    [row("b", 9), row("a", 1), row("c", 4)],
    [row("b", 3, "slow"), row("a", 5, "slow")],
    [row("a", 2, "limits"), row("d", 2, "limits"), row("e", 1, "slow"), row("e", 2, "failure"), row("f", 9, "limits")],
  ];
  expect(sumOf({}, ...parts.map((reach) => ({ reach }))).reach).toStrictEqual([
    { ...row("a", 5, "slow"), steps: 6 },
    { ...row("b", 9, "slow"), steps: 4 },
    row("c", 4),
    row("d", 2, "limits"),
    { ...row("e", 2, "failure"), steps: 4 },
    row("f", 9),
  ]);
});

test("a failure explains a short reach before slowness does, and slowness before limits", () => {
  const reasonOf = (reached, ...reasons) =>
    sumOf({ reach: reasons.map((stopped) => ({ dimension: "a", bound: 9, reached, steps: 1, stopped })) }).reach[0]
      .stopped;
  expect(reasonOf(5, "limits", "slow", "failure")).toBe("failure");
  expect(reasonOf(5, "limits", "slow")).toBe("slow");
  expect(reasonOf(9, "limits", "failure")).toBeUndefined();
});

test("the counts of compilers, traces and reported changes add up when any part has them", () => {
  const times = (k) => ({
    generated: { goals: k, values: 2 * k, unfinished: 3 * k },
    logged: { states: 4 * k, dominators: 5 * k },
    reported: { steps: 6 * k, states: 7 * k },
    uncheckedSteps: { call: 8 * k },
  });
  expect(sumOf(times(1), {}, times(2))).toEqual({ ...noCounts(), ...times(3) });
  expect(sumOf({})).toStrictEqual(noCounts());
});

test("the smallest case comes first, by the nodes and steps of it and of its history", () => {
  const sized = (nodes, steps, history) => ({ graph: { nodes: Array(nodes) }, steps: Array(steps), history });
  const inOrder = [sized(2, 1), sized(4, 0), sized(1, 4), sized(1, 0, [sized(2, 1), sized(1, 1)])];
  expect(smallestFirst([2, 3, 0, 1].map((i) => inOrder[i]))).toEqual(inOrder);
});

test("a sum was stopped if any part was, and by --fail-fast before any other reason", () => {
  expect(sumOf({}, { stopped: "timeout" }).stopped).toBe("timeout");
  expect(sumOf({ stopped: "timeout" }, { stopped: "fail-fast" }).stopped).toBe("fail-fast");
});
