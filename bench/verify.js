// How the time and memory of `verify` grow with its input. Usage: npm run bench:verify
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseGraph, parseRule } from "../index.js";

const graphOf = (size, nodeOf) =>
  JSON.stringify({ root: 0, nodes: Array.from({ length: size }, (_, id) => ({ id, ...nodeOf(id) })) });
const state = parseGraph("p (f z) z where z = C A");
const stepLine = `${JSON.stringify({ step: { op: "rewrite", at: [0], rule: parseRule("f x = f x") }, graph: state })}\n`;

const INPUTS = {
  "deep chain, nodes": (size) =>
    graphOf(size, (id) => (id < size - 1 ? { label: "S", args: [id + 1], dom: id - 1 } : { label: "Z", dom: id - 1 })),
  "wide graph, nodes": (size) =>
    graphOf(size, (id) =>
      id ? { label: "A", dom: 0 } : { label: "W", args: Array.from({ length: size - 1 }, (_, i) => i + 1) },
    ),
  "trace, steps": (size) => `${JSON.stringify({ graph: state })}\n${stepLine.repeat(size)}`,
};
const REPORT_MEMORY = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

const directory = mkdtempSync(join(tmpdir(), "bubblecheck-"));
console.log("| input | size | seconds | peak MB |\n| --- | --: | --: | --: |");
for (const [name, make] of Object.entries(INPUTS)) {
  for (const size of [100_000, 1_000_000]) {
    const file = join(directory, "input.json");
    writeFileSync(file, make(size));
    const began = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ["--import", REPORT_MEMORY, "dist/cli/main.js", "verify", file],
      { encoding: "utf8" },
    );
    if (status !== 0) throw new Error(stderr);
    const megabytes = Math.round(stderr.trim().split("\n").at(-1) / 1024);
    console.log(
      `| ${name} | ${size.toLocaleString("en-US")} | ${((performance.now() - began) / 1000).toFixed(1)} | ${megabytes} |`,
    );
  }
}
rmSync(directory, { recursive: true });
