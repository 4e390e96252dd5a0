// Imports go one way, as docs/architecture.md lists the folders.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { alg, Graph } from "@dagrejs/graphlib";
import { expect, test } from "vitest";
import { ROOT } from "./helpers/workspace.js";

/** From the top down. Folders in one row do not import each other. */
const LAYERS = [
  ["cli", "explorer"],
  ["commands"],
  ["runner"],
  ["reports"],
  ["generators", "properties", "curry"],
  ["model"],
  ["support"],
];

const topOf = (file) => file.split("/")[0];
const depthOf = (file) => LAYERS.findIndex((row) => row.includes(topOf(file)));
const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(folder, name));
const files = LAYERS.flat().flatMap(filesIn);
const textOf = (file) => readFileSync(join(ROOT, file), "utf8");
const imports = files.flatMap((from) =>
  [...textOf(from).matchAll(/(?:(?:import|export)( type)? [^;]*?from |import\(?\s*)"(\.[^"]*)\.js"/g)].map(
    ([, isType, target]) => ({ from, isType, to: `${join(dirname(from), target)}.ts` }),
  ),
);

/** The circles that imports make, of types too, when each file stands for `unitOf(file)`. */
function circles(unitOf, edges = imports) {
  const graph = new Graph();
  for (const { from, to } of edges) if (unitOf(from) !== unitOf(to)) graph.setEdge(unitOf(from), unitOf(to));
  return alg.findCycles(graph);
}

test("each folder imports only those below it", () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ from, to }) => topOf(from) !== topOf(to) && depthOf(from) >= depthOf(to))).toEqual([]);
});

test.each([
  ["files", (file) => file],
  ["folders", dirname],
])("there is no circle between %s", (_, unitOf) => {
  expect(circles(unitOf)).toEqual([]);
  expect(circles(unitOf, [...imports, { from: "model/graph.ts", to: "model/engines/heap.ts" }])).toHaveLength(1);
});

test("test/ mirrors the folders of the source", () => {
  const folders = filesIn("test")
    .filter((file) => file.endsWith(".test.ts"))
    .map((file) => dirname(file.slice("test/".length)));
  expect(folders.filter((folder) => !existsSync(join(ROOT, folder)))).toEqual([]);
  expect(LAYERS.flat().filter((top) => !folders.map(topOf).includes(top))).toEqual([]);
});

test("no engine can reach an oracle's code, and no oracle an engine's", () => {
  const reach = (starts) => {
    const reached = new Set(starts);
    for (const file of reached)
      for (const { from, to, isType } of imports) if (from === file && !isType) reached.add(to);
    return [...reached];
  };
  const isEngine = (file) => file.startsWith("model/engines/");
  expect(reach(files.filter(isEngine))).not.toContain("model/dominance.ts");
  expect(
    reach(["properties/oracles/oracle.ts", "properties/checker.ts", "properties/oracles/confirm.ts"]).filter(isEngine),
  ).toEqual([]);
});

test("only the command line prints or exits, and the module host, which is a process of its own", () => {
  const loud = files.filter((file) => /console\.|process\.(exit|stdout|stderr)/.test(textOf(file)));
  expect(loud.filter((file) => topOf(file) !== "cli")).toEqual(["runner/drivers/module-host.ts"]);
});

test("the library exports what docs/library.md lists, and no more", async () => {
  const documented = [...textOf("docs/library.md").matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
  expect(Object.keys(await import("../index.js")).sort()).toEqual(documented.sort());
});
