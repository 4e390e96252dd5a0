// The audit's cost measurements, on longer runs of the same programs. Usage: npm run bench:costs
import { measureCosts } from "../commands/audit/costs.js";
import { readProgram } from "../runner/files/programs.js";
import { YieldTimer } from "../runner/jobs/yield-timer.js";

const GOALS = {
  permsort: "sort [10, 9 .. 1]",
  primes: "take 100 (sieve [2 ..])",
  queens: "queens 6",
  roots: "map (root . (^ 2)) [1 .. 9]",
  subsets: "let xs = sublist [1 .. 11] in sum xs == 30 &> xs",
};

const programs = await Promise.all(
  Object.entries(GOALS).map(async ([name, goal]) => ({
    ...(await readProgram(`examples/programs/${name}.curry`)),
    goal,
  })),
);
for (const measurement of await measureCosts(programs, new YieldTimer(new AbortController().signal))) {
  const { title, finding, columns, rows } = measurement;
  console.log(`\n${title}: ${finding}\n`);
  for (const row of [columns, columns.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
}
