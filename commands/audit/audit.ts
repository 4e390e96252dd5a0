/** `audit`: every claim of the paper, for the built-in engines. */
import { basename } from "node:path";
import { DIMENSIONS } from "../../generators/stress/dimensions.js";
import { BUILTINS, type Builtin } from "../../model/engines/names.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { OPS, type Op } from "../../model/step.js";
import { conclude } from "../../reports/conclusion.js";
import { sumCounts } from "../../reports/counts.js";
import type { Claim, Measurement, Report } from "../../reports/report.js";
import { readProgram, readPrograms } from "../../runner/files/programs.js";
import { type Job, QUIET } from "../../runner/jobs/job.js";
import { YieldTimer } from "../../runner/jobs/yield-timer.js";
import { boundsSchema, planOf, profileBounds, type SearchOptions } from "../../runner/search/plan.js";
import { opsOf } from "../../runner/search/search.js";
import { reasonOf } from "../../support/errors.js";
import { DEFAULT_SYMBOLIC_NODES } from "../../support/limits.js";
import { packagePath } from "../../support/package.js";
import { runProve } from "../prove.js";
import { checkCompleteness } from "./completeness.js";
import { measureCosts } from "./costs.js";
import { checkDefinitions } from "./definitions.js";
import { replayExamples, runOrdinaryProgram, runPairProgram } from "./examples.js";
import { measureLocality } from "./locality.js";
import { type PropositionSearch, searchProposition } from "./propositions.js";

const RUNS = 300;
const DEFINITION_NODES = 5;
/** Dominators loosen as a run goes on, so some programs get a goal that takes longer than their `main`. */
const LONGER_GOALS: Record<string, string> = {
  "permsort.curry": "sort [8, 7 .. 1]",
  "primes.curry": "take 40 (sieve [2 ..])",
  "queens.curry": "queens 5",
};

export async function runAudit(given: SearchOptions, job: Job): Promise<Report> {
  // The paper does not spell out steps on cycles, and excludes rewrites of `?`. So the audit sends it neither.
  const options = { ...profileBounds(0), ...given, features: false, runs: given.runs ?? RUNS };
  const bounds = boundsSchema.parse(planOf({ builtin: "paper" }, options));
  const stated = Object.entries(bounds).filter(
    ([name]) => !(name in DIMENSIONS) && name !== "features" && name !== "quick",
  );
  const ops = opsOf(bounds, OPS);
  const searches: PropositionSearch[] = [];
  for (const op of ops) searches.push(await searchProposition(op, options, job));

  const lemmas: NonNullable<Report["obligations"]> = [];
  const proofs = BUILTINS.map((builtin) => proofPart(builtin, bounds.only, lemmas));
  // Z3 has a process of its own, so it works beside the rest.
  const results = (await Promise.all([runInTurn(proofs, job), runInTurn(otherParts(job), job)])).flat();
  const claims = [...searches.flatMap((search) => search.claims), ...results.filter((result) => "verdict" in result)];
  const measurements = results.filter((result) => "finding" in result);

  // Each proposition's search walks the same graphs and states, which are counted once.
  const counts = sumCounts(searches.map((search) => search.counts));
  const exhaustive = counts.exhaustive.map((row, i) => ({
    ...(searches[0].counts.exhaustive[i] ?? row),
    steps: row.steps,
  }));
  const problems = [
    ...new Set(claims.flatMap(({ verdict, detail }) => (verdict === "inconclusive" && detail ? [detail] : []))),
  ];
  const found = {
    options: { ...Object.fromEntries(stated), start: given.start ?? "all" },
    seed: bounds.seed,
    counterexamples: searches.flatMap((search) => search.counterexamples),
    ...counts,
    exhaustive,
    precision: undefined,
    problems: [...new Set([...counts.problems, ...problems])],
    otherReadings: searches.flatMap((search) => search.otherReadings),
    obligations: lemmas.length > 0 ? lemmas : undefined,
    measurements,
  };
  return conclude("audit", found, () => ({ claims }));
}

interface AuditPart {
  id: string;
  title: string;
  run(job: Job): Promise<(Claim | Measurement)[]>;
}

/** Z3's verdicts on one engine. The page shows the lemmas of `repaired`, so those are added to `lemmas`. */
function proofPart(builtin: Builtin, only: Op | undefined, lemmas: NonNullable<Report["obligations"]>): AuditPart {
  return {
    id: "z3",
    title: `Z3 on ${builtin}`,
    async run(job) {
      const options = { engine: { builtin }, only, nodes: DEFAULT_SYMBOLIC_NODES, start: "correct" } as const;
      const { report } = await runProve(options, job);
      if (builtin === "repaired") lemmas.push(...(report.obligations ?? []));
      // The audit takes its problems from the details of its claims.
      return report.claims.map((claim) =>
        claim.verdict === "inconclusive" ? { ...claim, detail: report.problems[0] ?? claim.detail } : claim,
      );
    },
  };
}

/** The parts that need no search and no proof: the definitions, the examples and the costs. */
function otherParts({ signal }: Job): AuditPart[] {
  const yieldTimer = new YieldTimer(signal);
  const programs = async (): Promise<(SourceFile & { goal?: string })[]> =>
    (await readPrograms(packagePath("examples/programs"))).map((each) => ({
      ...each,
      goal: LONGER_GOALS[basename(each.file)],
    }));
  return [
    { id: "definitions", title: "Definitions 3 and 4", run: () => checkDefinitions(DEFINITION_NODES, yieldTimer) },
    {
      id: "examples",
      title: "The paper's examples",
      run: async (job) => [...replayExamples(), await runOrdinaryProgram(job), await runPairProgram(job)],
    },
    {
      id: "costs",
      title: "The estimates of cost",
      run: async () => [
        await measureLocality(yieldTimer),
        ...(await measureCosts(await programs(), yieldTimer)),
        ...(await checkCompleteness(await readProgram(packagePath("examples/endless.curry")), yieldTimer)),
      ],
    },
  ];
}

/** A part that cannot finish leaves a claim that says so, and the audit goes on. */
async function runInTurn(parts: readonly AuditPart[], job: Job): Promise<(Claim | Measurement)[]> {
  const { signal, progress } = job;
  const results: (Claim | Measurement)[] = [];
  for (const { id, title, run } of parts) {
    try {
      signal.throwIfAborted();
      progress(title);
      results.push(...(await run({ ...job, ...QUIET, progress: (stage) => progress(title, stage) })));
    } catch (error) {
      results.push({ id, title, verdict: "inconclusive", bounds: "not finished", detail: reasonOf(error) });
    }
  }
  return results;
}
