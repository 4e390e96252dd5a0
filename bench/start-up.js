// How soon a command starts, beside Node itself and a release. Usage: npm run bench:start-up [-- COMMIT]
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { builtRelease, LATEST_RELEASE } from "./release.js";
import { median } from "./table.js";

const release = process.argv[2] ?? LATEST_RELEASE;
const mains = [builtRelease(release), "."].map((root) => join(root, "dist/cli/main.js"));
const ROUNDS = 21;

/** The median milliseconds of each command. They take turns, so a busy moment slows all alike. */
function medians(commands) {
  const times = commands.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, args] of commands.entries()) {
      const began = performance.now();
      execFileSync(process.execPath, args, { stdio: "ignore" });
      times[i].push(performance.now() - began);
    }
  }
  return times.map((all) => Math.round(median(all)));
}

console.log(`| command | ms for Node alone | ms in ${release} | ms now |\n| --- | --: | --: | --: |`);
for (const args of [["--version"], ["verify", "examples/trace.jsonl"]]) {
  const row = medians([["-e", ""], ...mains.map((main) => [main, ...args])]);
  console.log(`| \`${args.join(" ")}\` | ${row.join(" | ")} |`);
}
