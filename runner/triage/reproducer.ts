/** Runs cases to see whether they fail as one finding did, and charges the work to a budget. */
import type { Chooser } from "../../generators/random/runs.js";
import { CaseInterpreter } from "../../generators/shrinking/interpreter.js";
import type { Case } from "../../model/formats/data.js";
import { toFlat } from "../../model/formats/graphs.js";
import { toFlatStep } from "../../model/formats/steps.js";
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { Checker } from "../../properties/checker.js";
import { isHang } from "../../properties/kinds.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import type { Counterexample } from "../../reports/report.js";
import { Outgrown } from "../../support/errors.js";
import type { Driver } from "../drivers/driver.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import { CaseRun } from "../run/case-run.js";
import type { Harness } from "../run/checked-run.js";
import { LARGE_CASE } from "../run/reply-times.js";
import { optionsFor, whileTheyApply } from "../run/saved-case.js";
import { replayLoop } from "../run/saved-loop.js";
import { replayProgram } from "../run/saved-program.js";
import { Tally } from "../run/tally.js";
import { type Budget, COST } from "./budget.js";

/** A case to run: a saved one, or a candidate of the shrinker's. */
export type Attempted = Case | CaseInterpreter;

/** A history is run many times over, and reading it each time would cost more than running it. */
const flattened = new WeakMap<Case, { start: FlatGraph; steps: FlatStep[] }>();

export class Reproducer {
  /** The seconds that the latest attempt on a fresh engine took. */
  seconds = 0;
  private readonly harness: Harness & { driver: Driver };

  constructor(
    readonly driver: Driver,
    readonly finding: Counterexample,
    signal: AbortSignal,
    /** Each attempt is charged to it. */
    public budget: Budget,
  ) {
    this.harness = { driver, signal, checker: new Checker(fastDominance), yieldTimer: new YieldTimer(signal) };
  }

  /** Lets the event loop run, if it is time to, so that a request to stop is heard. */
  pause(): Promise<void> | undefined {
    const { yieldTimer } = this.harness;
    return yieldTimer?.due ? yieldTimer.pause() : undefined;
  }

  /** The counterexample as a fresh engine gives it, after its history if it has one; or undefined if it does not. */
  async repeated(counterexample: Counterexample): Promise<Counterexample | undefined> {
    const began = performance.now();
    const again = await this.attempt([...(counterexample.history ?? []), counterexample], { afresh: true });
    this.seconds = (performance.now() - began) / 1000;
    return again;
  }

  /**
   * As `repeated`, but the engine is asked for its whole state after each step. A long run asks only now and then, so
   * its failure may be a late consequence of a change that the engine did not report. This finds the step that made the
   * change.
   */
  async repeatedInFull(counterexample: Counterexample): Promise<Counterexample | undefined> {
    this.harness.inFull = true;
    return this.repeated(counterexample).finally(() => {
      this.harness.inFull = false;
    });
  }

  /** The failure as a fresh engine gives it in the finding's program or loop, if it has one. */
  async repeatedInWholeRun(): Promise<Counterexample | undefined> {
    const { program, loop, found, kind } = this.finding;
    if (!program && !loop) return undefined;
    await this.driver.restart();
    const tally = new Tally();
    if (program) await replayProgram(this.harness, program, tally, found);
    if (loop) await replayLoop(this.harness, { loop, kind }, tally, found);
    const again = tally.findings.find((each) => each.kind === kind);
    return again && { ...again, history: undefined };
  }

  /**
   * Runs cases in turn, up to one that fails as the finding did, and gives that with those before it as its history.
   * With `afresh`, an engine that has been used is restarted first.
   */
  async attempt(cases: readonly Attempted[], { afresh }: { afresh: boolean }): Promise<Counterexample | undefined> {
    const { driver, finding } = this;
    if (driver.condition === "broken" || (afresh && driver.condition === "used")) {
      this.budget.spend(driver.isProcess ? COST.restart : 0);
      await driver.restart();
    }
    // A failure in a long run may be a consequence of an earlier unreported change, which then counts as the same.
    const mayBeConsequence = (finding.program ?? finding.loop) !== undefined || this.harness.inFull === true;
    const isSame = ({ kind }: { kind: string }): boolean =>
      kind === finding.kind || (kind === "unreported-change" && mayBeConsequence);
    const earlier: (() => Case)[] = [];
    for (const each of cases) {
      const run = await this.run(each);
      if (run?.faults.some(isSame)) {
        const history = earlier.map((saved) => saved());
        const again = run.counterexamples(finding.found).find(isSame) as Counterexample;
        return history.length > 0 ? { ...again, history } : again;
      }
      if (!run || run.breakdown) return undefined;
      earlier.push(each instanceof CaseInterpreter ? () => withoutRecord(run.saved()) : () => each);
    }
    return undefined;
  }

  /** Undefined if the case is past what the engine can take. */
  private async run(attempted: Attempted): Promise<CaseRun | undefined> {
    const { harness, finding } = this;
    const [start, choose] = chooserOf(attempted);
    const run = new CaseRun(harness, start, optionsFor(finding.kind));
    await this.pause();
    try {
      return await run.follow(choose);
    } catch (error) {
      if (error instanceof Outgrown) return undefined;
      throw error;
    } finally {
      this.budget.spend(costOf(run));
    }
  }
}

function costOf({ start, steps, nodesSummed, breakdown, view }: CaseRun): number {
  const work = COST.case + COST.node * (start.size + nodesSummed) + COST.step * steps;
  if (!isHang(breakdown?.kind ?? "")) return work;
  return work + (view.size > LARGE_CASE ? COST.largeHang : COST.hang);
}

function withoutRecord({ graph, steps }: Case): Case {
  return { graph, steps };
}

function chooserOf(attempted: Attempted): [start: FlatGraph, choose: Chooser] {
  if (attempted instanceof CaseInterpreter) return [attempted.start, (state, last) => attempted.next(state, last)];
  const flat = flattened.get(attempted) ?? { start: toFlat(attempted.graph), steps: attempted.steps.map(toFlatStep) };
  flattened.set(attempted, flat);
  return [flat.start, whileTheyApply(flat.steps)];
}
