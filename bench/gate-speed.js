// The time of the default gate, green and red, beside the engine's own time and beside a release.
// Usage: npm run bench:gate-speed [-- COMMIT]. It needs git, Python and a C++ compiler.
import { execSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { builtEngine } from "./native.js";
import { builtRelease, LATEST_RELEASE } from "./release.js";
import { median, row } from "./table.js";

const release = process.argv[2] ?? LATEST_RELEASE;
const scratch = builtRelease(release);
const engine = builtEngine(join(scratch, "engine"));

function secondsOf(work) {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

/** The seconds that `check` takes in the package at `root`. It must end with the given exit code. */
function gateSeconds(root, code, command, ...flags) {
  return secondsOf(() => {
    const args = [join(root, "dist/cli/main.js"), "check", "--engine-command", command, ...flags];
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (status !== code) throw new Error(`${command} ended with ${status}:\n${stdout}`);
  });
}

/** The seconds that the engine takes alone, on one core, to read all the requests of a gate from files and answer them. */
function ownSeconds(command) {
  const folder = mkdtempSync(join(scratch, "requests-"));
  gateSeconds(".", 0, `tee "${folder}/$$" | ${command}`, "--strict");
  return secondsOf(() => {
    for (const file of readdirSync(folder)) execSync(`${command} < "${join(folder, file)}" > /dev/null`);
  });
}

row("correct engine", "the engine alone", "the gate", "`--quick`", `the gate in ${release}`);
for (const [name, command, repeats] of [
  ["native, with `changes`", `${engine} changes`, 3],
  ["native, with whole graphs", `${engine} whole`, 3],
  ["the Python example", "python3 examples/python/engine.py", 1],
]) {
  const gates = [["."], [".", "--quick"], [scratch]];
  const runs = Array.from({ length: repeats }, () =>
    gates.map(([root, ...flags]) => gateSeconds(root, 0, command, "--strict", ...flags)),
  );
  row(name, ownSeconds(command), ...gates.map((_, i) => median(runs.map((run) => run[i]))));
}

console.log();
row("fault of the native engine", "seconds", "with `--fail-fast`");
for (const fault of ["early", "crash", "leftover", "counter", "hang", "large-hang"]) {
  const command = `${engine} changes ${fault}`;
  row(`\`${fault}\``, gateSeconds(".", 1, command), gateSeconds(".", 1, command, "--fail-fast"));
}
