/**
 * The search of a compiler. It runs a trivial module, then the saved modules, and then generated goals in batches. Of
 * each kind of failure one is kept, which is then repeated, shrunk and confirmed.
 */
import { type Goal, sizeOf } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { oracleNamed } from "../../properties/oracles/oracle.js";
import type { Solver } from "../../properties/smt/solver.js";
import { type Evidence, STOPPED_EARLY } from "../../reports/verdict.js";
import { reasonOf } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import type { SavedCase } from "../files/saved-cases.js";
import type { Job } from "../jobs/job.js";
import { inParallel } from "../jobs/parallel.js";
import { withGrace } from "../jobs/signals.js";
import { foundBy } from "../run/case-run.js";
import { goalNumbered } from "../run/numbered-goals.js";
import { partitionOf } from "../search/plan.js";
import { confirmAll } from "../triage/confirm.js";
import { Compiler, hangIn, type ModuleRun, TRIVIAL_GOALS } from "./compiler.js";
import { countSituations } from "./expected.js";
import type { Failure } from "./failure.js";
import { Finding, Findings } from "./findings.js";
import type { CompilerPlan } from "./plan.js";
import { savedModuleOf } from "./saved-module.js";
import { ModuleShrinker, smallestSuspect } from "./shrinker.js";

const GOALS_PER_BATCH = 100;

export async function searchCompiler(
  plan: CompilerPlan,
  corpus: readonly SavedCase[],
  job: Job,
  solver: Solver,
): Promise<Evidence> {
  const { command, replyTimeout, workers } = plan;
  const compiler = new Compiler({ command, replyTimeout, oracle: oracleNamed(plan.oracle, solver) }, job.signal);
  const findings = new Findings();
  const note = (error: unknown): void => findings.add({ problems: [reasonOf(error)] });
  await new CompilerSearch(plan, compiler, findings, job).run(corpus).catch(note);

  findings.dropCrashAtWrongValues();
  const { all } = findings;
  if (all.length > 0) job.progress("shrinking and confirming");
  compiler.signal = withGrace(job.signal);
  // Every failure is repeated before any is shrunk, since a verdict needs only that, and time may be short.
  await inParallel(all, workers, (finding) => finding.repeat().catch(note));
  await inParallel(all, workers, (finding) => finding.shrink().catch((error) => job.signal.aborted || note(error)));
  const cases = (isFlaky: boolean): Evidence["flaky"] =>
    all.filter((finding) => finding.isFlaky === isFlaky).map(({ counterexample }) => counterexample);
  const { counterexamples, problems } = await confirmAll(cases(false), solver);
  findings.add({ problems });
  return { ...findings.total, counterexamples, flaky: cases(true) };
}

class CompilerSearch {
  private isOver = false;
  private readonly owns: (unit: number) => boolean;

  constructor(
    private readonly plan: CompilerPlan,
    private readonly compiler: Compiler,
    private readonly findings: Findings,
    private readonly job: Job,
  ) {
    this.owns = partitionOf({ shard: plan.shard, workers: 1 }, 0);
  }

  async run(corpus: readonly SavedCase[]): Promise<void> {
    this.job.progress("searching");
    const faultsAtStart = await this.compiler.start();
    await inParallel(this.untilOver(corpus.entries()), this.plan.workers, ([unit, saved]) => this.replay(saved, unit));
    await inParallel(this.untilOver(this.batches()), this.plan.workers, (numbers) => this.runBatch(numbers));
    for (const failure of faultsAtStart) await this.keepFromTrivial(failure);
  }

  /** A fault in the trace of the trivial module is reported unless another module has shown its kind. */
  private async keepFromTrivial(failure: Failure): Promise<void> {
    if (this.isOver || this.findings.all.some(({ kind }) => kind === failure.evidence.kind)) return;
    this.findings.countFailure(failure);
    const shrinker = new ModuleShrinker(this.compiler, { goals: TRIVIAL_GOALS, failure });
    await this.keep(new Finding(foundBy("generated", [Number.MAX_SAFE_INTEGER, 0]), shrinker));
  }

