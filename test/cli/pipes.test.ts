// Files that are named pipes, and files that cannot be written.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, linkSync, readFileSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { describe, expect, test } from "vitest";
import { report, run, start, workingDirectory } from "../helpers/cli.js";
import { finished } from "../helpers/processes.js";
import { ROOT } from "../helpers/workspace.js";

const { write } = workingDirectory();
const PAIR = `${ROOT}/examples/programs/pair.curry`;
let pipes = 0;

function newPipe() {
  const name = `pipe-${++pipes}`;
  execFileSync("mkfifo", [name]);
  return name;
}

describe("a named pipe", () => {
  test.each(
    [["verify"], ["replay"], ["run"], ["merge"], ["check", "--policy"], ["run", PAIR, "--trace"]].map((words) => [
      words,
    ]),
  )("with nobody at its other end does not outlast --timeout: %j", async (words) => {
    expect(await report(...words, newPipe(), "--timeout", "0.05")).toMatchObject({
      code: 3,
      problems: ["time ran out after 0.05 s"],
    });
  });

  test("with no writer does not keep the process from ending on SIGTERM", async () => {
    const child = start("verify", `${ROOT}/examples/trace.jsonl`, newPipe(), "--json");
    const ended = finished(child);
    await once(child.stderr, "data");
    child.kill("SIGTERM");
    const { code, stdout } = await ended;
    expect(code).toBe(3);
    expect(JSON.parse(stdout).problems).toContain("interrupted");
  });

  test("is read and written as a file is", async () => {
    const [program, trace] = [newPipe(), newPipe()];
    const [ran, traced] = await Promise.all([
      report("run", program, "--trace", trace),
      readFile(trace, "utf8"),
      writeFile(program, "main = not True"),
    ]);
    expect(ran).toMatchObject({ code: 0, values: ["False"] });
    expect((await run("verify", write("piped.jsonl", traced))).code).toBe(0);
  });
});

describe("run --trace", () => {
  const POLICY = "rewrite n = root\nbubble n = root\n";

  test.each([
    ["--policy", "mine.curry", "mine.curry"],
    ["--engine-module", "engine.js", "engine.js"],
    ["--engine-command", "python3 engine.py", "engine.py"],
  ])("does not overwrite the file of %s", async (flag, value, file) => {
    write(file, POLICY);
    expect(await run("run", PAIR, flag, value, "--trace", `./${file}`)).toMatchObject({
      code: 2,
      stderr: `bubblecheck: ${file}: --trace would overwrite the engine\n`,
    });
    expect(readFileSync(file, "utf8")).toBe(POLICY);
  });

  test("does not overwrite the program under another name", async () => {
    linkSync(write("own.curry", "main = 1"), "alias");
    expect((await run("run", "own.curry", "--trace", "alias")).code).toBe(2);
    expect(readFileSync("own.curry", "utf8")).toBe("main = 1");
  });

  test.skipIf(!existsSync("/dev/full"))("on a full disk keeps a counterexample, and gives no pass", async () => {
    expect(await report("run", PAIR, "--engine", "paper", "--trace", "/dev/full")).toMatchObject({
      code: 1,
      counterexamples: [{ kind: "collapse-onto-shared" }],
      problems: ["/dev/full: the disk is full"],
    });
    expect((await run("run", PAIR, "--trace", "/dev/full")).code).toBe(2);
  });
});
