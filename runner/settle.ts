/** From a failure as it was found to one fit to report: shrunk, repeated on a fresh engine, and confirmed. */

import { shrink } from "../generators/shrink.js";
import { sketchOf } from "../generators/sketch.js";
import { toFlat } from "../model/convert.js";
import type { Start } from "../model/data.js";
import { Inconclusive, InputError } from "../model/errors.js";
import type { FlatGraph } from "../model/graph.js";
import { applyStep, toFlatStep } from "../model/step.js";
import { livePart } from "../model/walk.js";
import { confirm } from "../properties/confirm.js";
import { fastDominance } from "../properties/fast.js";
import { isHang } from "../properties/kinds.js";
import { Referee } from "../properties/referee.js";
import type { Solver } from "../properties/smt/solver.js";
import type { Driver } from "./drivers/driver.js";
import { type EngineSpec, withDriver } from "./drivers/open.js";
import { Pacer, withGrace } from "./job.js";
import { type Chooser, inOrder, play } from "./play.js";
import type { Counterexample } from "./result.js";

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
}

/** What shrinking one case may cost. It is counted, not timed, so that the result is the same on every machine. */
const BUDGET = 10_000;
const COST = { attempt: 1, restart: 80, hang: 600 };
/** Seconds after which a candidate is taken to hang. The final case is held to the full wait. */
const SHRINKING_PATIENCE = 0.3;

export async function settle(findings: readonly Counterexample[], settling: Settling): Promise<Settled> {
  const settled: Settled = { counterexamples: [], flaky: [] };
  if (findings.length === 0) return settled;
  const signal = withGrace(settling.signal);
  const remaining = [...findings];
  try {
    await withDriver(settling.engine, { signal, patience: settling.patience }, async (driver) => {
      for (; remaining.length > 0; remaining.shift()) {
        const retrial = new Retrial(driver, remaining[0], signal);
        const small = settling.shrink === false ? undefined : await retrial.shrunk(settling.start ?? "correct");
        const repeated = (small && (await retrial.repeated(small))) ?? (await retrial.repeated(remaining[0]));
        if (repeated) settled.counterexamples.push(repeated);
        else settled.flaky.push(remaining[0]);
      }
    });
  } catch (error) {
    if (!(error instanceof Inconclusive)) throw error;
    // Stopped, or the engine no longer starts. What was seen was still seen, and is kept as it is.
    settled.counterexamples.push(...remaining);
  }
  return { ...settled, counterexamples: await confirmAll(settled.counterexamples, settling.solver) };
}

export async function confirmAll(
  counterexamples: readonly Counterexample[],
  solver: Solver,
): Promise<Counterexample[]> {
  const confirmed: Counterexample[] = [];
  for (const counterexample of counterexamples) {
    const { after, node, path } = counterexample;
    const isAboutDominators = after !== undefined && node !== undefined;
    confirmed.push(
      isAboutDominators
        ? { ...counterexample, confirmedBy: await confirm({ after, node, path }, solver) }
        : counterexample,
    );
  }
  return confirmed;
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

  /** The counterexample as a fresh engine gives it, twice running; or undefined if it does not. */
  async repeated({ graph, steps, kind }: Counterexample): Promise<Counterexample | undefined> {
    let result: Counterexample | undefined;
    for (let round = isHang(kind) ? 1 : 2; round > 0; round--) {
      await this.driver.restart();
      result = await this.attempt(toFlat(graph), inOrder(steps.map(toFlatStep))).catch((error) => {
        // The engine chose other dominators this time, and a later step no longer applies.
        if (error instanceof InputError) return undefined;
        throw error;
      });
      if (!result) return undefined;
    }
    return result;
  }

  private async attempt(start: FlatGraph, choose: Chooser): Promise<Counterexample | undefined> {
    const { driver, referee, signal, finding } = this;
    if (this.pacer.due) await this.pacer.pause();
    const played = await play({ driver, referee, signal }, start, choose);
    this.cost += COST.attempt;
    if (played.breakdown) {
      if (isHang(played.breakdown.kind)) this.cost += COST.hang;
      else if (driver.pipelined) this.cost += COST.restart;
      await driver.restart();
    }
    if (!played.faults.some(({ kind }) => kind === finding.kind)) return undefined;
    return played.counterexamples(finding.found).find(({ kind }) => kind === finding.kind);
  }
}
