// What do parents and dominators cost a program that makes no choice? This runs the C example with and without them.
// Usage: npm run bench:attributes [-- RUNS]
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "../examples/c/generate.js";
import { parse } from "../examples/c/parse.js";

const runs = Number(process.argv[2] ?? 11);
const scratch = mkdtempSync(join(tmpdir(), "bubblecheck-"));
const VARIANTS = { plain: ["-DPLAIN"], attributed: [] };

function run(program) {
  const began = performance.now();
  const { stdout, stderr, status } = spawnSync(program, { encoding: "utf8", env: { STATISTICS: "1" } });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - began) / 1000, stdout, ...JSON.parse(stderr) };
}

const rows = {};
for (const file of readdirSync("bench/deterministic")) {
  const source = join(scratch, "program.c");
  writeFileSync(source, generate(parse(readFileSync(join("bench/deterministic", file), "utf8"))));
  const programs = Object.entries(VARIANTS).map(([name, flags]) => {
    execFileSync("cc", ["-O2", ...flags, "-I", "examples/c", source, "-o", join(scratch, name)]);
    return join(scratch, name);
  });
  // Each factor is the median over pairs of runs, so that a change in the machine's load falls on both alike.
  const pairs = Array.from({ length: runs }, () => programs.map(run));
  const [[plain, attributed]] = pairs;
  if (plain.stdout !== attributed.stdout) throw new Error(`${file}: the two print different values`);
  const factor = (measure) => {
    const factors = pairs.map(([without, each]) => each[measure] / without[measure]).sort((a, b) => a - b);
    return Number(factors[runs >> 1].toFixed(2));
  };
  rows[file] = {
    "plain seconds": Number(plain.seconds.toFixed(2)),
    "plain MB allocated": Math.round(plain.allocated / 1e6),
    time: factor("seconds"),
    allocated: factor("allocated"),
    "most live": factor("mostLive"),
  };
}
rmSync(scratch, { recursive: true });
console.table(rows);
