/** Repeats and shrinks the failures of an engine, each on a fresh one. */
import { SHORT_RUN_STEPS } from "../../generators/random/runs.js";
import type { Start } from "../../model/dominance.js";
import { isHang } from "../../properties/kinds.js";
import type { Counterexample } from "../../reports/report.js";
import { type Driver, secondsToWait } from "../drivers/driver.js";
import type { EngineSpec } from "../drivers/open.js";
import { clauseAtFault } from "../run/clauses.js";
import type { StepsFinding } from "../run/finding.js";
import { type Checks, type Harness, needsFullChecks } from "../run/harness.js";
import { LARGE_CASE } from "../run/reply-times.js";
import { withEngine } from "../run/with-engine.js";
import { Budget } from "./budget.js";
import { minimise } from "./minimise.js";
import { Reproducer } from "./reproducer.js";
import type { Remarked, Repetition, Subject, WithSubject } from "./triage.js";

/**
 * The units of `Budget` for shrinking: for all the failures together, for all under `--fail-fast`, and the least for
 * each.
 */
const UNITS = { all: 24_000, failingFast: 4000, each: 1000 };

export interface EngineTriage extends Checks {
  engine: EngineSpec;
  /** What the stored dominators of the start state must still satisfy after shrinking. */
  start?: Start;
  failFast?: boolean;
  /** After this long nothing more is shrunk, and optional attempts that are costly end too. */
  seconds?: number;
}

export function engineSubject(options: EngineTriage): WithSubject<StepsFinding> {
  // Any counterexample goes before every oracle in the end, so the fast one will do for the many candidates.
  const checks = { replyTimeout: options.replyTimeout, everyState: needsFullChecks(options) };
  return (signal, use) =>
    withEngine(options.engine, { ...checks, signal }, (harness) => use(new EngineSubject(harness, options)));
}

/** The seconds that must be waited to see this failure: the time-out of a reply for a hang, and otherwise 0. */
export function secondsOfSilence({ kind, origin }: StepsFinding, replyTimeout: number): number {
  const { graph, recent } = origin.case;
  const size = Math.max(graph.nodes.length, recent?.at(-1)?.nodes.length ?? 0);
  return isHang(kind) ? secondsToWait(replyTimeout, size > LARGE_CASE) : 0;
}

/** One way to look for a failure again. */
interface Attempt {
  run(): Promise<StepsFinding | undefined>;
  isQuick?: boolean;
}

class EngineSubject implements Subject<StepsFinding> {
  private readonly budget: Budget;
  /** The seconds that each finding took to repeat. As long is set aside for repeating its shrunk form. */
  private readonly seconds = new Map<StepsFinding, number>();

  constructor(
    private readonly harness: Harness<Driver>,
    private readonly options: EngineTriage,
  ) {
    const { failFast, seconds = Number.POSITIVE_INFINITY } = options;
    this.budget = new Budget(failFast ? UNITS.failingFast : UNITS.all, performance.now() + 1000 * seconds);
  }

  async repeat(finding: StepsFinding, isOptional: boolean): Promise<Repetition<StepsFinding>> {
    const wait = secondsOfSilence(finding, this.harness.driver.replyTimeout);
    let repetition: Repetition<StepsFinding> = {};
    for (const { run, isQuick } of this.attemptsAt(finding)) {
      if (isOptional && !isQuick && !this.budget.hasSeconds(wait)) {
        repetition = { untried: "no time was left for it" };
        continue;
      }
      const began = performance.now();
      const again = await run();
      if (!again) continue;
      this.seconds.set(again, (performance.now() - began) / 1000);
      return { again };
    }
    return repetition;
  }

  /** Each may spend half of the budget that is left, and the last all of it. */
  shrink(finding: StepsFinding, isLast: boolean): Promise<Remarked<StepsFinding>> {
    const budget = this.budget.part(isLast ? 1 : 0.5, { least: UNITS.each, reserve: this.seconds.get(finding) });
    const start = finding.property === "precision" ? "immediate" : (this.options.start ?? "correct");
    return minimise(new Reproducer(this.harness, finding, budget), start);
  }

  clauseAtFault(finding: StepsFinding): Counterexample["clause"] {
    return clauseAtFault(this.harness.driver, finding);
  }

  /** The case by itself; then after more and more of what the engine was sent before it; and then its whole run. */
  private *attemptsAt(finding: StepsFinding): Generator<Attempt> {
    const { harness } = this;
    const { is, history, case: saved } = finding.origin;
    const hangs = isHang(finding.kind);
    // Repeating is not charged to the budget for shrinking.
    const reproducer = new Reproducer(harness, finding, new Budget(0), is !== "case");

    // A long case asks for the whole state only now and then, so its failure may be a late consequence of a change that
    // the engine did not report. Asking after each step finds the step that made the change.
    const hasUnseenStates = harness.driver.declared.changes && saved.steps.length > SHORT_RUN_STEPS;
    if (hasUnseenStates && finding.property !== "precision" && !hangs)
      yield { run: () => new Reproducer({ ...harness, inFull: true }, finding, new Budget(0), true).afresh([saved]) };

    yield { run: () => reproducer.afresh([saved]), isQuick: !hangs };
    for (let length = 1; length < 16 * history.length; length *= 16)
      yield { run: () => reproducer.afresh([...history.slice(-length), saved]) };
    if (is !== "case") yield { run: () => reproducer.wholeRun() };
  }
}
