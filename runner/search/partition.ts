/**
 * One worker's partition of a search, from starting its engine to stopping it. Every worker goes through the same
 * rounds and phases, and in each does only the units of work that it owns: see `partitionOf`.
 */

import type { SourceFile } from "../../model/notation/syntax.js";
import { OPS } from "../../model/step.js";
import { withSolver } from "../../properties/smt/solver.js";
import type { Counts } from "../../reports/report.js";
import { type EngineInfo, infoOf } from "../drivers/open.js";
import type { SavedCase } from "../files/saved-cases.js";
import { clausesOf } from "../run/clauses.js";
import type { StepsFinding } from "../run/finding.js";
import { Tally } from "../run/tally.js";
import { withEngine } from "../run/with-engine.js";
import { replayCorpus } from "./corpus.js";
import { exhaustivePhase } from "./exhaustive.js";
import { type Plan, partitionOf } from "./plan.js";
import { profilesOf } from "./profiles.js";
import { searchPrograms } from "./programs.js";
import { randomPhase } from "./random.js";
import { ROUNDS } from "./rounds.js";
import { scaledPhase } from "./scaled.js";
import { opsOf, Search, type Stage } from "./search.js";
import { workloadsOf } from "./workloads.js";

/** The plan, with the files that it names already read and found valid. */
export interface Task {
  plan: Plan;
  corpus: SavedCase[];
  programs: SourceFile[];
}

export interface PartitionResult {
  engine: EngineInfo;
  counts: Counts;
  findings: StepsFinding[];
  precisionLoss?: StepsFinding;
}

/** The steps checked so far, and the kinds of failure met. */
export interface SearchProgress extends Stage {
  round: number;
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
    if (!search) return;
    const { round, stage } = search;
    onProgress({ round, ...stage, steps: tally.steps, failures: Object.keys(tally.counts.failures) });
  };
  const tally = new Tally(report);
  const setting = { ...plan, signal, tally, isGenerated: true, onPause: report };
  try {
    await withSolver({ signal }, (solver) =>
      withEngine(plan.engine, { ...setting, solver }, async (harness) => {
        search = new Search(plan, harness, partitionOf(plan, worker));
        await replayCorpus(search, corpus);
        await searchInRounds(search);
        await searchPrograms(search, programs);
        tally.counts.clauses = clausesOf(harness.driver, opsOf(plan, OPS));
      }),
    );
  } catch (error) {
    tally.cutShort(signal.aborted ? signal.reason : error);
  }
  const { findings, precisionLoss, engine = infoOf(plan.engine) } = tally;
  return { engine, counts: tally.total(opsOf(plan, engine.steps)), findings, precisionLoss };
}

async function searchInRounds(search: Search): Promise<void> {
  const phases = [
    exhaustivePhase(search),
    randomPhase(search),
    scaledPhase(search, "long and large runs", profilesOf),
    scaledPhase(search, "loops and generated programs", workloadsOf),
  ];
  for (const [index, round] of ROUNDS.entries()) {
    search.round = index;
    for (const phase of phases) await phase(round);
  }
}
