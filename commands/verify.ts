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
import { foundBy } from "../runner/case-run.js";
import { entriesOf } from "../runner/files/traces.js";
import type { Job } from "../runner/jobs/job.js";
import { YieldTimer } from "../runner/jobs/yield-timer.js";
import { Tally } from "../runner/tally.js";
import { TraceChecker } from "../runner/traces/trace-checker.js";
import { confirmAll } from "../runner/triage/triage.js";
import { Inconclusive, InputError } from "../support/errors.js";
import { plural } from "../support/text.js";

export async function runVerify(
  files: readonly string[],
  { oracle, minImmediate }: { oracle: OracleName; minImmediate?: number },
  { signal, progress }: Job,
  solver: Solver,
): Promise<Report> {
  const tally = new Tally();
  const claims: Claim[] = [];
  const counterexamples: Counterexample[] = [];
  const recordedNodes = { checked: 0, ignored: 0 };
  const yieldTimer = new YieldTimer(signal);
  let refusal: InputError | undefined;
  for (const [index, file] of files.entries()) {
    const checker = new Checker(oracleNamed(oracle, solver));
    const trace = new TraceChecker(
      { checker, signal, yieldTimer, inFull: needsFullChecks({ oracle, minImmediate }) },
      tally,
    );
    const problems: string[] = [];
    let found: Counterexample[] = [];
    try {
      for await (const { value, place } of entriesOf(file, signal)) {
        progress("verifying", place);
        if (yieldTimer.due) await yieldTimer.pause();
        const faults = await trace.check(value, place);
        found = faults.map((fault) => ({ ...fault, found: foundBy("trace", [index], place) }));
        if (found.length > 0) break;
      }
    } catch (error) {
      if (error instanceof InputError) refusal ??= error;
      else if (!(error instanceof Inconclusive)) throw error;
      problems.push(error.message);
    }
    await trace.finish();
    const { graphs, steps, otherSteps, checked, ignored } = trace;
    if (steps === 0 && checked === graphs && ignored > 0)
      problems.push(`${file}: the root has no "args", so it reaches no other node, and no dominator was checked`);
    const confirmed = await confirmAll(found, solver);
    problems.push(...confirmed.problems);
    const nodes = `${plural(checked, "node")} checked, ${plural(ignored, "unreachable node")} ignored`;
    const bounds = `${plural(graphs, "graph")} and ${plural(steps + otherSteps, "step")}, as recorded; ${nodes}`;
    const judged = judgement({ ...confirmed, problems, flaky: [] }, graphs);
    claims.push({ id: `file-${index + 1}`, title: file, ...judged, bounds });
    counterexamples.push(...confirmed.counterexamples);
    tally.counts.problems.push(...problems);
    recordedNodes.checked += checked;
    recordedNodes.ignored += ignored;
  }
  // A bad file is the whole answer, unless that would hide what was found in another.
  if (refusal && counterexamples.length === 0) throw refusal;
  const counts = tally.total(OPS);
  const unchecked = uncheckedStructure(counts);
  const report = reportOf("verify", {
    options: { oracle },
    claims,
    counterexamples,
    ...counts,
    ...(unchecked.length > 0 && { unchecked }),
    recordedNodes,
  });
  return withPrecisionClaim(report, minImmediate, tally.precisionLoss);
}
