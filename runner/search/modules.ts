/** The search of a compiler. It runs a trivial module, then saved modules, generated goals in batches, and programs. */
import { sizeOf } from "../../generators/programs/goal.js";
import { dialectsOf, isWithin, type Language } from "../../generators/programs/language.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { OPS } from "../../model/step.js";
import { MODULE_FILE } from "../../reports/curry-module.js";
import { Inconclusive } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import { CompilerDriver, TRIVIAL_GOALS } from "../drivers/compiler-driver.js";
import type { SavedCase } from "../files/saved-cases.js";
import { inParallel } from "../jobs/parallel.js";
import { foundBy, type ModuleFinding } from "../run/finding.js";
import { goalNumbered, MODULE_STEPS } from "../run/goal-values.js";
import type { Setting } from "../run/harness.js";
import { type Module, type ModuleRun, moduleWith, runModule } from "../run/module-run.js";
import { ProgramRun } from "../run/program-run.js";
import { Tally } from "../run/tally.js";
import { withEngine } from "../run/with-engine.js";
import { compilerSubject } from "../triage/compiler-subject.js";
import { ModuleShrinker, smallestSuspect } from "../triage/module-shrinker.js";
import { searchAllocation } from "./allocation.js";
import type { CompilerPlan } from "./compiler-plan.js";
import type { Searched, Watcher } from "./gate.js";
import { replayModule, runProgram } from "./module-files.js";
import { ModuleTally } from "./module-tally.js";
import { partitionOf } from "./plan.js";

const GOALS_PER_BATCH = 100;

interface Batch {
  dialect: Language;
  numbers: number[];
}

/** The rank of a failure that points to no goal. */
const LAST = Number.MAX_SAFE_INTEGER;

/** The steps of a compiler cannot be seen, so situations are counted as this engine evaluates the same goals. */
export const SITUATIONS_ENGINE = "repaired";

/** No generated program leads that engine into these situations, so a report does not list them as not reached. */
const UNREACHABLE_SITUATIONS = ["choice in a pattern", "loose dominator on the path"];

export interface CompilerTask {
  plan: CompilerPlan;
  corpus: readonly SavedCase[];
  programs?: readonly SourceFile[];
}

export async function searchCompiler(
  { plan, corpus, programs = [] }: CompilerTask,
  watcher: Watcher,
): Promise<Searched<ModuleFinding>> {
  const driver = new CompilerDriver(plan.command, plan.replyTimeout);
  const { oracle, minImmediate } = plan;
  const setting = { oracle, minImmediate, solver: watcher.solver, isGenerated: true, signal: watcher.signal };
  const search = new ModuleSearch(plan, driver, setting, watcher);
  const { tally, reference } = search;
  await search.run(corpus, programs).catch((error) => tally.cutShort(error));

  const findings = withoutCrashAtWrongValues(tally);
  const situations = Object.entries(reference.total(OPS).situations).filter(
    ([name]) => !UNREACHABLE_SITUATIONS.includes(name),
  );
  return {
    counts: { ...tally.counts, situations: Object.fromEntries(situations) },
    findings,
    subject: compilerSubject(driver, setting),
    hasOverlapped: search.hasOverlapped,
    precisionLoss: search.precisionLoss,
  };
}

class ModuleSearch extends ModuleTally {
  /** Counts the steps of `SITUATIONS_ENGINE`. */
  readonly reference = new Tally();
  /** The dialects in which the command has hung. It would hang again, so no more goals are drawn from them. */
  private readonly hung: Language[] = [];
  private readonly owns: (unit: number) => boolean;

  constructor(
    private readonly plan: CompilerPlan,
    driver: CompilerDriver,
    setting: Setting,
    private readonly watcher: Watcher,
  ) {
    super(driver, setting, watcher.onFailure);
    this.owns = partitionOf({ shard: plan.shard, workers: 1 }, 0);
  }

  async run(corpus: readonly SavedCase[], programs: readonly SourceFile[]): Promise<void> {
    const { tally, plan } = this;
    const inTrivialTrace = await this.start();
    const owned = <T>(files: readonly T[]): [number, T][] => [...files.entries()].filter(([unit]) => this.owns(unit));
    try {
      await inParallel(owned(corpus), plan.workers, ([unit, saved]) => replayModule(this, saved, unit));
      await inParallel(this.generatedWork(), plan.workers, (work) => work());
      await inParallel(owned(programs), plan.workers, ([unit, program]) => runProgram(this, program, unit));
    } finally {
      // Every shard runs the trivial module, so its faults count only if no other module has shown their kind.
      const unseen = inTrivialTrace.filter(({ kind }) => !tally.counts.failures[kind]);
      for (const finding of unseen) this.keep(finding, foundBy("generated", [LAST]));
    }
  }

  /** Shows that the command works. It throws unless the values are right, and gives the faults in the trace. */
  private async start(): Promise<ModuleFinding[]> {
    const { findings, counts } = await runModule(this.driver, moduleWith(TRIVIAL_GOALS), this.setting);
    const wrong = findings.find(({ values }) => values);
    if (wrong) throw new Inconclusive(`the command fails on a trivial module: ${complaintAbout(wrong)}`);
    if (counts.problems?.length && findings.length === 0) throw new Inconclusive(counts.problems[0]);
    return findings;
  }

  /** The goals that allocate take longest. They begin as soon as one batch has ended, and has shown the usual time. */
  private *generatedWork(): Generator<() => Promise<void>> {
    const allocation = this.plan.programSteps > 0 && this.owns(0) ? [() => this.runAllocation()] : [];
    let begun = 0;
    for (const batch of this.batches()) {
      yield () => this.runBatch(batch);
      if (++begun === this.plan.workers) yield* allocation.splice(0);
    }
    yield* allocation;
  }

