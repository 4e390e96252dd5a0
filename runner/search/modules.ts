/** The search of a compiler. It runs a trivial module, the saved modules, generated goals in batches, and the user's programs. */
import { sizeOf } from "../../generators/programs/goal.js";
import { dialectsOf, isWithin, type Language } from "../../generators/programs/language.js";
import type { SourceFile } from "../../model/notation/syntax.js";
import { OPS } from "../../model/step.js";
import { generatedModuleIn, MODULE_FILE, moduleIn } from "../../reports/curry-module.js";
import { Inconclusive, reasonOf } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import { CompilerDriver, TRIVIAL_GOALS } from "../drivers/compiler-driver.js";
import { TRACE } from "../drivers/compiler-process.js";
import { parseValue, valueOn } from "../drivers/printed-values.js";
import type { SavedCase } from "../files/saved-cases.js";
import { inParallel } from "../jobs/parallel.js";
import { type Found, foundBy, type ModuleFinding } from "../run/finding.js";
import { expectedValues, goalNumbered, MODULE_STEPS } from "../run/goal-values.js";
import type { Setting } from "../run/harness.js";
import { type Module, type ModuleRun, moduleWith, runModule } from "../run/module-run.js";
import { ProgramRun } from "../run/program-run.js";
import { isBetter, Tally } from "../run/tally.js";
import { withEngine } from "../run/with-engine.js";
import { compilerSubject } from "../triage/compiler-subject.js";
import { ModuleShrinker, smallestSuspect } from "../triage/module-shrinker.js";
import { searchAllocation } from "./allocation.js";
import type { CompilerPlan } from "./compiler-plan.js";
import type { Searched, Watcher } from "./gate.js";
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

class ModuleSearch {
  readonly tally: Tally<ModuleFinding>;
  /** Counts the steps of `SITUATIONS_ENGINE`. */
  readonly reference = new Tally();
  hasOverlapped = false;
  /** Of the modules so far whose traces lost precision, the one of lowest rank. */
  precisionLoss: ModuleFinding | undefined;
  private running = 0;
  /** The dialects in which the command has hung. It would hang again, so no more goals are drawn from them. */
  private readonly hung: Language[] = [];
  private readonly owns: (unit: number) => boolean;

  constructor(
    private readonly plan: CompilerPlan,
    private readonly driver: CompilerDriver,
    private readonly setting: Setting,
    private readonly watcher: Watcher,
  ) {
    this.tally = new Tally(watcher.onFailure);
    this.owns = partitionOf({ shard: plan.shard, workers: 1 }, 0);
  }

  async run(corpus: readonly SavedCase[], programs: readonly SourceFile[]): Promise<void> {
    const { tally, plan } = this;
    const inTrivialTrace = await this.start();
    try {
      await inParallel(corpus.entries(), plan.workers, ([unit, saved]) => this.replay(saved, unit));
      await inParallel(this.generatedWork(), plan.workers, (work) => work());
      await inParallel(programs.entries(), plan.workers, ([unit, program]) => this.runProgram(program, unit));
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

  /** The goals that allocate take longest, so they begin beside the second batch. */
  private *generatedWork(): Generator<() => Promise<void>> {
    const allocation = this.plan.programSteps > 0 && this.owns(0) ? [() => this.runAllocation()] : [];
    for (const batch of this.batches()) {
      yield () => this.runBatch(batch);
      yield* allocation.splice(0);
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

  private async replay(saved: SavedCase, unit: number): Promise<void> {
    if (!this.owns(unit)) return;
    const text = moduleIn(saved);
    const file = generatedModuleIn(saved) === undefined ? saved.program?.file : undefined;
    await this.naming(saved.file, async () => {
      if (text === undefined) throw new Inconclusive("this case is made of steps, which only an engine takes");
      if (saved.values === undefined && !this.driver.hasTrace)
        throw new Inconclusive(`this fault was found in a trace, and the command names no ${TRACE}`);
      if (file === undefined) await refuseUntagged(text, this.setting.signal);
      const { counts, findings, precisionLoss } = await this.runModule({ text, file, language: saved.language });
      // Saved cases are picked for what went wrong in them, so their precision says nothing of the system's.
      this.tally.add({ ...counts, precision: undefined, replayed: { cases: 1, steps: 0 } });
      const demanded = saved.kind === "lost-precision" && precisionLoss ? [precisionLoss] : [];
      for (const finding of [...findings, ...demanded]) this.keep(finding, foundBy("corpus", [unit], saved.file));
    });
  }

  private async runProgram({ file, text }: SourceFile, unit: number): Promise<void> {
    if (!this.owns(unit)) return;
    await this.naming(file, async () => {
      const run = await this.runModule({ text, file: file === MODULE_FILE ? `./${file}` : file });
      this.tally.add({ ...run.counts, programs: { runs: 1, steps: 0 } });
      this.keepAll(run, () => foundBy("program", [unit], file));
    });
  }

  /** What keeps one file from being checked is a problem, and the search goes on. */
  private async naming(file: string, check: () => Promise<void>): Promise<void> {
    await check().catch((error) => {
      this.setting.signal.throwIfAborted();
      this.tally.add({ problems: [`${file}: ${reasonOf(error)}`] });
    });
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
    this.tally.add({ reach: [await searchAllocation(this.plan, run, () => this.driver.startUpSeconds)] });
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

  private async runModule(module: Module): Promise<ModuleRun> {
    this.hasOverlapped ||= this.running > 0;
    this.running++;
    return runModule(this.driver, module, this.setting).finally(() => this.running--);
  }

  private countSituations(text: string): Promise<void> {
    const setting = { signal: this.setting.signal, tally: this.reference };
    return withEngine({ builtin: SITUATIONS_ENGINE }, setting, (harness) =>
      new ProgramRun(harness, { file: MODULE_FILE, text }, { maxSteps: MODULE_STEPS }, () =>
        foundBy("generated"),
      ).run(),
    );
  }

  private keepAll({ findings, precisionLoss: loss }: ModuleRun, foundOf: (finding: ModuleFinding) => Found): void {
    for (const finding of findings) this.keep(finding, foundOf(finding));
    if (loss && isBetter(foundOf(loss), this.precisionLoss)) this.precisionLoss = { ...loss, found: foundOf(loss) };
  }

  /** Wrong values count once for each goal that has any. */
  private keep(finding: ModuleFinding, found: Found): void {
    this.tally.keep({ ...finding, found });
    this.tally.countFailure(finding.kind, finding.kind === "values" ? Math.max(1, finding.origin.suspects.length) : 1);
  }
}

/** A saved module may have been edited, and only values with tags can be told from other output. */
async function refuseUntagged(text: string, signal: AbortSignal): Promise<void> {
  const untagged = [...(await expectedValues(text, signal))].find(
    (value) => valueOn(value) !== value || !parseValue(value),
  );
  if (untagged) throw new Inconclusive(`its module has the value ${untagged}, which no generated module has`);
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
