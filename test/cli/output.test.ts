// Nothing that was found is lost, and nothing stale stands.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MAIN, report, run, start, workingDirectory } from "../helpers/cli.js";
import { finished } from "../helpers/processes.js";
import { ROOT } from "../helpers/workspace.js";

const { write, path } = workingDirectory();
const SMALL = ["--nodes", "3", "--rhs", "1", "--runs", "0", "--no-features"];
const PASSES = ["check", "--engine", "repaired", ...SMALL];
const FAILS = ["check", "--engine", "paper", "--only", "bubble", ...SMALL];
const read = (name) => readFileSync(path(name), "utf8");
const inShell = (before, args, after = "") =>
  finished(spawn("sh", ["-c", `${before} "$0" "$@" ${after}`, process.execPath, MAIN, ...args], { cwd: path(".") }));

describe("--out", () => {
  test("keeps the user's files and earlier cases, and leaves no temporary file", async () => {
    write("out/notes.txt", "mine");
    write("out/shared-alternative.json", "also mine");
    for (const _ of ["first", "again"])
      expect((await run("check", "--engine", "paper", "--only", "bubble", ...SMALL, "--out", "out")).code).toBe(1);
    expect(readdirSync(path("out")).sort()).toEqual([
      "index.html",
      "junit.xml",
      "notes.txt",
      "pictures",
      "report.json",
      "shared-alternative-2.json",
      "shared-alternative.json",
      "summary.md",
    ]);
    expect(readFileSync(path("out/shared-alternative.json"), "utf8")).toBe("also mine");
  });

  test("gives each JUnit case and suite a time", async () => {
    await run(...PASSES, "--out", "timed");
    const elements = read("timed/junit.xml").match(/<test(case|suites?) [^>]*>/g);
    expect(elements).toEqual(Array(4).fill(expect.stringMatching(/ time="\d+\.\d{3}"/)));
  });

  test("refuses to replace a page that it did not write", async () => {
    write("site/index.html", "<h1>Home</h1>");
    const { code, stderr } = await run("check", "--engine", "repaired", ...SMALL, "--out", "site");
    expect(code).toBe(2);
    expect(readFileSync(path("site/index.html"), "utf8")).toBe("<h1>Home</h1>");
    expect(stderr).toContain("site/index.html: bubblecheck did not write this file");
  });
});

describe("the last run's pass does not stand", () => {
  const expectUnfinished = (folder) => {
    expect(JSON.parse(read(`${folder}/report.json`))).toMatchObject({ verdict: "inconclusive", unfinished: true });
    expect(read(`${folder}/junit.xml`)).toContain('errors="1"');
    for (const name of ["index.html", "summary.md"]) expect(read(`${folder}/${name}`)).toContain("did not finish");
  };

  test.each([
    ["--nodes", "many"],
    ["--corpus", "absent"],
  ])("after %s %s", async (...flags) => {
    expect((await run(...PASSES, "--out", "refused")).code).toBe(0);
    expect((await run(...PASSES, ...flags, "--out=refused")).code).toBe(2);
    expectUnfinished("refused");
  });

  test("after a kill, and merge does not accept it", async () => {
    const shard = ["--shard", "1/1", "--out", "killed"];
    await run(...PASSES, ...shard);
    const child = start(...PASSES, ...shard, "--nodes", "9", "--workers", "1");
    await once(child.stderr, "data");
    child.kill("SIGKILL");
    await once(child, "close");
    expectUnfinished("killed");
    expect(await report("merge", "killed/report.json")).toMatchObject({
      code: 3,
      problems: ["killed/report.json: this run did not finish"],
    });
  });

  test("but a report that is the input of a refused command is kept", async () => {
    const shard = write("own/report.json", readFileSync(`${ROOT}/test/fixtures/format-1/shard-1.json`));
    expect((await run("merge", shard, shard, "--out", "own")).code).toBe(2);
    expect(JSON.parse(read("own/report.json")).shard).toEqual({ index: 1, count: 2 });
  });
});

test("a report names the counterexamples of earlier runs that lie beside it", async () => {
  await run(...FAILS, "--out", "mended");
  const { code, stdout } = await run(...PASSES, "--out", "mended");
  expect(code).toBe(0);
  for (const text of [stdout, read("mended/index.html"), read("mended/summary.md")])
    expect(text).toMatch(/1 file from earlier runs.*: shared-alternative.json/);
});

test("a drawing that fails loses the pictures, and nothing else", async () => {
  const hook = write("no-wasm.cjs", 'WebAssembly.instantiate = async () => { throw new Error("no memory"); };');
  const { code, stdout } = await inShell(`NODE_OPTIONS="-r ${hook}"`, [...FAILS, "--out", "undrawn"]);
  expect(code).toBe(1);
  expect(existsSync(path("undrawn/shared-alternative.json"))).toBe(true);
  expect(stdout).toContain("shared-alternative could not be drawn");
  expect(read("undrawn/index.html")).toContain("p (z ? z)");
});

test("a file that cannot be written costs no other, and not the verdict", async () => {
  write("blocked/pictures", "a file, where a directory is wanted");
  const { code, stderr } = await run(...FAILS, "--out", "blocked");
  expect(code).toBe(1);
  expect(JSON.parse(read("blocked/report.json")).verdict).toBe("refuted");
  expect(stderr).toContain("blocked/pictures");
});

test("a directory that takes no file is refused before the search", async () => {
  const { code, stdout, stderr } = await inShell("trap '' XFSZ; ulimit -f 0;", [...PASSES, "--out", "full"]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^bubblecheck: full\/report.json: [^\n]+\n$/);
});

test.skipIf(!existsSync("/dev/full"))("a pass that could not be printed is no pass", async () => {
  const { code, stderr } = await inShell("", [...PASSES, "--json"], ">/dev/full");
  expect(code).toBe(2);
  expect(stderr).toEqual(expect.stringContaining("standard output: ENOSPC"));
  expect((await inShell("", FAILS, ">/dev/full")).code).toBe(1);
});
