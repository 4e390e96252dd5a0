/** One worker's share of a search, from starting its engine to stopping it. */

import { reasonOf, TooLarge } from "../../model/errors.js";
import { Referee } from "../../properties/checker.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import { type Oracle, oracleNamed } from "../../properties/oracles/oracle.js";
import { withSolver } from "../../properties/smt/solver.js";
import type { Counterexample, Counts } from "../../reports/report.js";
import { type EngineInfo, infoOf, withDriver } from "../drivers/open.js";
import { replayCorpus, type SavedCase } from "../files/saved-cases.js";
import { Pacer } from "../jobs/job.js";
import { Tally } from "../tally.js";
import { searchExhaustively } from "./exhaustive.js";
import { type Plan, shareOf } from "./plan.js";
import { type ProgramFile, searchPrograms } from "./programs.js";
import { searchRandomly } from "./random.js";
import { opsOf, Search } from "./search.js";

/** The plan, with the files that it names already read and found valid. */
export interface Task {
  plan: Plan;
  corpus: SavedCase[];
  programs: ProgramFile[];
}

export interface Share {
  engine: EngineInfo;
  counts: Counts;
  findings: Counterexample[];
}

/** Never throws: whatever cuts the search short becomes one of its problems, beside what it had found by then. */
export async function searchShare(
  { plan, corpus, programs }: Task,
  worker: number,
  signal: AbortSignal,
  onProgress: (steps: number) => void,
): Promise<Share> {
  const tally = new Tally();
  const pacer = new Pacer(signal, () => onProgress(tally.steps));
  let engine = infoOf(plan.engine);
  try {
    await withSolver({ signal }, (solver) =>
      withDriver(plan.engine, { signal, patience: plan.replyTimeout }, async (driver) => {
        engine = infoOf(plan.engine, driver);
        const oracle = orFast(oracleNamed(plan.oracle, solver), plan.oracle, tally);
        const search = new Search(plan, driver, new Referee(oracle), tally, signal, pacer, shareOf(plan, worker));
        await replayCorpus(search, corpus);
        await searchExhaustively(search);
        await searchRandomly(search);
        await searchPrograms(search, programs);
      }),
    );
  } catch (error) {
    tally.counts.problems.push(reasonOf(signal.aborted ? signal.reason : error));
  }
  return { engine, counts: tally.total(opsOf(plan, engine.steps)), findings: [...tally.findings.values()] };
}

/** A generated graph may outgrow a slow oracle. That is no fault of the user's, so the search goes on and says so. */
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
