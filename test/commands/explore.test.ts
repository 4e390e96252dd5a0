import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run, workingDirectory } from "../helpers/cli.js";
import { ROOT } from "../helpers/workspace.js";

const { path, write } = workingDirectory();

test("it writes one file, which holds the program and not its path", async () => {
  expect(await run("explore", `${ROOT}/examples/map.curry`)).toEqual({
    code: 0,
    stdout: "explorer: report/explorer.html\n",
    stderr: "",
  });
  expect(readdirSync("report")).toEqual(["explorer.html"]);
  const page = readFileSync("report/explorer.html", "utf8");
  expect(page).toContain('{"file":"map.curry","text":');
  expect(page).not.toContain(ROOT);
});

test("the report in its folder stays, even after bad usage", async () => {
  await run("step", "h (A ? B)", "bubble", "--out", "kept");
  const before = readFileSync("kept/report.json", "utf8");
  expect((await run("explore", "--out", "kept", "kept/report.json")).code).toBe(0);
  expect((await run("explore", "--out", "kept", "--engine", "paper")).code).toBe(2);
  expect(readFileSync("kept/report.json", "utf8")).toBe(before);
});

test("it does not replace a page of the user's", async () => {
  write("mine/explorer.html", "<p>mine</p>");
  expect((await run("explore", "--out", "mine")).code).toBe(2);
  expect(readFileSync("mine/explorer.html", "utf8")).toBe("<p>mine</p>");
});

test.each([
  ["bad.curry", "main = (", "bad.curry:1:9: "],
  ["bad.jsonl", '{"root":0,"nodes":[{"id":0,"label":"A"}]}\n{"root":', "bad.jsonl:2"],
  ["bad.json", { graph: "p (", steps: [] }, "bad.json: graph, column 4: "],
  ["green.json", { counterexamples: [] }, "green.json: this report holds no counterexample"],
  ["newer.json", { format: 2, steps: [] }, "format 2 is newer"],
  ["empty.jsonl", "", "empty.jsonl: "],
])("a file that the page could not open is refused at once: %s", async (name, content, message) => {
  write(name, content);
  const { code, stderr } = await run("explore", "--out", "refused", name);
  expect(code).toBe(2);
  expect(stderr).toContain(message);
  expect(existsSync(path("refused"))).toBe(false);
});
