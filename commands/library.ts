/** The checker as functions, for index.ts. */

import { type Builtin, isBuiltin } from "../model/engines/names.js";
import type { Graph, Step } from "../model/formats/data.js";
import { toData, toFlat } from "../model/formats/graphs.js";
import { conformWhole, stepSchema } from "../model/formats/schema.js";
import { toFlatStep } from "../model/formats/steps.js";
import { applyStep } from "../model/step.js";
import { Checker } from "../properties/checker.js";
import { titleOf } from "../properties/kinds.js";
import { fastDominance } from "../properties/oracles/fast.js";
import { withSolver } from "../properties/smt/solver.js";
import type { Counterexample, Report } from "../reports/report.js";
import type { CompilerSpec } from "../runner/compiler/plan.js";
import { Breakdown } from "../runner/drivers/driver.js";
import type { EngineOrFactory } from "../runner/drivers/engine.js";
import type { EngineSpec } from "../runner/drivers/open.js";
import { answerOf } from "../runner/drivers/replies.js";
import { readPolicy } from "../runner/files/policies.js";
import { quietJob } from "../runner/jobs/job.js";
import { stopSignal, withGrace } from "../runner/jobs/signals.js";
import { foundBy } from "../runner/run/case-run.js";
import { Tally } from "../runner/run/tally.js";
import { TraceChecker } from "../runner/run/trace-checker.js";
import type { SearchOptions } from "../runner/search/plan.js";
import { InputError, within } from "../support/errors.js";
import { quote } from "../support/text.js";
import { checkOf } from "./check.js";

/**
 * An engine in this process, a built-in one by name, a command that speaks the protocol, the path of a module or a
 * policy, or a command that runs a Curry module.
 */
export type EngineSource =
  EngineOrFactory | Builtin | { command: string } | { module: string } | { policy: string } | { compiler: string };

/** The flags of `bubblecheck check`, in camel case. `timeout` is in seconds. */
export type CheckOptions = SearchOptions & { timeout?: number; signal?: AbortSignal };

function specOf(engine: EngineSource): EngineSpec | CompilerSpec {
  if (isBuiltin(engine)) return { builtin: engine };
  if (typeof engine === "string") throw new InputError(`there is no built-in engine ${quote(engine)}`);
  if (typeof engine === "function" || "load" in engine) return { object: engine as EngineOrFactory };
  if ("policy" in engine) return { policy: readPolicy(engine.policy) };
  return "command" in engine || "module" in engine || "compiler" in engine ? engine : { object: engine };
}

/** Searches an engine for counterexamples. It throws only for bad options or files; the verdict is in the report. */
export async function check(engine: EngineSource, { timeout, signal, ...options }: CheckOptions = {}): Promise<Report> {
  const work = checkOf(specOf(engine), options);
  const job = quietJob(stopSignal(timeout, signal));
  return withSolver({ signal: withGrace(job.signal) }, (solver) => work(job, solver));
}

/** Checks one step that an engine took from `before` to `after`. No counterexample means that it is right. */
export async function checkStep(before: Graph, step: Step, after: Graph): Promise<Counterexample[]> {
  if (!step) throw new InputError("checkStep needs a step");
  const trace = new TraceChecker({ checker: new Checker(fastDominance), signal: quietJob().signal }, new Tally());
  const found = foundBy("trace");
  const atStart = await trace.check({ graph: before }, "before");
  const answer = answerOf({ graph: after });
  if (atStart.length === 0 && answer instanceof Breakdown) {
    // The step is the caller's, so it must be valid before the engine can be blamed.
    within("step", () => applyStep(toFlat(before), toFlatStep(conformWhole(stepSchema, step))));
    const kind = `${step.op}-${answer.cause}`;
    const graph = toData(toFlat(before));
    return [{ kind, title: titleOf(kind), property: "protocol", graph, steps: [step], message: answer.message, found }];
  }
  const faults = atStart.length > 0 ? atStart : await trace.check({ step, graph: after }, "after");
  return faults.map((fault) => ({ ...fault, found }));
}
