// The explorer in Chromium, on a file.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { INPUT_LIMITS } from "../../support/limits.js";
import { argumentsOf, report, run } from "../helpers/cli.js";
import { CORRECT, explorerTest } from "../helpers/explorer.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const test = explorerTest();
const { path, write } = workspace();
const SURVIVES = "✗ a pattern node survives";

test("a program that explore was given is walked up to its first fault, and to its value on another engine", async ({
  open,
}) => {
  const explorer = await open({ file: `${ROOT}/examples/map.curry` });
  await explorer.click("#first");
  expect(await explorer.verdicts()).toEqual([CORRECT, CORRECT]);
  await explorer.click("#fault");
  expect(await explorer.verdicts()).toEqual([SURVIVES, CORRECT]);
  const [left, right] = await explorer.graphs();
  expect(right).toBe(left);
  expect((await report(...argumentsOf(await explorer.text("#line")))).verdict).toBe("refuted");

  await explorer.pick("#left", "repaired");
  await explorer.page.focus("#position");
  await explorer.press("End");
  expect(await explorer.text("#left-state")).toContain("1 value: [1,3,2]");
});

test("each counterexample of a report can be picked, linked to, and edited by hand", async ({ open }) => {
  await run(
    "replay",
    ...["shared-alternative", "pattern-node-survives"].map(
      (kind) => `${ROOT}/test/fixtures/format-1/corpus/${kind}.json`,
    ),
    "--out",
    path("two"),
  );
  const explorer = await open();
  await explorer.openFile(path("two/report.json"));
  await explorer.pick("#run", "a pattern node survives");
  expect(await explorer.text("#left-recorder")).toBe("paper (recorded)");
  expect(await explorer.text("#line")).toMatch(/ --engine paper --engine tight$/);
  const linked = await open({ address: new URL(explorer.page.url()).hash });
  expect(await linked.verdicts()).toEqual([SURVIVES, CORRECT]);
  await linked.click("#by-hand");
  expect(await linked.page.inputValue("#graph")).toBe("f z z where z = C A");
  expect(await linked.verdicts()).toEqual([SURVIVES, CORRECT]);
});

test("at each state of a file, the line and the saved case give the verdicts that are on the page", async ({
  open,
}) => {
  const steps = ["p z (q (f z)) where z = A", "f x = x", "q x = k x"];
  await run("step", ...steps, "--engine", "tight", "--out", path("tight"));
  const explorer = await open({ file: path("tight/report.json") });
  await explorer.pick("#right", "paper");
  for (const [onPaper, code] of [
    ["✗ collapse onto a shared node", 1],
    [CORRECT, 0],
  ]) {
    await explorer.click("#forward");
    expect(await explorer.verdicts()).toEqual([CORRECT, onPaper]);
    expect((await run(...argumentsOf(await explorer.text("#line")))).code).toBe(code);
    expect((await run("replay", write("saved.json", await explorer.download("#save-case")))).code).toBe(code);
  }
});

test("a trace is shown as it was recorded, with the line of each state", async ({ open }) => {
  const explorer = await open();
  await explorer.openFile(`${ROOT}/examples/compressed-edge.jsonl`);
  expect(await explorer.text("#step")).toContain("compressed-edge.jsonl:3");
  expect(await explorer.text("#left-state")).toContain("A stores ind as its dominator, but the path P → A avoids ind.");
});

test("a large graph is cut down to the step, and its shared nodes keep their names", async ({ open }) => {
  const graph = `p (f z z) [${Array(200).fill(1)}] where z = C A`;
  const explorer = await open({ file: write("large.json", { graph, steps: ["f x (C y) = k y x"] }) });
  await explorer.click("#back");
  expect((await explorer.graphs())[0]).toContain("where z = C");
  await explorer.click("#forward");
  expect((await explorer.graphs())[0]).toMatch(/^\(405 nodes\) .* where y = A$/);
  expect(await explorer.text("#left-state")).toMatch(/Cut down to the \d+ of 405 nodes nearest the fault/);
});

test("a file that is too large, or is none of ours, is refused with the reason", async ({ open }) => {
  const explorer = await open();
  await explorer.openFile(write("huge.jsonl", " ".repeat(INPUT_LIMITS.exploredBytes + 1)));
  expect(await explorer.text("#complaint")).toBe("huge.jsonl: the file is larger than the limit of 16 MiB");
  expect(await explorer.verdicts()).toEqual([]);
  await explorer.openFile(write("cut.jsonl", readFileSync(`${ROOT}/examples/trace.jsonl`, "utf8").slice(0, -20)));
  expect(await explorer.text("#complaint")).toMatch(/^cut.jsonl:3/);
});

test("text from a file stays text", async ({ open }) => {
  const label = "</script><!--<img src=x>";
  const { page } = await open({ file: write("<img src=y>.json", { root: 0, nodes: [{ id: 0, label }] }) });
  expect(await page.innerText("#left-state")).toContain(label);
  expect(await page.innerText("#file")).toContain("<img src=y>.json");
  expect(await page.locator("img").count()).toBe(0);
});
