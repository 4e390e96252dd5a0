// The search goes in rounds, and --quick is the first of them.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runCheck } from "../../commands/check.js";
import { runMerge } from "../../commands/merge.js";
import { PROFILES } from "../../generators/stress/profiles.js";
import { WORKLOADS } from "../../generators/stress/workloads.js";
import { check } from "../../index.js";
import { formatText } from "../../reports/formats/terminal.js";
import { profileBounds } from "../../runner/search/plan.js";
import { digest } from "../../support/digest.js";
import { heapEngine } from "../engines/heap/engine.js";
import { watched } from "../engines/watched.js";
import { gate, pretend } from "../helpers/compilers.js";
import { firstFailure } from "../helpers/first-failure.js";
import { quietJob } from "../helpers/jobs.js";
import { bundle } from "../helpers/reports.js";
import { workspace } from "../helpers/workspace.js";

const { write } = workspace();
const reachOf = ({ reach }, name) => reach.find(({ dimension }) => dimension === name);

test("each kind of case is tried small before any is tried large", async () => {
  // Progress is told by the clock, which here goes on each time that it is read.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => ++now);
  onTestFinished(() => clock.mockRestore());
  const stages = new Set();
  const job = { ...quietJob(), progress: (_, detail) => stages.add(detail?.match(/^round \d, [a-z ]+/)?.[0]) };
  const options = { ...profileBounds(0), nodes: 4, rhs: 1, pattern: 2, runs: 1400, fanIn: 1025 };
  await runCheck({ object: () => ({ ...heapEngine(), features: [] }) }, options, job);
  expect([...stages].filter((stage) => stage && !stage.includes("saved"))).toEqual([
    "round 1, small cases",
    "round 1, random runs",
    "round 1, long and large runs",
    "round 2, random runs",
    "round 2, long and large runs",
    "round 3, small cases",
    "round 3, random runs",
  ]);
});

test("a fault that needs 256 edges into a node waits for no deep list and no graph of 4 nodes", async () => {
  let [loads, largest] = [0, 0];
  const count = (op, { nodes }) => {
    if (op === "load") loads++;
    largest = Math.max(largest, nodes.length);
  };
  expect(await firstFailure(() => watched(heapEngine("count-wraps", 256), count), {})).toBeDefined();
  expect(loads).toBeLessThan(5000);
  expect(largest).toBeLessThan(5000);
});

describe("--quick", () => {
  test("sends every kind of case, and just what the whole gate sends first", async () => {
    const [quick, whole, stop] = [[], [], new AbortController()];
    const recording = (loaded) => () =>
      watched(heapEngine(), (op, graph) => {
        if (op === "load") loaded.push(digest(graph));
        if (whole.length > quick.length) stop.abort();
      });
    const report = await check(recording(quick), { quick: true, strict: true });
    await check(recording(whole), { strict: true, signal: stop.signal });
    expect(whole.slice(0, quick.length)).toEqual(quick);
    expect(report).toMatchObject({ verdict: "holds", random: { runs: 300 }, exhaustive: { length: 3 } });
    expect(report.reach.filter(({ steps }) => steps > 0)).toHaveLength(PROFILES.length + WORKLOADS.length);
  });

  const FEW = { ...profileBounds(0), quick: true, rhs: 1, pattern: 2, workers: 1 };

  test("says so in each form of its pass", async () => {
    const report = await check("repaired", FEW);
    const files = await bundle(report);
    expect(formatText(report)).toContain("✓ Proposition 2 (bubble)   holds up to 4 nodes, in a quick search\n");
    expect(files.get("summary.md").split("\n")[0]).toContain("holds, in a quick search");
    for (const text of [formatText(report), ...["junit.xml", "index.html"].map((name) => files.get(name))])
      expect(text).toContain("in a quick search");
    expect(report.unchecked).toEqual(["the later rounds, with more and larger cases: leave out --quick"]);
  });

  test("reaches the bounds that are given, and keeps the others small", async () => {
    const given = { nodes: 5, runs: 1300, fanIn: 600, only: "bubble" };
    const report = await check("repaired", { ...FEW, ...given, region: undefined });
    expect(report).toMatchObject({ verdict: "holds", claims: [{ nodes: 5 }], random: { runs: 1300 } });
    expect(report.exhaustive[4].graphs).toBeGreaterThan(0);
    expect(reachOf(report, "many edges into a node")).toMatchObject({ bound: 600, reached: 600 });
    expect(reachOf(report, "a large region")).toMatchObject({ bound: 257, reached: 257 });
  });

  test("has shards that merge with each other, and not with those of a whole search", async () => {
    const options = { ...FEW, nodes: 3, runs: 9 };
    const shard = async (index, quick) =>
      write(`${quick}-${index}.json`, await check("repaired", { ...options, quick, shard: { index, count: 2 } }));
    const [first, second, other] = [await shard(1, true), await shard(2, true), await shard(2, false)];
    expect((await runMerge([first, second])).claims).toEqual((await check("repaired", options)).claims);
    await expect(runMerge([first, other])).rejects.toThrow('quick is "false" here and "true" there');
  });

  test("gives a compiler its first goals, and the smallest of those that allocate", async () => {
    const report = await gate(pretend("correct"), { quick: true, runs: undefined });
    expect(report).toMatchObject({ generated: { goals: 200 }, reach: [{ bound: 3907, reached: 3907 }] });
    expect(formatText(report)).toMatch(/holds, in a quick search.*leave out --quick/s);
    const given = await gate(pretend("correct"), { quick: true, runs: 3, programSteps: 9000 });
    expect(given).toMatchObject({ generated: { goals: 3 }, reach: [{ reached: 9000 }] });
  });
});
