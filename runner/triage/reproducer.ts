/** Runs cases to see whether they fail as one finding did, and charges the work to a budget. */
import type { Chooser } from "../../generators/random/runs.js";
import { CaseInterpreter } from "../../generators/shrinking/interpreter.js";
import type { Case } from "../../model/formats/data.js";
import { toFlat } from "../../model/formats/graphs.js";
import { toFlatStep } from "../../model/formats/steps.js";
import type { FlatGraph } from "../../model/graph.js";
import type { FlatStep } from "../../model/step.js";
import { isHang } from "../../properties/kinds.js";
import { Outgrown } from "../../support/errors.js";
import type { Driver } from "../drivers/driver.js";
import { CaseRun } from "../run/case-run.js";
import { type StepsFinding, withHistory } from "../run/finding.js";
import type { Harness } from "../run/harness.js";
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
  constructor(
    readonly harness: Harness<Driver>,
    readonly finding: StepsFinding,
    /** Each attempt is charged to it. */
    public budget: Budget,
    /** Whether the finding may be a consequence of an earlier unreported change, which then counts as the same failure. */
    private readonly mayBeConsequence = false,
  ) {}

  /** The failure as a fresh engine gives it in the finding's program or loop. */
  async wholeRun(): Promise<StepsFinding | undefined> {
    const { origin, found, kind } = this.finding;
    const harness = { ...this.harness, tally: new Tally() };
    await harness.driver.restart();
    if (origin.is === "program") await replayProgram(harness, origin.program, found);
    if (origin.is === "loop") await replayLoop(harness, { loop: origin.loop, kind }, found);
    const again = harness.tally.findings.find((each) => each.kind === kind);
    return again && withHistory(again, []);
  }

  afresh(cases: readonly Attempted[]): Promise<StepsFinding | undefined> {
    return this.attempt(cases, { afresh: true });
  }

  /**
   * Runs cases in turn, up to one that fails as the finding did, and gives that with those before it as its history.
   * With `afresh`, an engine that has been used is restarted first.
   */
  async attempt(cases: readonly Attempted[], { afresh }: { afresh: boolean }): Promise<StepsFinding | undefined> {
    const { finding, mayBeConsequence } = this;
    const { driver } = this.harness;
    if (driver.condition === "broken" || (afresh && driver.condition === "used")) {
      this.budget.spend(driver.isProcess ? COST.restart : 0);
      await driver.restart();
    }
    const isSame = ({ kind }: { kind: string }): boolean =>
      kind === finding.kind || (kind === "unreported-change" && mayBeConsequence);
    const earlier: (Case | CaseRun)[] = [];
    for (const each of cases) {
      const run = await this.run(each);
      const again = run?.faults.some(isSame) && run.findings(finding.found).find(isSame);
      if (again) return withHistory(again, earlier.map(caseOf));
      if (!run || run.breakdown) return undefined;
      earlier.push(each instanceof CaseInterpreter ? run : each);
    }
    return undefined;
  }

  /** Undefined if the case is past what the engine can take. */
  private async run(attempted: Attempted): Promise<CaseRun | undefined> {
    const { harness, finding } = this;
    const [start, choose] = chooserOf(attempted);
    const run = new CaseRun(harness, start, optionsFor(finding.kind));
    await harness.yieldTimer.pauseIfDue();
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

function caseOf(earlier: Case | CaseRun): Case {
  if (!(earlier instanceof CaseRun)) return earlier;
  const { graph, steps } = earlier.saved();
  return { graph, steps };
}

function chooserOf(attempted: Attempted): [start: FlatGraph, choose: Chooser] {
  if (attempted instanceof CaseInterpreter) return [attempted.start, (state, last) => attempted.next(state, last)];
  const flat = flattened.get(attempted) ?? { start: toFlat(attempted.graph), steps: attempted.steps.map(toFlatStep) };
  flattened.set(attempted, flat);
  return [flat.start, whileTheyApply(flat.steps)];
}
