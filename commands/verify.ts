/** `verify`: check graphs and traces that an engine wrote down. */
import { OPS } from "../model/step.js";
import { Checker } from "../properties/checker.js";
import { needsFullChecks } from "../properties/local/local-checker.js";
import { type OracleName, oracleNamed } from "../properties/oracles/oracle.js";
import type { Solver } from "../properties/smt/solver.js";
import { uncheckedStructure } from "../reports/coverage.js";
import { withPrecisionClaim } from "../reports/precision.js";
import type { Claim, Counterexample, Report } from "../reports/report.js";
import { judgement, reportOf } from "../reports/verdict.js";
import { entriesOf } from "../runner/files/traces.js";
import type { Job } from "../runner/jobs/job.js";
import { YieldTimer } from "../runner/jobs/yield-timer.js";
import { foundBy } from "../runner/run/case-run.js";
import { Tally } from "../runner/run/tally.js";
import { TraceChecker } from "../runner/run/trace-checker.js";
import { confirmAll } from "../runner/triage/confirm.js";
import { Inconclusive, InputError } from "../support/errors.js";
import { plural } from "../support/text.js";

interface VerifyOptions {
  oracle: OracleName;
  minImmediate?: number;
}

/** What came of one file, which is read up to its first fault. */
interface Verified {
  trace: TraceChecker;
  counterexamples: Counterexample[];
  problems: string[];
  /** Why the file is not valid, if it is not. That is among the problems too. */
  refusal?: InputError;
}

export async function runVerify(
  files: readonly string[],
  options: VerifyOptions,
  job: Job,
  solver: Solver,
): Promise<Report> {
  const tally = new Tally();
  const results: Verified[] = [];
  for (const [index, file] of files.entries()) results.push(await verifyFile(file, index, options, tally, job, solver));
  const counterexamples = results.flatMap((result) => result.counterexamples);
  // A bad file ends the command with its error, unless that would hide a counterexample in another file.
  const refusal = results.find((result) => result.refusal)?.refusal;
  if (refusal && counterexamples.length === 0) throw refusal;

  const counts = tally.total(OPS);
  const unchecked = uncheckedStructure(counts);
  const nodes = (which: "checked" | "ignored"): number => results.reduce((sum, { trace }) => sum + trace[which], 0);
  const report = reportOf("verify", {
    options: { oracle: options.oracle },
    claims: results.map((result, i) => ({ id: `file-${i + 1}`, title: files[i], ...verdictOn(result) })),
    counterexamples,
    ...counts,
    problems: results.flatMap((result) => result.problems),
    ...(unchecked.length > 0 && { unchecked }),
    recordedNodes: { checked: nodes("checked"), ignored: nodes("ignored") },
  });
  return withPrecisionClaim(report, options.minImmediate, tally.precisionLoss);
}

async function verifyFile(
  file: string,
  index: number,
  options: VerifyOptions,
  tally: Tally,
  { signal, progress }: Job,
  solver: Solver,
): Promise<Verified> {
  const yieldTimer = new YieldTimer(signal);
  const checker = new Checker(oracleNamed(options.oracle, solver));
  const trace = new TraceChecker({ checker, signal, yieldTimer, inFull: needsFullChecks(options) }, tally);
  const problems: string[] = [];
  let found: Counterexample[] = [];
  let refusal: InputError | undefined;
  try {
    for await (const { value, place } of entriesOf(file, signal)) {
      progress("verifying", place);
      if (yieldTimer.due) await yieldTimer.pause();
      const faults = await trace.check(value, place);
      found = faults.map((fault) => ({ ...fault, found: foundBy("trace", [index], place) }));
      if (found.length > 0) break;
    }
  } catch (error) {
    if (error instanceof InputError) refusal = error;
    else if (!(error instanceof Inconclusive)) throw error;
    problems.push(error.message);
  }
  await trace.finish();
  if (trace.steps === 0 && trace.checked === trace.graphs && trace.ignored > 0)
    problems.push(`${file}: the root has no "args", so it reaches no other node, and no dominator was checked`);
  const confirmed = await confirmAll(found, solver);
  return { trace, counterexamples: confirmed.counterexamples, problems: [...problems, ...confirmed.problems], refusal };
}

function verdictOn({ trace, counterexamples, problems }: Verified): Omit<Claim, "id" | "title"> {
  const { graphs, steps, otherSteps, checked, ignored } = trace;
  const nodes = `${plural(checked, "node")} checked, ${plural(ignored, "unreachable node")} ignored`;
  return {
    ...judgement({ counterexamples, problems, flaky: [] }, graphs),
    bounds: `${plural(graphs, "graph")} and ${plural(steps + otherSteps, "step")}, as recorded; ${nodes}`,
  };
}
