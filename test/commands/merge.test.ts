import { expect, test } from "vitest";
import { LEFT_TO_MERGE } from "../../commands/check.js";
import { runMerge } from "../../commands/merge.js";
import { reportOf } from "../../reports/verdict.js";
import { workspace } from "../helpers/workspace.js";

const { path, write } = workspace();

const ENGINE = { name: "mine", version: "1", flags: ["--engine-command", "./mine"], steps: ["rewrite", "bubble"] };
const UNSTARTED = { name: "./mine", flags: ENGINE.flags, steps: [] };
const OPTIONS = { nodes: 3, runs: 0 };

/** The report of a shard that checked three steps, and found nothing unless `fields` say so. */
const shard = (index, count, fields) =>
  reportOf("check", {
    engine: ENGINE,
    options: OPTIONS,
    seed: 1,
    shard: { index, count },
    claims: [],
    checked: { rewrite: 2, bubble: 1 },
    ...fields,
  });

const failure = (kind, rank, title = "") => ({
  kind,
  title,
  property: "protocol",
  graph: { root: 0, nodes: [{ id: 0, label: "A" }] },
  steps: [],
  found: { source: "random", rank: [rank] },
});

/** Merges the reports, from files named a, b, c and so on. */
const merge = (...reports) => runMerge(reports.map((report, i) => write("abcdef"[i], report)));

test("all the shards, in any order, make the report of the whole search", async () => {
  const merged = await merge(shard(2, 2), shard(1, 2));
  expect(merged).toMatchObject({ command: "merge", verdict: "holds", engine: ENGINE, problems: [], shard: undefined });
  expect(merged.checked).toEqual({ rewrite: 4, bubble: 2 });
});

test.each(["counterexamples", "flaky"])("of the %s the lowest in rank is kept, or the first shard's", async (field) => {
  const found = (title, rank) => ({ [field]: [failure("load-crash", rank, title), failure("load-hang", 0, title)] });
  const merged = await merge(
    shard(2, 3, found("two", 5)),
    shard(1, 3, found("one", 6)),
    shard(3, 3, found("three", 4)),
  );
  expect(merged[field].map(({ title }) => title)).toEqual(["three", "one"]);
  expect(merged.verdict).toBe(field === "flaky" ? "inconclusive" : "refuted");
});

test.each([
  [2, "missing shard 2/2"],
  [3, "missing shards 2/3, 3/3"],
  [11, "missing shards 2/11, 3/11, 4/11, 5/11, 6/11, 7/11, 8/11, 9/11, 10/11, 11/11"],
  [12, "missing shards 2/12, 3/12, 4/12, 5/12, 6/12, 7/12, 8/12, 9/12, 10/12, 11/12, …"],
])("one shard of %i is inconclusive", async (count, problem) => {
  expect(await merge(shard(1, count))).toMatchObject({ verdict: "inconclusive", problems: [problem] });
});

test("a run that did not finish is a problem, and its counts are not taken", async () => {
  const unfinished = shard(2, 2, { unfinished: true });
  const problem = `${path("a")}: this run did not finish`;
  expect(await merge(unfinished)).toMatchObject({
    command: "merge",
    verdict: "inconclusive",
    claims: [],
    problems: [problem],
  });
  expect(await merge(unfinished, shard(1, 2))).toMatchObject({
    verdict: "inconclusive",
    checked: { rewrite: 2 },
    problems: ["missing shard 2/2", problem],
  });
});

test("a shard whose engine did not start is a problem, and not a mismatch", async () => {
  const failed = shard(1, 2, { engine: UNSTARTED, problems: ["no start"] });
  expect(await merge(failed, shard(2, 2))).toMatchObject({
    verdict: "inconclusive",
    engine: ENGINE,
    problems: ["no start"],
  });
  expect(await merge(failed)).toMatchObject({ verdict: "inconclusive", engine: UNSTARTED });
});

test.each([
  ["number of shards", { shard: { index: 2, count: 3 } }, "3", "2"],
  ["seed", { seed: 7 }, "7", "1"],
  ["nodes", { options: { ...OPTIONS, nodes: 4 } }, "4", "3"],
  ["only", { options: { ...OPTIONS, only: "bubble" } }, "bubble", "not set"],
  ["engine", { engine: { ...ENGINE, flags: ["--engine", "paper"] } }, "--engine paper", "--engine-command ./mine"],
  ["engine's name", { engine: { ...ENGINE, name: "yours" } }, "yours", "mine"],
  ["engine's version", { engine: { ...ENGINE, version: undefined } }, "not set", "1"],
  ["engine's steps", { engine: { ...ENGINE, steps: ["bubble"] } }, "bubble", "rewrite,bubble"],
])("shards that differ in %s are refused", async (trait, fields, here, there) => {
  await expect(merge(shard(1, 2), shard(2, 2, fields))).rejects.toThrow(
    `${path("b")}: this shard does not match ${path("a")}: ${trait} is "${here}" here and "${there}" there`,
  );
});

