// Does the default budget for an outside engine catch each faulty engine, on each of 20 seeds?
// Usage: npm run bench:gate [-- FAULT…]

import { runCheck } from "../dist/commands/check.js";
import { plural } from "../dist/model/errors.js";
import { Solver } from "../dist/properties/smt/solver.js";
import { quietJob } from "../dist/runner/jobs/job.js";
import { planOf } from "../dist/runner/search/plan.js";
import { FAULTS } from "../test/engines/faults.js";
import { switchable } from "../test/engines/switchable.js";

const SEEDS = 20;
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FAULTS);
const solver = new Solver();
const check = (object, options) => runCheck(planOf({ object }, options), quietJob(), solver);
const failing = (report) => Object.values(report.failures).reduce((a, b) => a + b, 0);
const sizeOf = ({ steps, graph }) => steps.length * 1000 + graph.nodes.length;

console.log(
  "| fault | exhaustive | seeds caught | fewest random failures | smallest case |\n| --- | --- | --: | --: | --- |",
);
for (const name of names) {
  // The exhaustive half of the budget does not depend on the seed, so it is run once.
  const exhaustive = await check(() => switchable(name), { runs: 0 });
  const random = [];
  for (let seed = 1; seed <= SEEDS; seed++) random.push(await check(() => switchable(name), { nodes: 0, seed }));
  const caught = random.filter((report) => [report, exhaustive].some(({ verdict }) => verdict === "refuted")).length;
  const [best] = [exhaustive, ...random]
    .flatMap((report) => report.counterexamples)
    .sort((a, b) => sizeOf(a) - sizeOf(b));
  const smallest = best ? `${plural(best.graph.nodes.length, "node")}, ${plural(best.steps.length, "step")}` : "none";
  const row = [
    FAULTS[name],
    exhaustive.verdict === "refuted" ? "yes" : "no",
    `${caught}/${SEEDS}`,
    Math.min(...random.map(failing)),
    smallest,
  ];
  console.log(`| ${row.join(" | ")} |`);
  if (caught < SEEDS) process.exitCode = 1;
}
await solver.close();
