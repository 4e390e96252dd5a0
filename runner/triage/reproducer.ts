/** Runs forms of one failure again: as it was found, and ever smaller. */

import { editableCaseOf } from "../../generators/shrinking/editable-case.js";
import { shrink } from "../../generators/shrinking/shrink.js";
import { toFlat } from "../../model/convert.js";
import type { Start } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { applyStep, toFlatStep } from "../../model/step.js";
import { livePart } from "../../model/walk.js";
import { Checker } from "../../properties/checker.js";
import { isHang } from "../../properties/kinds.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import type { Counterexample } from "../../reports/report.js";
import type { Chooser } from "../case-run.js";
import { inOrder, runCase } from "../case-run.js";
import type { Driver } from "../drivers/driver.js";
import { YieldTimer } from "../jobs/yield-timer.js";

/** What shrinking one case may cost. It is counted, not timed, so that the result is the same on every machine. */
const BUDGET = 10_000;
const COST = { attempt: 1, restart: 80, hang: 600 };
/** Seconds after which a candidate is taken to hang. The final case is held to the full wait. */
const SHRINKING_TIMEOUT = 0.3;

export class Reproducer {
  private cost = 0;
  private readonly checker = new Checker(fastDominance);
  private readonly yieldTimer: YieldTimer;

  constructor(
    private readonly driver: Driver,
    private readonly finding: Counterexample,
    private readonly signal: AbortSignal,
  ) {
    this.yieldTimer = new YieldTimer(signal);
  }

  async shrunk(start: Start): Promise<Counterexample | undefined> {
    const { driver, finding } = this;
    const stateOf = (i: number): FlatGraph => livePart(toFlat(finding.states?.[i] ?? finding.graph)).graph;
    const outcomes = finding.steps.map((step, i) => applyStep(stateOf(i), toFlatStep(step)));
    const { replyTimeout } = driver;
    if (isHang(finding.kind)) driver.replyTimeout = Math.min(replyTimeout, SHRINKING_TIMEOUT);
    try {
      return await shrink(editableCaseOf(livePart(toFlat(finding.graph)).graph, outcomes), {
        start,
        onCycles: outcomes.some(({ before, site }) => before.cyclicNodes().has(site)),
        attempt: (interpreter) => this.attempt(interpreter.start, (state, last) => interpreter.next(state, last)),
        spent: () => this.cost > BUDGET,
      });
    } finally {
      driver.replyTimeout = replyTimeout;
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
    const { driver, checker, signal, finding } = this;
    if (this.yieldTimer.due) await this.yieldTimer.pause();
    if (driver.condition === "broken") await driver.restart();
    const run = await runCase({ driver, checker, signal }, start, choose);
    this.cost += COST.attempt;
    if (run.breakdown) {
      if (isHang(run.breakdown.kind)) this.cost += COST.hang;
      else if (driver.pipelined) this.cost += COST.restart;
    }
    if (!run.faults.some(({ kind }) => kind === finding.kind)) return undefined;
    return run.counterexamples(finding.found).find(({ kind }) => kind === finding.kind);
  }
}
