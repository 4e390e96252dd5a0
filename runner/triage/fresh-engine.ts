/** One given case on a fresh engine. Its failures are repeated and confirmed as any others are, but not shrunk. */
import { attributedTo, type Evidence } from "../../reports/verdict.js";
import type { Driver } from "../drivers/driver.js";
import { type EngineInfo, type EngineSpec, infoOf } from "../drivers/open.js";
import type { Job } from "../jobs/job.js";
import type { Checks, Harness } from "../run/harness.js";
import { Tally } from "../run/tally.js";
import { withEngine } from "../run/with-engine.js";
import { engineSubject } from "./engine-subject.js";
import { triage } from "./triage.js";

export type Tried = Evidence & { engine: EngineInfo };

/** `run` counts what it checks in the harness's tally. If it could not do all of the case, it gives the reason. */
export async function tryOnFreshEngine(
  engine: EngineSpec,
  checks: Checks,
  { signal, solver }: Job,
  run: (harness: Harness<Driver>) => Promise<string | undefined>,
): Promise<Tried> {
  const tally = new Tally();
  const { problems } = tally.counts;
  try {
    signal.throwIfAborted();
    const obstacle = await withEngine(engine, { ...checks, signal, solver, tally }, run);
    if (obstacle) problems.push(obstacle);
  } catch (error) {
    tally.cutShort(error);
  }
  const info = tally.engine ?? infoOf(engine);
  const triaged = await triage(tally.findings, engineSubject({ ...checks, engine }), { signal, solver, shrink: false });
  return {
    ...tally.total(info.steps),
    // Such cases are picked for what may go wrong in them, so their precision says nothing of the engine's.
    precision: undefined,
    engine: info,
    problems: [...problems, ...triaged.problems],
    ...attributedTo(info, triaged),
  };
}
