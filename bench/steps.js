// How the time of `run` and `verify` grows with the graph, when steps are checked locally. Usage: npm run bench:steps
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseRule } from "../dist/index.js";

const PERMSORT = "examples/programs/permsort.curry";
const directory = mkdtempSync(join(tmpdir(), "bubblecheck-"));
const grouped = (value) => Math.round(value).toLocaleString("en-US");

/** Each step puts one more node above f, so the graph gets as deep as the trace is long. */
function growingTrace(steps) {
  const rule = parseRule("f = S f");
  const lines = Array.from({ length: steps }, (_, id) => {
    const nodes = [
      { id, label: "S", args: [id + 1], dom: id - 1 },
      { id: id + 1, label: "f", dom: id },
    ];
    return { step: { op: "rewrite", node: id, rule }, changed: { root: 0, nodes } };
  });
  const file = join(directory, `${steps}.jsonl`);
  const start = { graph: { root: 0, nodes: [{ id: 0, label: "f" }] } };
  writeFileSync(file, [start, ...lines].map((line) => JSON.stringify(line)).join("\n"));
  return file;
}

function measure(name, ...args) {
  const began = performance.now();
  const { status, stdout } = spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], { encoding: "utf8" });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${name} did not hold`);
  const { rewrite, bubble } = JSON.parse(stdout).checked;
  console.log(
    `| ${name} | ${grouped(rewrite + bubble)} | ${seconds.toFixed(1)} | ${grouped((rewrite + bubble) / seconds)} |`,
  );
}

console.log("| input | steps | seconds | steps a second |\n| --- | --: | --: | --: |");
for (const goal of ["length [1..2000]", "length [1..20000]", "sort [13,12..1]"])
  measure(`\`${goal}\``, "run", PERMSORT, "--goal", goal);
measure(
  "the same sort on `tight`",
  "run",
  PERMSORT,
  "--goal",
  "sort [13,12..1]",
  "--engine",
  "tight",
  "--max-steps",
  "2000000",
);
for (const steps of [20_000, 200_000]) measure("a trace on a growing graph", "verify", growingTrace(steps));
rmSync(directory, { recursive: true });
