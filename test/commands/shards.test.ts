import { beforeAll, expect, test } from "vitest";
import { runMerge } from "../../commands/merge.js";
import { check } from "../../index.js";
import { switchable } from "../engines/switchable.js";
import { workspace } from "../helpers/workspace.js";

const { write } = workspace();
const OPTIONS = { nodes: 4, rhs: 1, runs: 120, runSteps: 200, listDepth: 500, seed: 3, workers: 1 };
const plain = (value) => JSON.parse(JSON.stringify(value));
let whole: unknown;
let shards: unknown;
let files: unknown;

beforeAll(async () => {
  whole = await check("paper", OPTIONS);
  shards = await Promise.all([1, 2, 3].map((index) => check("paper", { ...OPTIONS, shard: { index, count: 3 } })));
  files = shards.map((shard, i) => write(`shard-${i + 1}.json`, shard));
});

test("two workers give the report of one", async () => {
  expect(await check("paper", { ...OPTIONS, workers: 2 })).toEqual(whole);
});

test("merged shards give the report of an unsharded run, in any order", async () => {
  expect(whole.counterexamples).toHaveLength(4);
  expect(plain(await runMerge(files.toReversed()))).toEqual(plain({ ...whole, command: "merge" }));
});

test("the work is split evenly", () => {
  expect(shards.map(({ random }) => random.runs)).toEqual([40, 40, 40]);
  for (const { checked } of shards) expect(checked.rewrite / whole.checked.rewrite).toBeCloseTo(1 / 3, 1);
});

test("a missing shard is inconclusive, never a pass", async () => {
  const file = write("alone.json", await check("repaired", { nodes: 3, runs: 5, shard: { index: 2, count: 3 } }));
  expect(await runMerge([file])).toMatchObject({ verdict: "inconclusive", problems: ["missing shards 1/3, 3/3"] });
});

test("a failure that was counted cannot pass, even if its case is lost", async () => {
  const emptied = shards.map((shard, i) => write(`emptied-${i}.json`, { ...shard, counterexamples: [] }));
  expect((await runMerge(emptied)).verdict).toBe("inconclusive");
});

test("a repeated shard is refused", async () => {
  await expect(runMerge([...files, files[0]])).rejects.toThrow("shard 1/3 is repeated");
});

test.each([
  [(shard) => ({ ...shard, seed: 4 }), 'seed is "4" here and "3" there'],
  [(shard) => ({ ...shard, options: { ...shard.options, nodes: 5 } }), "nodes is"],
  [(shard) => ({ ...shard, shard: { index: 2, count: 4 } }), "number of shards is"],
  [(shard) => ({ ...shard, engine: { ...shard.engine, flags: ["--engine", "repaired"] } }), "engine is"],
  [() => whole, "not the report of a shard"],
  [(shard) => ({ ...shard, format: 2 }), "format 2 is newer"],
])("a mismatched shard is refused (%#)", async (change, message) => {
  await expect(runMerge([files[0], write("changed.json", change(shards[1])), files[2]])).rejects.toThrow(message);
});

test("shards of two versions of one engine are refused, whichever comes first", async () => {
  const shard = async (index, version) => {
    const engine = { ...switchable(), version };
    return write(`v${index}.json`, await check(engine, { nodes: 2, runs: 3, shard: { index, count: 3 } }));
  };
  const unstarted = write(
    "v1.json",
    await check(() => undefined, { nodes: 2, runs: 3, shard: { index: 1, count: 3 } }),
  );
  const mixed = [unstarted, await shard(2, "a1"), await shard(3, 2)];
  await expect(runMerge(mixed)).rejects.toThrow(`engine's version is "2" here and "a1" there`);
  const same = [await shard(1, "a1"), await shard(2, "a1"), await shard(3, "a1")];
  expect(await runMerge(same)).toMatchObject({ verdict: "holds", engine: { version: "a1" } });
});
