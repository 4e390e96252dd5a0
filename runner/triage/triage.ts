/** From a failure as it was found to one fit to report: shrunk, repeated on a fresh engine, and confirmed. */
import type { Start } from "../../model/data.js";
import { Inconclusive, reasonOf } from "../../model/errors.js";
import { confirm } from "../../properties/oracles/confirm.js";
import type { Solver } from "../../properties/smt/solver.js";
import type { Counterexample } from "../../reports/report.js";
import type { Driver } from "../drivers/driver.js";
import { type EngineSpec, withDriver } from "../drivers/open.js";
import { withGrace } from "../jobs/signals.js";
import { Reproducer } from "./reproducer.js";

export interface TriageOptions {
  engine: EngineSpec;
  signal: AbortSignal;
  replyTimeout?: number;
  /** Shrinking keeps the start attribute of this kind. */
  start?: Start;
  shrink?: boolean;
  solver: Solver;
}

export interface Triaged {
  counterexamples: Counterexample[];
  flaky: Counterexample[];
  problems: string[];
}

export async function triage(findings: readonly Counterexample[], options: TriageOptions): Promise<Triaged> {
  const signal = withGrace(options.signal);
  const untried = [...findings];
  const repeated: Counterexample[] = [];
  const flaky: Counterexample[] = [];
  const problems: string[] = [];

  const retry = async (driver: Driver): Promise<void> => {
    // Every failure is repeated before any is shrunk, since a verdict needs only that, and time may be short.
    for (; untried.length > 0; untried.shift()) {
      const again = await new Reproducer(driver, untried[0], signal).repeated(untried[0]);
      if (again) repeated.push(again);
      else flaky.push(untried[0]);
    }
    for (const [i, finding] of options.shrink === false ? [] : repeated.entries()) {
      const reproducer = new Reproducer(driver, finding, signal);
      const small = await reproducer.shrunk(options.start ?? "correct");
      repeated[i] = (small && (await reproducer.repeated(small))) ?? finding;
    }
  };
  try {
    if (findings.length > 0) await withDriver(options.engine, { signal, replyTimeout: options.replyTimeout }, retry);
  } catch (error) {
    if (!(error instanceof Inconclusive)) problems.push(reasonOf(error));
    // A wrong answer is its own evidence. A crash or a silence may have been the machine's doing.
    for (const finding of untried) {
      if (finding.after) repeated.push(finding);
      else flaky.push({ ...finding, untried: reasonOf(error) });
    }
  }
  const confirmed = await confirmAll(repeated, options.solver);
  return { counterexamples: confirmed.counterexamples, flaky, problems: [...problems, ...confirmed.problems] };
}

/** A case on which the oracles disagree is no counterexample, but a problem. */
export async function confirmAll(findings: readonly Counterexample[], solver: Solver): Promise<Omit<Triaged, "flaky">> {
  const counterexamples: Counterexample[] = [];
  const problems: string[] = [];
  for (const finding of findings) {
    const { after, node, path } = finding;
    try {
      if (after === undefined || node === undefined) counterexamples.push(finding);
      else counterexamples.push({ ...finding, confirmedBy: await confirm({ after, node, path }, solver) });
    } catch (error) {
      problems.push(reasonOf(error));
    }
  }
  return { counterexamples, problems };
}
