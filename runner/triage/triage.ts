/** From a failure as it was found to one fit to report: repeated on a fresh engine, shrunk, and confirmed. */
import { isLarge } from "../../generators/shrinking/shrink.js";
import type { Start } from "../../model/data.js";
import { Inconclusive, reasonOf } from "../../model/errors.js";
import { confirm } from "../../properties/oracles/confirm.js";
import type { Solver } from "../../properties/smt/solver.js";
import type { Counterexample } from "../../reports/report.js";
import { withClause } from "../clauses.js";
import type { Driver } from "../drivers/driver.js";
import { type EngineSpec, withDriver } from "../drivers/open.js";
import { withGrace } from "../jobs/signals.js";
import { repeatWithHistory } from "./history.js";
import { minimise } from "./minimise.js";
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
      const again = await repeat(new Reproducer(driver, untried[0], signal));
      if (again) repeated.push(again);
      else flaky.push(alone(untried[0]));
    }
    // Those that are costly to run share the budgets of two.
    const isCostly = ({ history, steps, graph }: Counterexample): boolean =>
      !!history || isLarge(steps.length, graph.nodes.length);
    const share = Math.min(1, 2 / repeated.filter(isCostly).length);
    for (const [i, finding] of options.shrink === false ? [] : repeated.entries()) {
      if (finding.program) continue;
      const start = finding.property === "precision" ? "immediate" : (options.start ?? "correct");
      repeated[i] = await minimise(new Reproducer(driver, finding, signal), start, isCostly(finding) ? share : 1);
    }
    for (const [i, finding] of repeated.entries()) repeated[i] = withClause(driver, finding);
  };
  try {
    if (findings.length > 0) await withDriver(options.engine, { signal, replyTimeout: options.replyTimeout }, retry);
  } catch (error) {
    if (!(error instanceof Inconclusive)) problems.push(reasonOf(error));
    // A wrong answer is its own evidence. A crash or a silence may have been the machine's doing.
    for (const finding of untried.map(alone)) {
      if (finding.after) repeated.push(finding);
      else flaky.push({ ...finding, untried: reasonOf(error) });
    }
  }
  const confirmed = await confirmAll(repeated, options.solver);
  return { counterexamples: confirmed.counterexamples, flaky, problems: [...problems, ...confirmed.problems] };
}

/** The failure on a fresh engine: by itself, or after what the engine was sent before, or else in its program. */
async function repeat(reproducer: Reproducer): Promise<Counterexample | undefined> {
  return (
    (await reproducer.repeated(alone(reproducer.finding))) ??
    (await repeatWithHistory(reproducer)) ??
    (await reproducer.repeatedInProgram())
  );
}

function alone({ history, ...finding }: Counterexample): Counterexample {
  return finding;
}

/** A case on which the oracles disagree is no counterexample, but a problem. */
export async function confirmAll(findings: readonly Counterexample[], solver: Solver): Promise<Omit<Triaged, "flaky">> {
  const counterexamples: Counterexample[] = [];
  const problems: string[] = [];
  for (const finding of findings) {
    const { after, node, path, property } = finding;
    try {
      if (property !== "dominators" || after === undefined || node === undefined) counterexamples.push(finding);
      else counterexamples.push({ ...finding, confirmedBy: await confirm({ after, node, path }, solver) });
    } catch (error) {
      problems.push(reasonOf(error));
    }
  }
  return { counterexamples, problems };
}

/** The smallest form of a step that loses precision. It only illustrates a count, so it stands even if it does not repeat. */
export async function triageLoss(
  loss: Counterexample | undefined,
  options: TriageOptions,
): Promise<Counterexample | undefined> {
  return loss && ((await triage([loss], options)).counterexamples[0] ?? loss);
}
