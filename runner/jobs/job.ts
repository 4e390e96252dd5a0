import { type Solver, withSolver } from "../../properties/smt/solver.js";
import { withGrace } from "./signals.js";

/** A command that is running: how it hears that it must stop, its Z3, and how it tells how far it is. */
export interface Job {
  /** It is aborted on a time-out or an interrupt, with a `Stopped` as its reason. */
  signal: AbortSignal;
  solver: Solver;
  /** `stage` changes a few times a run, and `detail` many times a second. */
  progress(stage: string, detail?: string): void;
  /** Tells of a failure as soon as it is found, before it is confirmed. */
  announce(title: string): void;
}

/** For a job that tells nobody. */
export const QUIET = { progress: (): void => undefined, announce: (): void => undefined };

/** Z3 starts only if it is asked. It outlasts `signal` a little, so that what was found can be confirmed. */
export function withJob<T>(
  job: Omit<Job, "solver">,
  work: (job: Job) => Promise<T>,
  querySeconds?: number,
): Promise<T> {
  return withSolver({ signal: withGrace(job.signal), seconds: querySeconds }, (solver) => work({ ...job, solver }));
}
