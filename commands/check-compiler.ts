/** `check --compiler-command`: run a Curry system on generated programs. */

import type { Solver } from "../properties/smt/solver.js";
import type { Report } from "../reports/report.js";
import { type CompilerPlan, compilerInfo } from "../runner/compiler/plan.js";
import { searchCompiler } from "../runner/compiler/search.js";
import { readCorpus } from "../runner/files/saved-cases.js";
import type { Job } from "../runner/jobs/job.js";
import { digest } from "../support/digest.js";
import { compilerReport } from "./claims/compiler.js";

export async function runCompilerCheck(plan: CompilerPlan, job: Job, solver: Solver): Promise<Report> {
  const { command, runs, seed, cyclic, oracle, shard } = plan;
  const corpus = plan.corpus === undefined ? undefined : await readCorpus(plan.corpus, undefined, job.signal);
  const evidence = await searchCompiler(plan, corpus?.cases ?? [], job, solver);
  const options = {
    runs,
    seed,
    cyclic,
    oracle,
    ...(corpus && { corpus: digest(corpus.cases.map(({ program }) => program)) }),
  };
  const notes = [...(corpus?.notes ?? []), ...evidence.notes];
  return compilerReport({ engine: compilerInfo(command), options, shard }, { ...evidence, notes });
}
