/** From a failure as it was found to one fit to report: shrunk, repeated on a fresh engine, and confirmed. */

import { sketchOf } from "../../generators/shrinking/editable-case.js";
import { shrink } from "../../generators/shrinking/shrink.js";
import { toFlat } from "../../model/convert.js";
import type { Start } from "../../model/data.js";
import { Inconclusive, InputError, reasonOf } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { applyStep, toFlatStep } from "../../model/step.js";
import { livePart } from "../../model/walk.js";
import { Referee } from "../../properties/checker.js";
import { isHang } from "../../properties/kinds.js";
import { confirm } from "../../properties/oracles/confirm.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import type { Solver } from "../../properties/smt/solver.js";
import type { Counterexample } from "../../reports/report.js";
import { type Chooser, inOrder, play } from "../case-run.js";
import type { Driver } from "../drivers/driver.js";
import { type EngineSpec, withDriver } from "../drivers/open.js";
import { Pacer, withGrace } from "../jobs/job.js";

export interface Settling {
  engine: EngineSpec;
  signal: AbortSignal;
  patience?: number;
  /** Shrinking keeps the start attribute of this kind. */
  start?: Start;
  shrink?: boolean;
  solver: Solver;
}

export interface Settled {
  counterexamples: Counterexample[];
  flaky: Counterexample[];
  problems: string[];
}

/** What shrinking one case may cost. It is counted, not timed, so that the result is the same on every machine. */
const BUDGET = 10_000;
const COST = { attempt: 1, restart: 80, hang: 600 };
/** Seconds after which a candidate is taken to hang. The final case is held to the full wait. */
const SHRINKING_PATIENCE = 0.3;

export async function settle(findings: readonly Counterexample[], settling: Settling): Promise<Settled> {
  const signal = withGrace(settling.signal);
  const untried = [...findings];
  const repeated: Counterexample[] = [];
  const flaky: Counterexample[] = [];
  const problems: string[] = [];

  const retry = async (driver: Driver): Promise<void> => {
    // Every failure is repeated before any is shrunk, since a verdict needs only that, and time may be short.
    for (; untried.length > 0; untried.shift()) {
      const again = await new Retrial(driver, untried[0], signal).repeated(untried[0]);
      if (again) repeated.push(again);
      else flaky.push(untried[0]);
    }
    for (const [i, finding] of settling.shrink === false ? [] : repeated.entries()) {
      const retrial = new Retrial(driver, finding, signal);
      const small = await retrial.shrunk(settling.start ?? "correct");
      repeated[i] = (small && (await retrial.repeated(small))) ?? finding;
    }
  };
  try {
    if (findings.length > 0) await withDriver(settling.engine, { signal, patience: settling.patience }, retry);
  } catch (error) {
    if (!(error instanceof Inconclusive)) problems.push(reasonOf(error));
    // A wrong answer is its own evidence. A crash or a silence may have been the machine's doing.
    for (const finding of untried) {
      if (finding.after) repeated.push(finding);
      else flaky.push({ ...finding, untried: reasonOf(error) });
    }
  }
  const confirmed = await confirmAll(repeated, settling.solver);
  return { counterexamples: confirmed.counterexamples, flaky, problems: [...problems, ...confirmed.problems] };
}

/** A case on which the oracles disagree is no counterexample, but a problem. */
export async function confirmAll(findings: readonly Counterexample[], solver: Solver): Promise<Omit<Settled, "flaky">> {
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

/** Plays forms of one failure again. */
class Retrial {
  private cost = 0;
  private readonly referee = new Referee(fastDominance);
  private readonly pacer: Pacer;

  constructor(
    private readonly driver: Driver,
    private readonly finding: Counterexample,
    private readonly signal: AbortSignal,
  ) {
    this.pacer = new Pacer(signal);
  }

  async shrunk(start: Start): Promise<Counterexample | undefined> {
    const { driver, finding } = this;
    const stateOf = (i: number): FlatGraph => livePart(toFlat(finding.states?.[i] ?? finding.graph)).graph;
    const outcomes = finding.steps.map((step, i) => applyStep(stateOf(i), toFlatStep(step)));
    const { patience } = driver;
    if (isHang(finding.kind)) driver.patience = Math.min(patience, SHRINKING_PATIENCE);
    try {
      return await shrink(sketchOf(livePart(toFlat(finding.graph)).graph, outcomes), {
        start,
        onCycles: outcomes.some(({ before, site }) => before.cyclicNodes().has(site)),
        attempt: (performance) => this.attempt(performance.start, (state, last) => performance.next(state, last)),
        spent: () => this.cost > BUDGET,
      });
    } finally {
      driver.patience = patience;
    }
  }

  /** The counterexample as a fresh engine gives it; or undefined if it does not. */
  async repeated({ graph, steps }: Counterexample): Promise<Counterexample | undefined> {
    if (this.driver.condition !== "fresh") await this.driver.restart();
    return this.attempt(toFlat(graph), inOrder(steps.map(toFlatStep))).catch((error) => {
      // The engine chose other dominators this time, and a later step no longer applies.
      if (error instanceof InputError) return undefined;
      throw error;
    });
  }

  private async attempt(start: FlatGraph, choose: Chooser): Promise<Counterexample | undefined> {
    const { driver, referee, signal, finding } = this;
    if (this.pacer.due) await this.pacer.pause();
    if (driver.condition === "broken") await driver.restart();
    const played = await play({ driver, referee, signal }, start, choose);
    this.cost += COST.attempt;
    if (played.breakdown) {
      if (isHang(played.breakdown.kind)) this.cost += COST.hang;
      else if (driver.pipelined) this.cost += COST.restart;
    }
    if (!played.faults.some(({ kind }) => kind === finding.kind)) return undefined;
    return played.counterexamples(finding.found).find(({ kind }) => kind === finding.kind);
  }
}
