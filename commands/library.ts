/** The checker as functions, for index.ts. */

import { type Builtin, isBuiltin } from "../model/engines/names.js";
import type { Graph, Step } from "../model/formats/data.js";
import { toData, toFlat } from "../model/formats/graphs.js";
import { conformWhole, stepSchema } from "../model/formats/schema.js";
import { toFlatStep } from "../model/formats/steps.js";
import { applyStep } from "../model/step.js";
import type { Fault } from "../properties/checker.js";
import type { Counterexample, Report } from "../reports/report.js";
import { reportOf } from "../reports/verdict.js";
import { Breakdown } from "../runner/drivers/driver.js";
import type { EngineOrFactory } from "../runner/drivers/engine.js";
import type { EngineSpec } from "../runner/drivers/open.js";
import { answerOf } from "../runner/drivers/replies.js";
import { readPolicy } from "../runner/files/programs.js";
import { toTraceLine } from "../runner/files/traces.js";
import { type Job, QUIET, withJob } from "../runner/jobs/job.js";
import { Stopped, stopSignal } from "../runner/jobs/signals.js";
import { counterexampleOf, type StepsFinding } from "../runner/run/finding.js";
import { findingInTrace, TraceChecker } from "../runner/run/trace-checker.js";
import type { CompilerOptions, CompilerSpec } from "../runner/search/compiler-plan.js";
import { InputError, within } from "../support/errors.js";
import { quote } from "../support/text.js";
import { runCheck } from "./check.js";

/**
 * An engine in this process, a built-in one by name, a command that speaks the protocol, the path of a module or a
 * policy, or a command that runs a Curry module.
 */
export type EngineSource =
  EngineOrFactory | Builtin | { command: string } | { module: string } | { policy: string } | { compiler: string };

/** The flags of `bubblecheck check`, in camel case. `timeout` is in seconds. */
export type CheckOptions = CompilerOptions & { timeout?: number; signal?: AbortSignal };

async function specOf(engine: EngineSource, signal: AbortSignal): Promise<EngineSpec | CompilerSpec> {
  if (isBuiltin(engine)) return { builtin: engine };
  if (typeof engine === "string") throw new InputError(`there is no built-in engine ${quote(engine)}`);
  if (typeof engine === "function" || "load" in engine) return { object: engine as EngineOrFactory };
  if ("policy" in engine) return { policy: await readPolicy(engine.policy, signal) };
  return "command" in engine || "module" in engine || "compiler" in engine ? engine : { object: engine };
}

/** Searches an engine for counterexamples. It throws only for bad options or files; the verdict is in the report. */
export async function check(engine: EngineSource, { timeout, signal, ...options }: CheckOptions = {}): Promise<Report> {
  const work = async (job: Job): Promise<Report> => runCheck(await specOf(engine, job.signal), options, job);
  try {
    return await withJob({ ...QUIET, signal: stopSignal(timeout, signal) }, work);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return reportOf("check", { claims: [], problems: [error.message] });
  }
}

/** Checks one step that an engine took from `before` to `after`. No counterexample means that it is right. */
export async function checkStep(before: Graph, step: Step, after: Graph): Promise<Counterexample[]> {
  if (!step) throw new InputError("checkStep needs a step");
  const trace = new TraceChecker({ signal: stopSignal() });
  const faultsAt = (given: object, place: string): Promise<StepsFinding[]> => {
    const line = within(place, () => toTraceLine(given));
    return trace.check(line, place);
  };
  const atStart = await faultsAt({ graph: before }, "before");
  const answer = answerOf({ graph: after });
  if (atStart.length === 0 && answer instanceof Breakdown) {
    // The step is the caller's, so it must be valid before the engine can be blamed.
    within("step", () => applyStep(toFlat(before), toFlatStep(conformWhole(stepSchema, step))));
    const fault = { kind: `${step.op}-${answer.cause}`, property: "protocol", message: answer.message } as Fault;
    return [counterexampleOf(findingInTrace(fault, { graph: toData(toFlat(before)), steps: [step] }))];
  }
  return (atStart.length > 0 ? atStart : await faultsAt({ step, graph: after }, "after")).map(counterexampleOf);
}
