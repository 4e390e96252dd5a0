import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./workspace.js";

export function finished(child) {
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  return new Promise((done) => child.on("close", (code) => done({ code, ...output })));
}

/** The command line of test/engines/serve.js. */
export function served(...args) {
  return [process.execPath, join(ROOT, "test/engines/serve.js"), ...args].map((word) => JSON.stringify(word)).join(" ");
}

/** Linux sets this among the flags of a process before it closes its files, and keeps it on a zombie. */
const EXITING = 4;

export function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    if (!existsSync("/proc")) return true;
    const flags = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ")[6];
    return (flags & EXITING) === 0;
  } catch {
    return false;
  }
}

export function onPath(program) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
}

const missed = new Set();

/** Skips the test unless `program` is installed, and says so. REQUIRED_PROGRAMS names those that must be. */
export function needs({ skip }, program, isInstalled = onPath(program) !== undefined) {
  if (isInstalled) return;
  const reason = `${program} is not installed`;
  if (process.env.REQUIRED_PROGRAMS?.split(" ").includes(program)) throw new Error(reason);
  if (!missed.has(program)) process.stderr.write(`${reason}, so the tests that need it are skipped\n`);
  missed.add(program);
  skip(reason);
}