  /** The goals that this shard owns. Their numbers are dealt out among the dialects, and each batch has one dialect. */
  private *batches(): Generator<Batch> {
    const { runs, language } = this.plan;
    const dialects = dialectsOf(language);
    const next = [...dialects.keys()];
    while (next.some((number) => number < runs)) {
      for (const [i, dialect] of dialects.entries()) {
        if (this.hung.some((parts) => isWithin(parts, dialect))) next[i] = runs;
        const numbers: number[] = [];
        for (; next[i] < runs && numbers.length < GOALS_PER_BATCH; next[i] += dialects.length)
          if (this.owns(next[i])) numbers.push(next[i]);
        if (numbers.length > 0) yield { dialect, numbers };
        const left = next.reduce((sum, number) => sum + Math.max(0, Math.ceil((runs - number) / dialects.length)), 0);
        this.watcher.progress(`${plural(left, "goal")} left`);
      }
    }
  }

  private async runAllocation(): Promise<void> {
    const run = async (module: Module, nodes: number): Promise<ModuleRun> => {
      const done = await this.runModule(module);
      // These goals take very many steps, all much alike, which would outweigh the others in the share that is immediate.
      const { generated, precision, ...counts } = done.counts;
      this.tally.add({ ...counts, generated: generated && { ...generated, goals: 0, values: 0 } });
      for (const finding of done.findings) this.keep(finding, foundBy("generated", [LAST - 1, nodes]));
      return done;
    };
    this.tally.add({ reach: [await searchAllocation(this.plan, run, (goals) => this.driver.usualSeconds(goals))] });
  }

  private async runBatch({ dialect, numbers }: Batch): Promise<void> {
    const goals = numbers.map((number) => goalNumbered(number, this.plan.seed, dialect));
    const module = moduleWith(goals);
    const [running, counting] = [this.runModule(module), this.countSituations(module.text)];
    // Even if one is stopped, the other must end before the search does.
    await Promise.allSettled([running, counting]);
    const run = await this.unlessOnlySlow(await running, module);
    this.tally.add(run.counts);
    if (run.breakdown?.kind === "hang") {
      this.hung.push(dialect);
      const onWhat = dialect.length > 0 ? ` on goals with ${dialect.join(", ")}` : "";
      this.tally.add({ problems: [`the command hung, so the search gave up${onWhat}`] });
    }
    this.keepAll(run, (finding) => {
      const index = finding.kind === "hang" ? undefined : smallestSuspect(finding);
      const rank = index === undefined ? [LAST, numbers[0]] : [sizeOf(goals[index]), numbers[index]];
      return foundBy("generated", [dialect.length, ...rank]);
    });
    await counting;
  }

  /**
   * If a batch has run out of time, the system may only be slow. If one goal of it runs out of time alone, that is a
   * hang. Otherwise the batch is run again with a longer limit, based on the parts of it that did finish.
   */
  private async unlessOnlySlow(first: ModuleRun, module: Module): Promise<ModuleRun> {
    const hang = first.findings.find(({ kind }) => kind === "hang");
    if (!hang) return first;
    const shrinker = new ModuleShrinker((part) => this.runModule(part), hang);
    if (!(await shrinker.failsOnSuspect())) await shrinker.dropGoals(2);
    const hung = { ...first, findings: [shrinker.best] };
    if (shrinker.goals.length === 1 && module.goals?.length !== 1) return hung;
    this.driver.assumeSlow();
    const again = await this.runModule(module);
    // If the second run took less than half as long, slowness does not explain the first, which counts as a hang.
    return again.breakdown?.kind !== "hang" && again.seconds > first.seconds / 2 ? again : hung;
  }

  private countSituations(text: string): Promise<void> {
    const setting = { signal: this.setting.signal, tally: this.reference };
    return withEngine({ builtin: SITUATIONS_ENGINE }, setting, (harness) =>
      new ProgramRun(harness, { file: MODULE_FILE, text }, { maxSteps: MODULE_STEPS }, () =>
        foundBy("generated"),
      ).run(),
    );
  }
}

function complaintAbout({ message, values, stderr, origin }: ModuleFinding): string {
  const { missing = [], extra = [] } = values ?? {};
  const wrongValues =
    extra.length > 0 ? `it printed the wrong value ${extra[0]}` : `it printed no line for ${missing.join(", ")}`;
  const indented = (text: string): string => text.trimEnd().replace(/^/gm, "  ");
  const output = stderr ? `\nwhat else it printed:\n${indented(stderr)}` : "";
  return `${message ?? wrongValues}\nthe module:\n${indented(origin.text)}${output}`;
}

/**
 * A command that checks its own values exits with an error whenever one is wrong. So a crash that ends in the same way
 * as a run that printed a wrong value becomes a note, and not a second counterexample, unless it uses more of the language.
 */
function withoutCrashAtWrongValues(tally: Tally<ModuleFinding>): ModuleFinding[] {
  const { findings } = tally;
  const isAtWrongValue = ({ kind, message, language = [] }: ModuleFinding): boolean =>
    kind === "crash" &&
    findings.some(
      (other) => other.kind === "values" && other.origin.ending === message && isWithin(language, other.language ?? []),
    );
  const rest = findings.filter((finding) => !isAtWrongValue(finding));
  for (const { message } of findings.filter(isAtWrongValue))
    tally.note(`where the command printed a wrong value, and on other modules too, ${message}`);
  if (!rest.some(({ kind }) => kind === "crash")) delete tally.counts.failures.crash;
  return rest;
}
