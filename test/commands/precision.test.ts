import { describe, expect, test } from "vitest";
import { runMerge } from "../../commands/merge.js";
import { runReplay } from "../../commands/replay.js";
import { runProgram } from "../../commands/run.js";
import { runVerify } from "../../commands/verify.js";
import { check, parseGraph, parseRule } from "../../index.js";
import { formatText } from "../../reports/formats/terminal.js";
import { readCases } from "../../runner/files/saved-cases.js";
import { profileBounds } from "../../runner/search/plan.js";
import { switchable } from "../engines/switchable.js";
import { quietJob } from "../helpers/jobs.js";
import { workspace } from "../helpers/workspace.js";

const { write } = workspace();
const OPTIONS = { nodes: 0, runs: 40, ...profileBounds(0), minImmediate: 90 };
const plain = (value) => JSON.parse(JSON.stringify(value));
const rootEverywhere = () => switchable("always-root");

describe("check", () => {
  test("measures an engine that stores the root everywhere, and refutes it only when asked", async () => {
    const measured = await check(rootEverywhere, { ...OPTIONS, minImmediate: undefined });
    expect(measured.verdict).toBe("holds");
    expect(measured.precision.immediate / measured.precision.stored).toBeLessThan(0.5);
    expect(measured.precision.clones).toBeGreaterThan(measured.precision.leastClones);

    const report = await check(rootEverywhere, OPTIONS);
    expect(report.claims.map(({ verdict }) => verdict)).toEqual(["holds", "holds", "refuted"]);
    const [loss] = report.counterexamples;
    expect(loss.kind).toBe("lost-precision");
    expect(loss.steps.length).toBe(1);
    expect(loss.after.nodes.length).toBe(3);
    expect(formatText(report)).toContain("which is correct, but its immediate dominator is");

    const saved = await readCases([write("loss.json", loss)]);
    const replayed = (object) => runReplay(saved, { engine: { object }, oracle: "fast" }, quietJob());
    expect((await replayed(rootEverywhere)).verdict).toBe("refuted");
    expect((await replayed(() => switchable("always-immediate"))).verdict).toBe("holds");
  });

  test("finds all of them immediate in an engine that recomputes them", async () => {
    const { verdict, precision } = await check(() => switchable("always-immediate"), { ...OPTIONS, minImmediate: 100 });
    expect(verdict).toBe("holds");
    expect(precision.immediate).toEqual(precision.stored);
    expect(precision.clones).toEqual(precision.leastClones);
  });

  test("does not pass a share that it did not measure", async () => {
    expect((await check("repaired", { nodes: 3, runs: 0, features: false, minImmediate: 50 })).verdict).toBe(
      "inconclusive",
    );
  });

  test("leaves the verdict of shards to merge, which gives that of the whole", async () => {
    const shards = await Promise.all(
      [1, 2].map((index) => check(rootEverywhere, { ...OPTIONS, shard: { index, count: 2 } })),
    );
    expect(shards.map(({ verdict }) => verdict)).toEqual(["holds", "holds"]);
    const merged = await runMerge(shards.map((shard, i) => write(`shard-${i}.json`, shard)));
    expect(plain(merged)).toEqual(plain({ ...(await check(rootEverywhere, OPTIONS)), command: "merge" }));
  });
});

test.each([
  [75, "holds"],
  [75.1, "refuted"],
])("verify counts every state of a trace: at least %d%% is %s", async (minImmediate, verdict) => {
  const after = parseGraph("h (g A)");
  after.nodes[2].dom = 0;
  const lines = [
    { graph: parseGraph("f (g A)") },
    { step: { op: "rewrite", at: [], rule: parseRule("f x = h x") }, graph: after },
  ];
  const file = write("trace.jsonl", lines.map((line) => JSON.stringify(line)).join("\n"));
  const report = await runVerify([file], { oracle: "fast", minImmediate }, quietJob());
  expect(report).toMatchObject({ verdict, precision: { stored: 4, immediate: 3, clones: 0, leastClones: 0 } });
  expect(report.counterexamples.map(({ found }) => found.place)).toEqual(verdict === "holds" ? [] : [`${file}:2`]);
});

test("run judges the share over a whole program", async () => {
  const options = {
    engine: { object: rootEverywhere },
    goal: "main",
    oracle: "fast",
    maxSteps: 1000,
    minImmediate: 80,
  };
  const report = await runProgram(
    { file: "t.curry", text: "main = map not [True ? False, True]" },
    options,
    quietJob(),
  );
  expect(report.claims.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual([
    "steps holds",
    "values holds",
    "precision refuted",
  ]);
});
