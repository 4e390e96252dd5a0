import { execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import { Writable } from "node:stream";
import { afterAll, beforeAll } from "vitest";
import { runCommandLine } from "../../cli/command-line.js";
import { ROOT, workspace } from "./workspace.js";

export const MAIN = join(ROOT, "dist/cli/main.js");

/** Runs a command line in this process. */
export async function run(...args) {
  const printed = { stdout: "", stderr: "" };
  const streamTo = (name) =>
    new Writable({
      write(text, _, done) {
        printed[name] += text;
        done();
      },
    });
  const code = await runCommandLine(args, { stdout: streamTo("stdout"), stderr: streamTo("stderr"), on() {} });
  return { code, ...printed };
}

export async function report(...args) {
  const { code, stdout } = await run(...args, "--json");
  return { code, ...JSON.parse(stdout) };
}

/** The arguments of a printed command line, as a shell gives them. */
export function argumentsOf(line) {
  const script = `bubblecheck() { printf '%s\\0' "$@"; }\n${line}`;
  return execFileSync("sh", ["-c", script], { encoding: "utf8" }).split("\0").slice(0, -1);
}

/** Starts the real command, for what only a process shows: signals, pipes, exit codes and clean-up. */
export const start = (...args) => spawn(process.execPath, [MAIN, ...args]);

/** A workspace that is also the working directory, for as long as the test file runs. */
export function workingDirectory() {
  const space = workspace();
  beforeAll(() => process.chdir(space.path(".")));
  afterAll(() => process.chdir(ROOT));
  return space;
}