  private *untilOver<T>(items: Iterable<T>): Generator<T> {
    for (const item of items) {
      if (this.isOver) return;
      yield item;
    }
  }

  /** The numbers of the goals of each batch, among those that this shard owns. */
  private *batches(): Generator<number[]> {
    const { runs } = this.plan;
    for (let number = 0; number < runs; ) {
      const batch: number[] = [];
      for (; number < runs && batch.length < GOALS_PER_BATCH; number++) if (this.owns(number)) batch.push(number);
      if (batch.length > 0) yield batch;
      this.job.progress("searching", `${plural(runs - number, "goal")} left`);
    }
  }

  private async replay(saved: SavedCase, unit: number): Promise<void> {
    const { compiler, findings } = this;
    if (!this.owns(unit)) return;
    const module = savedModuleOf(saved, compiler);
    if (typeof module === "string") return findings.add({ problems: [`${saved.file}: ${module}`] });
    const trial = await module.run();
    findings.count(trial, 0);
    findings.add({ replayed: { cases: 1, steps: 0 } });
    for (const failure of trial.failures)
      await this.keep(new Finding(foundBy("corpus", [unit], saved.file), module.repeatable(failure)));
  }

  private async runBatch(numbers: readonly number[]): Promise<void> {
    const { plan, compiler, findings, job } = this;
    const goals = numbers.map((number) => goalNumbered(number, plan));
    const module = moduleOf(goals);
    const [first] = await Promise.all([
      compiler.run(module, goals.length),
      countSituations(module, findings.referenceTally, job.signal),
    ]);
    const hang = hangIn(first);
    if (hang) return this.settleHang(numbers, first, new ModuleShrinker(compiler, { goals, failure: hang }));
    await this.record(numbers, goals, first);
  }

  private async record(numbers: readonly number[], goals: readonly Goal[], trial: ModuleRun): Promise<void> {
    this.findings.count(trial, goals.length);
    for (const failure of trial.failures) {
      const index = smallestSuspect({ goals, failure });
      // The smallest goal ranks first. A failure that points to no goal ranks last.
      const rank = index === undefined ? [Number.MAX_SAFE_INTEGER, numbers[0]] : [sizeOf(goals[index]), numbers[index]];
      await this.keep(new Finding(foundBy("generated", rank), new ModuleShrinker(this.compiler, { goals, failure })));
    }
  }

  /**
   * A batch has run out of time, but the system may only be slow. If one goal of it runs out of time alone, that is a
   * hang. Otherwise the batch is run again with a longer limit, based on the parts of it that did finish.
   */
  private async settleHang(numbers: readonly number[], first: ModuleRun, shrinker: ModuleShrinker): Promise<void> {
    const { compiler, findings } = this;
    const { goals } = shrinker.best;
    if (!(await shrinker.failsOnSuspect())) await shrinker.dropGoals();
    if (shrinker.best.goals.length > 1 || goals.length === 1) {
      compiler.assumeSlow();
      const again = await compiler.run(moduleOf(goals), goals.length);
      // If the second run took less than half as long, slowness does not explain the first, which counts as a hang.
      const wasSlow = !hangIn(again) && again.seconds > first.seconds / 2;
      if (wasSlow) return this.record(numbers, goals, again);
    }
    findings.count(first, goals.length);
    await this.keep(new Finding(foundBy("generated", [Number.MAX_SAFE_INTEGER, numbers[0]]), shrinker));
    this.stop("the command hung, so the search gave up");
  }

  private async keep(finding: Finding): Promise<void> {
    if (this.isOver && this.plan.failFast) return;
    if (this.findings.keep(finding)) this.job.announce(finding.counterexample.title);
    if (this.plan.failFast && (await finding.repeat())) this.stop(STOPPED_EARLY);
  }

  private stop(reason: string): void {
    this.isOver = true;
    this.findings.add({ problems: [reason] });
  }
}
