// Checked steps a second, beside the baseline measured in the same run. Usage: npm run bench
import { cpus } from "node:os";
import { check } from "../dist/index.js";
import { baselineRate } from "./baseline.js";

const SEARCHES = [
  { only: "bubble", nodes: 7, stride: 101, workers: [1, 2] },
  { only: "rewrite", nodes: 6, stride: 199, workers: [2] },
];
const grouped = (value) => Math.round(value).toLocaleString("en-US");

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
console.log(
  "| search | workers | steps | seconds | steps a second | times the baseline |\n| --- | --: | --: | --: | --: | --: |",
);
for (const { only, nodes, stride, workers: counts } of SEARCHES) {
  const baseline = baselineRate(only, nodes, stride);
  console.log(`| ${only} to ${nodes} nodes, baseline | 1 | a sample | | ${grouped(baseline)} | 1 |`);
  const reports = new Set();
  for (const workers of counts) {
    const began = performance.now();
    const report = await check("repaired", { only, nodes, workers, runs: 0 });
    const seconds = (performance.now() - began) / 1000;
    const steps = report.checked[only];
    if (report.verdict !== "holds" || reports.add(JSON.stringify(report)).size > 1)
      throw new Error("the search gave an unexpected report");
    console.log(
      `| ${only} to ${nodes} nodes | ${workers} | ${grouped(steps)} | ${seconds.toFixed(1)} | ${grouped(steps / seconds)} | ${grouped(steps / seconds / baseline)} |`,
    );
  }
}
console.log(`\nPeak memory: ${grouped(process.resourceUsage().maxRSS / 1024)} MB`);
