/** Runs forms of one failure again, each alone or after other cases, and counts what that costs. */
import type { Chooser } from "../../generators/random/scenarios.js";
import { CaseInterpreter } from "../../generators/shrinking/interpreter.js";
import { toFlat } from "../../model/convert.js";
import type { Case } from "../../model/data.js";
import { Outgrown } from "../../model/errors.js";
import type { FlatGraph } from "../../model/graph.js";
import { toFlatStep } from "../../model/step.js";
import { Checker } from "../../properties/checker.js";
import { isHang } from "../../properties/kinds.js";
import { fastDominance } from "../../properties/oracles/fast.js";
import type { Counterexample } from "../../reports/report.js";
import { CaseRun } from "../case-run.js";
import { type Harness, LARGE } from "../checked-run.js";
import type { Driver } from "../drivers/driver.js";
import { YieldTimer } from "../jobs/yield-timer.js";
import { replayProgram } from "../replay/saved-program.js";
import { optionsFor, whileTheyApply } from "../replay/saved-run.js";
import { Tally } from "../tally.js";

/** A case to run: a saved one, or a candidate of the shrinker's. */
export type Attempted = Case | CaseInterpreter;

/** Cost is counted, not timed, so that the result is the same on every machine. A unit is about a millisecond. */
const COST = { attempt: 1, node: 1 / 120, step: 0.2, restart: 80, hang: 600, largeHang: 3000 };

export class Reproducer {
  cost = 0;
  private readonly harness: Harness & { driver: Driver };

  constructor(
    readonly driver: Driver,
    readonly finding: Counterexample,
    signal: AbortSignal,
  ) {
    this.harness = { driver, signal, checker: new Checker(fastDominance), yieldTimer: new YieldTimer(signal) };
  }

  pause(): Promise<void> | undefined {
    const { yieldTimer } = this.harness;
    return yieldTimer?.due ? yieldTimer.pause() : undefined;
  }

  /** The counterexample as a fresh engine gives it, after its history if it has one; or undefined if it does not. */
  repeated(counterexample: Counterexample): Promise<Counterexample | undefined> {
    return this.attempt([...(counterexample.history ?? []), counterexample], true);
  }

  /** The failure as a fresh engine gives it in a run of the finding's program, if it has one. */
  async repeatedInProgram(): Promise<Counterexample | undefined> {
    const { program, found, kind } = this.finding;
    if (!program) return undefined;
    await this.driver.restart();
    const tally = new Tally();
    await replayProgram(this.harness, program, tally, found);
    const again = tally.findings.find((each) => each.kind === kind);
    return again && { ...again, history: undefined };
  }

  /** Runs cases in turn, up to one that fails as the finding did. Those before it are its history. */
  async attempt(cases: readonly Attempted[], afresh: boolean): Promise<Counterexample | undefined> {
    const { driver, finding } = this;
    if (driver.condition === "broken" || (afresh && driver.condition === "used")) {
      this.cost += driver.isProcess ? COST.restart : 0;
      await driver.restart();
    }
    this.cost += COST.attempt;
    const history: Case[] = [];
    for (const each of cases) {
      const run = await this.run(each);
      // A program's run asks for the whole state only now and then, so it may have met just a consequence.
      const isSame = ({ kind }: { kind: string }): boolean =>
        kind === finding.kind || (kind === "unreported-change" && finding.program !== undefined);
      if (run?.faults.some(isSame)) {
        return {
          ...(run.counterexamples(finding.found).find(isSame) as Counterexample),
          ...(history.length > 0 && { history }),
        };
      }
      if (!run || run.breakdown) return undefined;
      const { graph, steps } = each instanceof CaseInterpreter ? run.record.saved() : each;
      history.push({ graph, steps });
    }
    return undefined;
  }

  /** Undefined if the case is past what the engine can take. */
  private async run(attempted: Attempted): Promise<CaseRun | undefined> {
    const { harness, finding } = this;
    const [start, choose]: [FlatGraph, Chooser] =
      attempted instanceof CaseInterpreter
        ? [attempted.start, (state, last) => attempted.next(state, last)]
        : [toFlat(attempted.graph), whileTheyApply(attempted.steps.map(toFlatStep))];
    const run = new CaseRun(harness, start, optionsFor(finding.kind));
    await this.pause();
    try {
      return await run.follow(choose);
    } catch (error) {
      if (error instanceof Outgrown) return undefined;
      throw error;
    } finally {
      const { steps, nodes } = run;
      this.cost += COST.node * (start.size + nodes) + COST.step * steps;
      if (isHang(run.breakdown?.kind ?? "")) this.cost += run.state.size > LARGE ? COST.largeHang : COST.hang;
    }
  }
}
