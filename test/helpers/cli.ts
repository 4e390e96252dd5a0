import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
export const MAIN = join(ROOT, "dist/cli/main.js");

export function finished(child) {
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  return new Promise((done) => child.on("close", (code) => done({ code, ...output })));
}

/** A directory that goes when the test file ends, and the built command running in it. */
export function workspace() {
  const directory = mkdtempSync(join(tmpdir(), "bubblecheck-"));
  afterAll(() => rmSync(directory, { recursive: true, force: true }));
  const path = (name) => join(directory, name);
  const start = (...args) => spawn(process.execPath, [MAIN, ...args], { cwd: directory });
  const run = (...args) => finished(start(...args));
  return {
    path,
    start,
    run,
    write(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(
        path(name),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
      return path(name);
    },
    async report(...args) {
      const { code, stdout } = await run(...args, "--json");
      return { code, ...JSON.parse(stdout) };
    },
  };
}

/** The command line of test/engines/serve.js. */
export function served(...args) {
  return [process.execPath, join(ROOT, "test/engines/serve.js"), ...args].map((word) => JSON.stringify(word)).join(" ");
}

/** A process that has ended but was not yet reaped does not count. */
export function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    return !existsSync("/proc") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
