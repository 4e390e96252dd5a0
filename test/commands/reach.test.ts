// A pass says how far it reached, and a bound that must be reached is reached.
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { check } from "../../index.js";
import { formatText } from "../../reports/formats/terminal.js";
import { profileBounds } from "../../runner/search/plan.js";
import { heapEngine } from "../engines/heap/engine.js";
import { watched } from "../engines/watched.js";
import { firstFailure } from "../helpers/first-failure.js";
import { bundle } from "../helpers/reports.js";

/** Only the default list of 1,000 cells is left, which is not a bound that the user gave. */
const LIST = { nodes: 0, runs: 20, only: "rewrite", ...profileBounds(0), listDepth: undefined };

describe("an engine that is slow on large states", () => {
  // The engine moves the clock on, so that nothing waits.
  let lag = 0;
  beforeEach(() => {
    const now = performance.now.bind(performance);
    vi.spyOn(performance, "now").mockImplementation(() => now() + lag);
  });
  afterEach(() => vi.restoreAllMocks());
  const slow =
    (breaksAbove = Number.POSITIVE_INFINITY) =>
    () =>
      watched(heapEngine(), (_, { nodes }) => {
        if (nodes.length > 100) lag += 10_000;
        if (nodes.length > breaksAbove) throw new Error("the table is full");
      });

  test("passes by default, and each form of the report says that the reach fell short", async () => {
    const report = await check(slow(), LIST);
    expect(report.claims).toMatchObject([{ verdict: "holds", shortfall: "reach" }]);
    expect(report.claims[0].bounds).toContain(
      "fell short: a deep list that is erased 125 (not 1,000: replies got slow)",
    );
    const files = await bundle(report);
    for (const text of [formatText(report), files.get("junit.xml"), files.get("summary.md").split("\n")[0]])
      expect(text).toContain("holds, but the reach fell short");
    expect(files.get("index.html")).toContain("holds on these cases, but the reach fell short");
  });

  test.each([{ strict: true }, { listDepth: 1000 }])("is waited for under %j", async (option) => {
    const report = await check(slow(), { ...LIST, ...option });
    expect(report).toMatchObject({ verdict: "holds", reach: [{ reached: 1000 }] });
    expect(formatText(report)).not.toContain("fell short");
    expect(await firstFailure(slow(900), LIST)).toBeUndefined();
    expect(await firstFailure(slow(900), { ...LIST, ...option })).toMatchObject({ kind: "load-error" });
  });
});

describe("an engine that is silent on large states", () => {
  const silent = () =>
    watched(heapEngine(), (_, { nodes }) => {
      if (nodes.length > 600) return new Promise(() => undefined);
      return nodes.length > 300 && new Promise((done) => setTimeout(done, 60));
    });

  test.each([
    [{}, "holds"],
    [{ strict: true }, "inconclusive"],
    [{ listDepth: 1000 }, "inconclusive"],
  ])("under %j is %s", async (option, verdict) => {
    const report = await check(silent, { ...LIST, replyTimeout: 0.05, ...option });
    expect(report.verdict).toEqual(verdict);
    expect(report.reach[0].stopped).toBe("slow");
    expect(report.problems.join()).toMatch(verdict === "holds" ? /^$/ : /--list-depth 1000 was not reached.*raise/);
  });
});

test.each([
  [{ graphNodes: 50 }, "--graph-nodes 50 was not reached: a large graph 30 (not 50: the engine's limits)"],
  [{ nodes: 1, arity: 4 }, "--arity 4 was not reached: the engine declares limits of 30 nodes and arity 3"],
  [{ region: 9, only: "rewrite" }, "--region 9 was not reached: it needs a kind of step that was not sent"],
])("a bound that cannot be reached is no pass: %j", async (options, problem) => {
  const engine = { ...heapEngine(), limits: { nodes: 30, arity: 3 } };
  const report = await check(engine, { nodes: 0, runs: 0, features: false, ...options });
  expect(report).toMatchObject({ verdict: "inconclusive", problems: [problem] });
});

test("a bound that is given is reached without short runs too", async () => {
  const report = await check("repaired", { nodes: 0, runs: 0, region: 40 });
  expect(report).toMatchObject({ verdict: "holds", reach: [{ dimension: "a large region", reached: 40 }] });
});

test("a search that is cut short names only what it did", async () => {
  const stop = new AbortController();
  let loads = 0;
  const engine = watched(heapEngine(), (op) => op === "load" && ++loads === 50 && stop.abort());
  const { claims, verdict } = await check(engine, { signal: stop.signal });
  expect(verdict).toBe("inconclusive");
  expect(claims[0].bounds).toMatch(
    /^49 steps: some cases on acyclic graphs of up to 4 nodes [^;]*; correct starts; not/,
  );
});
