// The exhaustive search, beside Spin and a hand-written baseline measured in the same run. Usage: npm run bench
import { cpus, loadavg } from "node:os";
import { check } from "../index.js";
import { baselineRate } from "./baseline.js";
import { missingTools, spinSeconds } from "./spin.js";

const BUBBLING = { only: "bubble", nodes: 7, stride: 101, workers: [1, 2] };
const REWRITING = { only: "rewrite", nodes: 6, stride: 199, workers: [2] };
const grouped = (value) => Math.round(value).toLocaleString("en-US");
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** The same search with each number of workers, timed over the whole call of `check`. */
async function timeSearch({ only, nodes, workers: counts }) {
  const reports = new Set();
  const timings = [];
  for (const workers of counts) {
    const began = performance.now();
    const report = await check("repaired", { only, nodes, workers, runs: 0, features: false });
    timings.push({ workers, steps: report.checked[only], seconds: (performance.now() - began) / 1000 });
    if (report.verdict !== "holds" || reports.add(JSON.stringify(report)).size > 1)
      throw new Error("the search gave an unexpected report");
  }
  return timings;
}

function printSearch({ only, nodes, stride }, timings) {
  const name = `${only} to ${nodes} nodes`;
  const baseline = baselineRate(only, nodes, stride);
  printRow(`${name}, baseline`, 1, "a sample", "", grouped(baseline), 1);
  for (const { workers, steps, seconds } of timings) {
    const rate = steps / seconds;
    printRow(name, workers, grouped(steps), seconds.toFixed(1), grouped(rate), grouped(rate / baseline));
  }
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}\n`);

// Before the baseline, which runs the same engine and so would warm it up.
const bubbling = await timeSearch(BUBBLING);
const missing = missingTools();
printRow(`bubble to ${BUBBLING.nodes} nodes, one core`, "seconds", "times Spin's speed");
printRow("---", "--:", "--:");
const spin = missing.length === 0 ? spinSeconds(BUBBLING.nodes) : undefined;
if (spin) printRow("Spin", spin.toFixed(1), 1);
printRow("bubblecheck", bubbling[0].seconds.toFixed(1), spin ? (spin / bubbling[0].seconds).toFixed(1) : "");
console.log(
  spin
    ? "\nSpin: the search time that its verifiers report, without compiling. bubblecheck: the whole call of check.\n"
    : `\nSpin is skipped. Not installed: ${missing.join(", ")}.\n`,
);

printRow("search", "workers", "steps", "seconds", "steps a second", "times the baseline");
printRow("---", "--:", "--:", "--:", "--:", "--:");
printSearch(BUBBLING, bubbling);
printSearch(REWRITING, await timeSearch(REWRITING));
console.log(`\nPeak memory: ${grouped(process.resourceUsage().maxRSS / 1024)} MB`);