test("shards from different versions of bubblecheck are refused", async () => {
  await expect(merge(shard(1, 2), { ...shard(2, 2), version: "0.0.1" })).rejects.toThrow(': version is "0.0.1" here');
});

test("a repeated shard is refused", async () => {
  await expect(merge(shard(1, 2), shard(1, 2))).rejects.toThrow(
    `${path("b")}: shard 1/2 is repeated; ${path("a")} has it too`,
  );
});

test.each([
  ["no shard", { shard: undefined }, "this is not the report of a shard; make one with check --shard I/N"],
  ["no engine", { engine: undefined }, "this is not the report of a shard"],
  ["shard 0", { shard: { index: 0, count: 2 } }, "there is no shard 0/2"],
  ["a shard past the last", { shard: { index: 3, count: 2 } }, "there is no shard 3/2"],
  ["impossible bounds", { options: { ...OPTIONS, nodes: 99 } }, "options: nodes"],
  [
    "a case without a root",
    { flaky: [{ ...failure("load-hang", 0), graph: { root: 1, nodes: [] } }] },
    "counterexamples[0]",
  ],
])("a report with %s is refused", async (_, fields, cause) => {
  await expect(merge(shard(1, 2, fields))).rejects.toThrow(`${path("a")}: ${cause}`);
});

test("the note that precision is left to merge goes, and the others stay", async () => {
  expect((await merge(shard(1, 1, { notes: [LEFT_TO_MERGE, "kept"] }))).notes).toEqual(["kept"]);
});

test("a shard's step that loses precision must be a valid case", async () => {
  const precisionLoss = { ...failure("lost-precision", 0), steps: [{ op: "bubble", at: [3] }] };
  await expect(merge(shard(1, 1, { precisionLoss }))).rejects.toThrow("does not exist");
});

const COMPILER = { name: "cc {file}", flags: ["--compiler-command", "cc {file}"], steps: [] };

/** The report of a shard that ran two goals on a compiler. */
const compilerShard = (index, fields) =>
  shard(index, 2, {
    engine: COMPILER,
    options: { runs: 4, seed: 1 },
    generated: { goals: 2, values: 3, unfinished: 0 },
    ...fields,
  });

test("the shards of a compiler make one claim on its values, which needs them all", async () => {
  expect(await merge(compilerShard(1), compilerShard(2))).toMatchObject({
    command: "merge",
    claims: [{ id: "values", verdict: "holds", bounds: "4 acyclic goals from seed 1, with 6 values" }],
  });
  expect(await merge(compilerShard(1))).toMatchObject({ verdict: "inconclusive", problems: ["missing shard 2/2"] });
});

test.each([
  ["an impossible number of goals", { options: { runs: -1, seed: 1 } }, "options: runs"],
  ["an impossible seed", { options: { runs: 4, seed: "x" } }, "options: seed"],
  ["no command", { engine: { ...COMPILER, flags: ["--compiler-command"] } }, "options: nodes"],
])("a compiler's shard with %s is refused", async (_, fields, cause) => {
  await expect(merge(compilerShard(1, fields))).rejects.toThrow(`${path("a")}: ${cause}`);
});

test("--min-immediate is judged on all the shards together, and shown by the loss of lowest rank", async () => {
  const measured = (index, immediate, title) =>
    shard(index, 3, {
      options: { ...OPTIONS, minImmediate: 50 },
      precision: { stored: 10, immediate, clones: 0, leastClones: 0 },
      precisionLoss: title && failure("lost-precision", 9 - index, title),
    });
  expect((await merge(measured(1, 0, "one"), measured(2, 5, "two"), measured(3, 10))).verdict).toBe("holds");
  expect(await merge(measured(1, 0, "one"), measured(2, 4, "two"), measured(3, 10))).toMatchObject({
    verdict: "refuted",
    counterexamples: [{ title: "two" }],
  });
});

test("a shard of an earlier release that says only in words that --fail-fast stopped it is known to have stopped", async () => {
  const merged = await merge(shard(1, 1, { problems: ["--fail-fast stopped the search at its first failure"] }));
  expect(merged.stopped).toBe("fail-fast");
});
