/**
 * One worker's partition of a search, from starting its engine to stopping it. Every worker goes through the same
 * phases, and in each does only the units of work that it owns: see `partitionOf`.
 */

import type { Oracle } from "../../model/dominance.js";
import { OPS } from "../../model/step.js";
import { Checker } from "../../properties/checker.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import { oracleNamed } from "../../properties/oracles/oracle.js";
import { withSolver } from "../../properties/smt/solver.js";
import type { Counterexample, Counts } from "../../reports/report.js";
import { STOPPED_EARLY } from "../../reports/verdict.js";
import { reasonOf, TooLarge } from "../../support/errors.js";
import { type EngineInfo, infoOf, withDriver } from "../drivers/open.js";
import type { ProgramFile } from "../files/programs.js";
import type { SavedCase } from "../files/saved-cases.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import { clausesOf } from "../run/clauses.js";
import { Tally } from "../run/tally.js";
import { replayCorpus } from "./corpus.js";
import { searchExhaustively } from "./exhaustive.js";
import { type Plan, partitionOf } from "./plan.js";
import { searchProfiles } from "./profiles.js";
import { searchPrograms } from "./programs.js";
import { searchRandomly } from "./random.js";
import { opsOf, Search, type Stage } from "./search.js";
import { searchWorkloads } from "./workloads.js";

/** The plan, with the files that it names already read and found valid. */
export interface Task {
  plan: Plan;
  corpus: SavedCase[];
  programs: ProgramFile[];
}

export interface PartitionResult {
  engine: EngineInfo;
  counts: Counts;
  findings: Counterexample[];
  precisionLoss?: Counterexample;
}

/** The steps checked so far, and the kinds of failure met. */
export interface SearchProgress extends Stage {
  steps: number;
  failures: string[];
}

/** Never throws: whatever cuts the search short becomes one of its problems, beside what it had found by then. */
export async function searchPartition(
  { plan, corpus, programs }: Task,
  worker: number,
  signal: AbortSignal,
  onProgress: (progress: SearchProgress) => void,
): Promise<PartitionResult> {
  let search: Search | undefined;
  const report = (): void => {
    if (search) onProgress({ ...search.stage, steps: tally.steps, failures: Object.keys(tally.counts.failures) });
  };
  const tally = new Tally(report);
  const yieldTimer = new YieldTimer(signal, report);
  let engine = infoOf(plan.engine);
  try {
    await withSolver({ signal }, (solver) =>
      withDriver(plan.engine, { signal, replyTimeout: plan.replyTimeout }, async (driver) => {
        engine = infoOf(plan.engine, driver);
        for (const remark of driver.declared.remarks) tally.note(remark);
        const oracle = orFast(oracleNamed(plan.oracle, solver), plan.oracle, tally);
        search = new Search(plan, driver, new Checker(oracle), tally, signal, yieldTimer, partitionOf(plan, worker));
        await replayCorpus(search, corpus);
        await searchExhaustively(search);
        await searchRandomly(search);
        await searchProfiles(search);
        await searchWorkloads(search);
        await searchPrograms(search, programs);
        tally.counts.clauses = clausesOf(driver, opsOf(plan, OPS));
      }),
    );
  } catch (error) {
    tally.counts.problems.push(reasonOf(signal.aborted ? signal.reason : error));
  }
  // After a time-out or an interrupt there is no time to save and repeat a long history.
  if (signal.aborted && reasonOf(signal.reason) !== STOPPED_EARLY) tally.shortenHistories();
  const { findings, precisionLoss } = tally;
  return { engine, counts: tally.total(opsOf(plan, engine.steps)), findings, precisionLoss };
}

/**
 * `oracle`, with the fast one for graphs that are too large for it. The user did not choose those, so they only get a
 * note.
 */
function orFast(oracle: Oracle, name: string, tally: Tally): Oracle {
  if (name === "fast") return oracle;
  return async (graph) => {
    try {
      return await oracle(graph);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      tally.note(`graphs too large for the ${name} oracle were checked with the fast one`);
      return fastDominance(graph);
    }
  };
}
