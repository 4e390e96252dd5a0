/** `audit`: every claim of the paper, for `paper` and `repaired`. */
import { OPS } from "../../model/data.js";
import { BUILTINS } from "../../model/engines/builtin.js";
import { reasonOf } from "../../model/errors.js";
import { packagePath } from "../../model/package.js";
import type { Solver } from "../../properties/smt/solver.js";
import { sumCounts } from "../counts.js";
import { type Job, Pacer } from "../job.js";
import { DEFAULT_SYMBOLIC_NODES, runProve } from "../prove.js";
import type { Claim, Measurement, Report } from "../result.js";
import { boundsSchema, planOf, type SearchOptions } from "../search/plan.js";
import { readProgram, readPrograms } from "../search/programs.js";
import { opsOf } from "../search/search.js";
import { reportOf } from "../verdict.js";
import { type Measured, measureCompleteness, measureCosts } from "./costs.js";
import { checkDefinitions } from "./definitions.js";
import { replayExamples, runPairProgram } from "./examples.js";
import { measureLocality } from "./locality.js";
import { type Searched, searchProposition } from "./propositions.js";

const RUNS = 300;
const DEFINITION_NODES = 5;

export async function runAudit(given: SearchOptions, job: Job, solver: Solver): Promise<Report> {
  const options = { ...given, runs: given.runs ?? RUNS };
  const bounds = boundsSchema.parse(planOf({ builtin: "paper" }, options));
  const ops = opsOf(bounds, OPS);
  const pacer = new Pacer(job.signal);
  const searches: Searched[] = [];
  for (const op of ops) searches.push(await searchProposition(op, options, job, solver));

  const claims = searches.flatMap((search) => search.claims);
  const measurements: Measurement[] = [];
  let obligations: Report["obligations"];
  /** A part that cannot finish leaves a claim that says so, and the audit goes on. */
  const part = async (id: string, title: string, run: (job: Job) => Promise<(Claim | Measured)[]>): Promise<void> => {
    job.progress(title);
    try {
      job.signal.throwIfAborted();
      for (const result of await run({ ...job, progress: (stage) => job.progress(title, stage) })) {
        claims.push("claim" in result ? result.claim : result);
        if ("claim" in result) measurements.push(result.measurement);
      }
    } catch (error) {
      claims.push({ id, title, verdict: "inconclusive", bounds: "not finished", detail: reasonOf(error) });
    }
  };

  for (const builtin of BUILTINS) {
    await part("z3", `Z3 on ${builtin}`, async (inner) => {
      const { report } = await runProve(
        { engine: { builtin }, ops, nodes: DEFAULT_SYMBOLIC_NODES, start: "correct" },
        inner,
        solver,
      );
      if (builtin === "repaired") obligations = report.obligations;
      return report.claims;
    });
  }
  await part("definitions", "Definitions 3 and 4", () => checkDefinitions(DEFINITION_NODES, pacer));
  await part("examples", "The paper's examples", async (inner) => [
    ...replayExamples(),
    await runPairProgram(inner, solver),
  ]);
  await part("costs", "The claims about cost", async () => [
    await measureLocality(pacer),
    ...(await measureCosts(readPrograms(packagePath("examples/programs")), pacer)),
    await measureCompleteness(readProgram(packagePath("examples/endless.curry")), pacer),
  ]);

  // Each proposition's search walks the same graphs and states, which are counted once.
  const counts = sumCounts(searches.map((search) => search.counts));
  const exhaustive = counts.exhaustive.map((row, i) => ({
    ...(searches[0].counts.exhaustive[i] ?? row),
    steps: row.steps,
  }));
  const problems = [
    ...new Set(claims.flatMap(({ verdict, detail }) => (verdict === "inconclusive" && detail ? [detail] : []))),
  ];
  return reportOf("audit", {
    options: { ...bounds, start: given.start ?? "all" },
    seed: bounds.seed,
    claims,
    counterexamples: searches.flatMap((search) => search.counterexamples),
    ...counts,
    exhaustive,
    problems: [...new Set([...counts.problems, ...problems])],
    otherReadings: searches.flatMap((search) => search.otherReadings),
    obligations,
    measurements,
  });
}
