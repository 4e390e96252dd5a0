// How soon does the gate announce each planted fault, beside a release, and does --quick catch it?
// Usage: npm run bench:gate [-- COMMIT [PATTERN]], where PATTERN picks faults by name. It needs git and a C++ compiler.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { FAULTS } from "../test/engines/faults.js";
import { HEAP_FAULTS } from "../test/engines/heap/faults.js";
import { builtEngine } from "./native.js";
import { NATIVE_FAULTS } from "./native-faults.js";
import { builtRelease, LATEST_RELEASE } from "./release.js";
import { median, row } from "./table.js";

const [release = LATEST_RELEASE, pattern = ""] = process.argv.slice(2);
const scratch = builtRelease(release);

/** The flags for an engine that `call` makes, with a function of `file` in test/engines/. */
function moduleFlags(file, call) {
  const [path, source] = [join(scratch, "engine.mjs"), pathToFileURL(resolve("test/engines", file))];
  writeFileSync(path, `import * as all from "${source}"; export default () => all.${call};`);
  return ["--engine-module", path];
}

const PLANTED = [
  ...Object.entries(NATIVE_FAULTS).map(([name, { edits }]) => ({
    set: "native",
    name,
    flags: () => ["--engine-command", `${builtEngine(join(scratch, "engine"), edits)} changes`],
  })),
  ...Object.keys(FAULTS).map((name) => ({
    set: "small",
    name,
    flags: () => moduleFlags("switchable.js", `switchable("${name}")`),
  })),
  ...Object.entries(HEAP_FAULTS).flatMap(([name, { thresholds }]) =>
    thresholds.map((threshold) => ({
      set: "heap",
      name: `${name} at ${threshold}`,
      flags: () => moduleFlags("heap/engine.js", `heapEngine("${name}", ${threshold})`),
    })),
  ),
];

/** The seconds from the start of `check`, in the package at `root`, to its first failure. Infinite if it passes. */
async function secondsToFailure(root, flags) {
  const began = performance.now();
  const args = [join(root, "dist/cli/main.js"), "check", "--strict", ...flags];
  const gate = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  let seconds;
  gate.stderr.on("data", (text) => {
    if (!text.includes("found a failure") || seconds !== undefined) return;
    seconds = (performance.now() - began) / 1000;
    gate.kill();
  });
  const [code] = await once(gate, "close");
  if (seconds === undefined && code !== 0) throw new Error(`${args.join(" ")} ended with ${code}`);
  return seconds ?? Number.POSITIVE_INFINITY;
}

const results = [];
row("fault", `seconds in ${release}`, "seconds now", "with `--quick`");
for (const { set, name, flags } of PLANTED.filter(({ set, name }) => new RegExp(pattern).test(`${set} ${name}`))) {
  const engine = flags();
  const before = await secondsToFailure(scratch, engine);
  const now = await secondsToFailure(".", engine);
  const quick = await secondsToFailure(".", [...engine, "--quick"]);
  results.push({ set, name, before, now, quick });
  row(`${set}: ${name}`, ...[before, now, quick].map((seconds) => (Number.isFinite(seconds) ? seconds : "escapes")));
}

console.log();
row("faults", "planted", `caught in ${release}`, "now", "with `--quick`", `median seconds in ${release}`, "now");
for (const set of [...new Set(results.map((each) => each.set)), "all"]) {
  const own = results.filter((each) => set === "all" || each.set === set);
  const caught = ["before", "now", "quick"].map((gate) => own.filter((each) => Number.isFinite(each[gate])).length);
  const medians = ["before", "now"].map((gate) => median(own.map((each) => each[gate])));
  row(set, ...[own.length, ...caught].map(String), ...medians);
}
const lost = results.filter(({ before, now }) => Number.isFinite(before) && !Number.isFinite(now));
console.log(`\ncaught in ${release} and not now: ${lost.map(({ name }) => name).join(", ") || "none"}`);
process.exitCode = lost.length > 0 ? 1 : 0;
