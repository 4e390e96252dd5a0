// Runs someone else's Curry programs against the values that they are known to have.
// Usage: node bench/suite.js EXPECTED.txt…
// Each file lists "Executing: Name" and then that program's values, one a line. Name.curry lies beside it.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const setOf = (values) => [...new Set(values.map((value) => value.replace(/\s/g, "")))].sort().join(" ");

function run(file, ...flags) {
  const began = performance.now();
  const args = ["dist/cli/main.js", "run", file, "--json", "--timeout", "20", "--max-steps", "100000000", ...flags];
  const { stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  return { ...JSON.parse(stdout || '{"verdict":"refused"}'), seconds: (performance.now() - began) / 1000 };
}

console.log(
  "| program | repaired | steps | seconds | paper's dominators | paper's values |\n| --- | --- | --: | --: | --- | --- |",
);
for (const list of process.argv.slice(2)) {
  for (const entry of readFileSync(list, "utf8").split("Executing: ").slice(1)) {
    const [name, ...expected] = entry.trim().split("\n");
    const file = join(dirname(list), `${name}.curry`);
    const [repaired, paper] = [run(file), run(file, "--engine", "paper", "--keep-going")];
    const valuesIn = ({ referenceValues, values, verdict }) =>
      referenceValues
        ? setOf(values) === setOf(expected)
          ? "right"
          : "wrong"
        : verdict === "refused"
          ? verdict
          : "not finished";
    const faults =
      paper.counterexamples?.map(({ kind }) => kind).join(", ") ||
      (paper.verdict === "holds" ? "right" : "not finished");
    const row = [
      name,
      valuesIn(repaired),
      repaired.programs?.steps,
      repaired.seconds.toFixed(1),
      faults,
      valuesIn(paper),
    ];
    console.log(`| ${row.join(" | ")} |`);
  }
}
