/** The module of a saved counterexample, to be run again as it is. */
import { goalIndicesOf } from "../../generators/programs/module.js";
import { moduleIn } from "../../reports/curry-module.js";
import type { SavedCase } from "../files/saved-cases.js";
import { TRACE } from "./command.js";
import type { Compiler, ModuleRun } from "./compiler.js";
import { expectedValues } from "./expected.js";
import type { Failure } from "./failure.js";
import type { Repeatable } from "./findings.js";
import { valueOn } from "./output.js";

interface SavedModule {
  run(): Promise<ModuleRun>;
  repeatable(failure: Failure): Repeatable;
}

/**
 * The case's module, ready to run. If running it on this compiler would check nothing, the result is the reason why.
 */
export function savedModuleOf(saved: SavedCase, compiler: Compiler): SavedModule | string {
  const text = moduleIn(saved);
  if (text === undefined) return "this case is made of steps, which only an engine takes";
  if (saved.values === undefined && !compiler.hasTrace)
    return `this fault was found in a trace, and the command names no ${TRACE}`;
  const values = [...expectedValues(text)];
  const unreadable = values.find((value) => valueOn(value) !== value);
  if (unreadable) return `its module has the value ${unreadable}, which no generated module has`;
  const goals = Math.max(1, goalIndicesOf(values).length);
  const run = (): Promise<ModuleRun> => compiler.run(text, goals);
  return {
    run,
    repeatable: (failure) => ({
      best: { failure },
      repeats: async () => (await run()).failures.some(({ evidence }) => evidence.kind === failure.evidence.kind),
      shrink: async () => true,
    }),
  };
}
