// A command starts at once because it loads only what it uses. bench/start-up.js has the times.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { expect, test } from "vitest";
import { MAIN } from "../helpers/cli.js";
import { finished } from "../helpers/processes.js";
import { ROOT, workspace } from "../helpers/workspace.js";

const { write } = workspace();
const LISTING = write(
  "list.cjs",
  'process.on("exit", () => console.error(JSON.stringify(Object.keys(require.cache))));',
);

/** The sources of all that the real command loads, as paths from the root. */
async function loadedBy(...args) {
  const { code, stderr } = await finished(spawn(process.execPath, ["--require", LISTING, MAIN, ...args]));
  expect(code).toBe(0);
  const files = JSON.parse(stderr.trimEnd().split("\n").at(-1));
  return files.flatMap(sourcesOf).map((file) => relative(ROOT, file));
}

function sourcesOf(file) {
  if (!existsSync(`${file}.map`) || file.includes("node_modules")) return [file];
  return JSON.parse(readFileSync(`${file}.map`, "utf8")).sources.map((source) => resolve(dirname(file), source));
}

test("--version loads the flags, and no command or schema", async () => {
  const loaded = await loadedBy("--version");
  expect(loaded).toContain("cli/flags.ts");
  expect(loaded.filter((file) => /^(commands|runner|reports|curry)\/|zod|fast-check/.test(file))).toEqual([]);
});

test("verify loads no search, no Curry and no page, and of zod's locales only English", async () => {
  const loaded = await loadedBy("verify", `${ROOT}/examples/trace.jsonl`);
  expect(loaded).toContain("commands/verify.ts");
  expect(loaded.filter((file) => /^(runner\/search|curry|reports\/html)\/|fast-check|viz/.test(file))).toEqual([]);
  expect(loaded.filter((file) => file.includes("locales"))).toEqual([expect.stringMatching(/locales\/en.js$/)]);
});
