// The time of the default gate, green and red, beside that of a release.
// Usage: npm run bench:gate-speed [-- COMMIT]. It needs git and a C++ compiler.
import { execSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { builtRelease } from "./release.js";

const release = process.argv[2] ?? "e110cc2";
const scratch = builtRelease(release);
const engine = join(scratch, "engine");
execSync(`c++ -O2 -std=c++17 -o "${engine}" bench/engine.cpp`);

/** The seconds that `check` takes in the package at `root`. It must end with the given exit code. */
function seconds(root, code, command, ...flags) {
  const began = performance.now();
  const args = [join(root, "dist/cli/main.js"), "check", "--engine-command", command, ...flags];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== code) throw new Error(`${command} ended with ${status}:\n${stdout}`);
  return (performance.now() - began) / 1000;
}

const row = (...cells) => console.log(`| ${cells.map((cell) => cell.toFixed?.(1) ?? cell).join(" | ")} |`);

/** The release has none. */
const NO_WORKLOADS = ["--loop-steps", "0", "--heap-nodes", "0", "--program-steps", "0"];

row("correct engine", `seconds in ${release}`, "seconds now", "times as fast");
row("---", "--:", "--:", "--:");
for (const [name, command] of [
  ["native, with `changes`", `"${engine}" changes`],
  ["native, with whole graphs", `"${engine}" whole`],
  ["the Python example", "python3 examples/python/engine.py"],
]) {
  const [before, now] = [scratch, "."].map((root) => seconds(root, 0, command));
  const bare = command.endsWith("changes") ? seconds(".", 0, command, ...NO_WORKLOADS) : undefined;
  row(name, before, now, before / now);
  if (bare) row("the same, without the workloads", before, bare, before / bare);
}

console.log();
row("fault of the native engine", "seconds", "with `--fail-fast`");
row("---", "--:", "--:");
for (const fault of ["early", "crash", "leftover", "counter", "hang", "large-hang"]) {
  const command = `"${engine}" changes ${fault}`;
  row(`\`${fault}\``, seconds(".", 1, command), seconds(".", 1, command, "--fail-fast"));
}
