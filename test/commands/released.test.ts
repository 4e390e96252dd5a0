// Files that releases e110cc2 and 9973fa3 wrote. Those of the first release are tried in test/runner/files.test.ts.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runMerge } from "../../commands/merge.js";
import { check } from "../../index.js";
import { report } from "../helpers/cli.js";
import { ours, PATIENT } from "../helpers/compilers.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const { write } = workspace();
const STORED = `${ROOT}/test/fixtures/format-1-e110cc2`;

test("its shards merge, with their reach and their precision", async () => {
  const { verdict, claims, reach, random } = await runMerge([`${STORED}/shard-1.json`, `${STORED}/shard-2.json`]);
  expect(verdict).toBe("holds");
  expect(claims.map(({ id }) => id)).toEqual(["proposition-1", "proposition-2", "precision"]);
  expect(reach.length > 5).toBe(true);
  expect(random.runs).toBe(40);
});

test("its report replays, on the engine that it names", async () => {
  const { code, claims } = await report("replay", `${STORED}/report.json`);
  expect(code).toBe(1);
  expect(claims.map(({ verdict }) => verdict)).toEqual(Array(4).fill("refuted"));
});

test("its cases with a history and with a clause serve as a corpus", async () => {
  const gate = (engine) => check(engine, { nodes: 0, runs: 0, corpus: `${STORED}/corpus` });
  expect(await gate("repaired")).toMatchObject({ verdict: "holds", replayed: { cases: 2 } });
  expect((await gate("paper")).failures).toMatchObject({ "collapse-onto-shared": 1 });
});

describe("of 9973fa3", () => {
  const LATEST = `${ROOT}/test/fixtures/format-1-9973fa3`;
  const shards = (name) => [1, 2].map((index) => `${LATEST}/${name}-shard-${index}.json`);

  test("a compiler's shards merge", async () => {
    const merged = await runMerge(shards("compiler"));
    expect(merged).toMatchObject({ verdict: "holds", generated: { goals: 6 }, claims: { length: 4 } });
  });

  test("shards that --fail-fast stopped merge, and the failures that it left aside are no error", async () => {
    expect(await runMerge(shards("fail-fast"))).toMatchObject({
      verdict: "refuted",
      problems: ["--fail-fast stopped the search at its first failure"],
    });
  });

  test.each([
    ["values.json", "values"],
    ["traced.json", "shared-alternative"],
  ])("the module in %s replays", async (file, kind) => {
    const replayed = (engine) =>
      report(
        "replay",
        `${LATEST}/corpus/${file}`,
        "--compiler-command",
        ours(engine, "--trace", "{trace}"),
        ...PATIENT,
      );
    expect((await replayed("paper")).claims[0].kinds).toContain(kind);
    expect((await replayed("tight")).verdict).toBe("holds");
  });
});

test("a shard of a release is not merged with one of today, which deals out the work in another way", async () => {
  const earlier = `${STORED}/shard-1.json`;
  const second = JSON.parse(readFileSync(`${STORED}/shard-2.json`, "utf8"));
  const { options } = await check("repaired", { nodes: 1, runs: 0 });
  const today = write("today.json", { ...second, options: { ...second.options, quick: options.quick } });
  await expect(runMerge([earlier, today])).rejects.toThrow('release is "this one" here and "an earlier one" there');
});
