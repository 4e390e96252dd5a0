// A Curry system whose back end is a built-in engine, or one of switchable.js. It goes on past a wrong dominator, as a
// system that does not check itself would.
import { runProgram } from "../../commands/run.js";
import { isBuiltin } from "../../model/engines/names.js";
import { readProgram } from "../../runner/files/programs.js";
import { quietJob } from "../helpers/jobs.js";
import { switchable } from "./switchable.js";

export const systemOn = (name) => async (file, trace) => {
  const engine = isBuiltin(name) ? { builtin: name } : { object: () => switchable(name) };
  const options = { engine, goal: "main", oracle: "fast", keepGoing: true, maxSteps: 50_000, trace };
  const { values, referenceValues, problems } = await runProgram(await readProgram(file), options, quietJob());
  const stdout = `${values.join("\n")}\n`;
  return referenceValues ? { stdout } : { stdout, stderr: problems.join("\n"), code: 1 };
};
