// An earlier release, built in a folder that goes when the benchmark ends, so that it can be timed in the same run.
import { execSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const LATEST_RELEASE = "9973fa3";

export function builtRelease(commit) {
  const folder = mkdtempSync(join(tmpdir(), "bubblecheck-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  execSync(`git archive ${commit} | tar -x -C "${folder}"`);
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  execSync("npm run --silent build", { cwd: folder });
  return folder;
}
