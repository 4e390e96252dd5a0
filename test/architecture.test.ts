// Imports go one way, as docs/architecture.md draws it.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/cli.js";

const MAY_IMPORT = {
  model: [],
  generators: ["model"],
  properties: ["model"],
  runner: ["model", "generators", "properties"],
  reports: ["model"],
  cli: ["model", "properties", "runner", "reports"],
};

const layerOf = (file) => file.split("/")[0];
const files = Object.keys(MAY_IMPORT).flatMap((layer) =>
  readdirSync(join(ROOT, layer), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(layer, name)),
);
const textOf = (file) => readFileSync(join(ROOT, file), "utf8");
const imports = files.flatMap((from) =>
  [...textOf(from).matchAll(/(?:import|export)( type)? [^;]*?from "(\.[^"]*)\.js"/g)].map(([, isType, target]) => ({
    from,
    isType,
    to: `${join(dirname(from), target)}.ts`,
  })),
);

test("each layer imports only those below it, and reports only the types of results besides", () => {
  const isAllowed = ({ from, to, isType }) =>
    [layerOf(from), ...MAY_IMPORT[layerOf(from)]].includes(layerOf(to)) ||
    (layerOf(from) === "reports" && to === "reports/report.ts" && isType);
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter((each) => !isAllowed(each))).toEqual([]);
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
  expect(loud.filter((file) => layerOf(file) !== "cli")).toEqual(["runner/drivers/module-host.ts"]);
});

test("the library exports what docs/library.md lists, and no more", async () => {
  const documented = [...textOf("docs/library.md").matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
  expect(Object.keys(await import("bubblecheck")).sort()).toEqual(documented.sort());
});
