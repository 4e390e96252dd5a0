// Files that release e110cc2 wrote. Those of the first release are tried in test/runner/files.test.ts.
import { expect, test } from "vitest";
import { runMerge } from "../../commands/merge.js";
import { check } from "../../index.js";
import { report } from "../helpers/cli.js";
import { ROOT } from "../helpers/workspace.js";

const STORED = `${ROOT}/test/fixtures/format-1-e110cc2`;

test("its shards merge, with their reach and their precision", () => {
  const { verdict, claims, reach, random } = runMerge([`${STORED}/shard-1.json`, `${STORED}/shard-2.json`]);
  expect([verdict, claims.map(({ id }) => id)]).toEqual(["holds", ["proposition-1", "proposition-2", "precision"]]);
  expect([reach.length > 5, random.runs]).toEqual([true, 40]);
});

test("its report replays, on the engine that it names", async () => {
  const { code, claims } = await report("replay", `${STORED}/report.json`);
  expect([code, claims.map(({ verdict }) => verdict)]).toEqual([1, Array(4).fill("refuted")]);
});

test("its cases with a history and with a clause serve as a corpus", async () => {
  const gate = (engine) => check(engine, { nodes: 0, runs: 0, corpus: `${STORED}/corpus` });
  expect(await gate("repaired")).toMatchObject({ verdict: "holds", replayed: { cases: 2 } });
  expect((await gate("paper")).failures).toMatchObject({ "collapse-onto-shared": 1 });
});
