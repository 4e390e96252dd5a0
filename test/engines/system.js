// A Curry system whose back end is switchable.js: `node system.js NAME FILE [TRACE]`. It prints the values of main.
// It goes on past a wrong dominator, as a system that does not check itself would.
import { runProgram } from "#built/commands/run";
import { Solver } from "#built/properties/smt/solver";
import { readProgram } from "#built/runner/files/programs";
import { quietJob } from "#built/runner/jobs/job";
import { switchable } from "./switchable.js";

const [name, file, trace] = process.argv.slice(2);
const engine = /^(paper|repaired|tight)$/.test(name) ? { builtin: name } : { object: () => switchable(name) };
const options = { engine, goal: "main", oracle: "fast", keepGoing: true, maxSteps: 50_000, trace };
const { values, referenceValues, problems } = await runProgram(readProgram(file), options, quietJob(), new Solver());
process.stdout.write(`${values.join("\n")}\n`, () => {
  if (!referenceValues) console.error(problems.join("\n"));
  process.exit(referenceValues ? 0 : 1);
});
