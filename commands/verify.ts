/** `verify`: check graphs and traces that an engine wrote down. */
import { OPS } from "../model/step.js";
import type { OracleName } from "../properties/oracles/oracle.js";
import { conclude } from "../reports/conclusion.js";
import type { Claim, Counterexample, Report } from "../reports/report.js";
import { judgement } from "../reports/verdict.js";
import { readLines } from "../runner/files/text.js";
import { linesOf } from "../runner/files/traces.js";
import type { Job } from "../runner/jobs/job.js";
import { counterexampleOf, foundBy } from "../runner/run/finding.js";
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

export async function runVerify(files: readonly string[], options: VerifyOptions, job: Job): Promise<Report> {
  const tally = new Tally();
  const results: Verified[] = [];
  for (const [index, file] of files.entries()) results.push(await verifyFile(file, index, options, tally, job));
  const counterexamples = results.flatMap((result) => result.counterexamples);
  // A bad file ends the command with its error, unless that would hide a counterexample in another file.
  const refusal = results.find((result) => result.refusal)?.refusal;
  if (refusal && counterexamples.length === 0) throw refusal;

  const nodes = (which: "checked" | "ignored"): number => results.reduce((sum, { trace }) => sum + trace[which], 0);
  const found = {
    options: { oracle: options.oracle },
    counterexamples,
    ...tally.total(OPS),
    problems: results.flatMap((result) => result.problems),
    recordedNodes: { checked: nodes("checked"), ignored: nodes("ignored") },
  };
  const claims = results.map((result, i) => ({ id: `file-${i + 1}`, title: files[i], ...verdictOn(result) }));
  const loss = tally.precisionLoss && counterexampleOf(tally.precisionLoss);
  return conclude("verify", found, () => ({ claims }), { minImmediate: options.minImmediate, loss });
}

async function verifyFile(
  file: string,
  index: number,
  options: VerifyOptions,
  tally: Tally,
  { signal, progress, solver }: Job,
): Promise<Verified> {
  const trace = new TraceChecker({ ...options, signal, solver, tally });
  const problems: string[] = [];
  let found: Counterexample[] = [];
  let refusal: InputError | undefined;
  try {
    for await (const { line, place } of linesOf(file, readLines(file, signal))) {
      progress("verifying", place);
      const faults = await trace.check(line, place);
      found = faults.map((fault) => counterexampleOf({ ...fault, found: foundBy("trace", [index], place) }));
      if (found.length > 0) break;
    }
  } catch (error) {
    if (error instanceof InputError) refusal = error;
    else if (!(error instanceof Inconclusive)) throw error;
    problems.push(error.message);
  }
  await trace.finish();
  if (trace.steps === 0 && trace.dominators === 0 && trace.ignored > 0)
    problems.push(`${file}: the root has no "args", so it reaches no other node, and no dominator was checked`);
  const confirmed = await confirmAll(found, solver);
  return { trace, counterexamples: confirmed.counterexamples, problems: [...problems, ...confirmed.problems], refusal };
}

function verdictOn({ trace, counterexamples, problems }: Verified): Omit<Claim, "id" | "title"> {
  const { graphs, steps, otherSteps, collections, checked, ignored, dominators } = trace;
  const nodes = `${plural(checked, "node")} checked, ${plural(ignored, "unreachable node")} ignored`;
  return {
    ...judgement({ counterexamples, problems, flaky: [] }, dominators + steps),
    bounds: `${plural(graphs, "graph")} and ${plural(steps + otherSteps + collections, "step")}, as recorded; ${nodes}`,
  };
}
