/**
 * Shrinks a module that fails to a small one with the same kind of failure: first to the one goal at fault, then to a
 * simpler goal. Starting a compiler is slow, so many candidates are sent as the goals of one module, and the one at fault
 * among those is found in the same way.
 */
import type { Goal } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { complexityOf, smallerGoals } from "../../generators/programs/smaller-goals.js";
import { allocating, allocationOf } from "../../generators/programs/work.js";
import { RandomSource } from "../../generators/random/source.js";
import { chunksOf, withoutEachChunk } from "../../generators/shrinking/chunks.js";
import { dropChunks, takeFirsts } from "../../generators/shrinking/greedy.js";
import { fullKindOf } from "../../reports/counts.js";
import { compareLists } from "../../support/order.js";
import type { ModuleFinding } from "../run/finding.js";
import { valueCountOf } from "../run/goal-values.js";
import { type Module, type ModuleRun, moduleWith } from "../run/module-run.js";
import { Budget } from "./budget.js";
import { bySize, candidatesFor } from "./goal-candidates.js";

/**
 * The units of `Budget` that one failure may spend. A run costs its goals and `start`, and more for each `node` of work,
 * or if it hangs.
 */
const UNITS = 8000;
const COST = { start: 50, node: 1 / 2000, hang: 1500 };
/** When a collection comes depends on all that was allocated before. So a goal that allocates more than this runs alone. */
const LITTLE_WORK = 256;

const LARGER_TRACE = "the trace of a larger module; on this one the command fails before its trace is flushed";

export class ModuleShrinker {
  constructor(
    private readonly runner: (module: Module) => Promise<ModuleRun>,
    /** The failure of the smallest module so far. */
    public best: ModuleFinding,
    private readonly budget = new Budget(UNITS),
  ) {}

  get goals(): readonly Goal[] {
    return this.best.origin.goals ?? [];
  }

  /** Whether the failure happens again: on a goal that it points to, or else on the whole module. */
  async repeats(): Promise<boolean> {
    return (await this.failsOnSuspect()) || this.fails({ ...this.best.origin, language: this.best.language });
  }

  /** Drops chunks of the goals, down to `1 / mostParts` of them. After each drop it tries the suspect goal alone. */
  async dropGoals(mostParts = Number.POSITIVE_INFINITY): Promise<void> {
    await dropChunks({
      size: () => Math.min(this.goals.length, mostParts),
      without: (parts) => withoutEachChunk(this.goals, parts),
      adopts: async (goals) => {
        const fails = await this.fails(moduleWith(goals));
        if (fails) await this.failsOnSuspect();
        return fails;
      },
      goesOn: () => !this.budget.isSpent,
    });
  }

  /**
   * Returns whether it came to a single goal that fails, and from which no one edit gives a simpler one that does. It
   * stops early at a failure that needs the same parts of the language as one of the `earlier`, which is reported instead.
   */
  async shrink(earlier: readonly ModuleFinding[]): Promise<boolean> {
    if (!(await this.findGoal())) await this.dropGoals();
    if (this.goals.length > 1) return false;
    await this.lessenWork();
    if (allocationOf(this.goals[0]) > LITTLE_WORK) return this.shrinkOneByOne();
    const random = RandomSource.seeded(1);
    const tried = new Set<string>();
    while (!this.budget.isSpent && !earlier.some((each) => fullKindOf(each) === fullKindOf(this.best))) {
      const candidates = candidatesFor(this.goals[0], tried, random);
      if (candidates.length === 0) return true;
      for (const each of await this.adoptOneOf(candidates)) tried.add(moduleOf([each]));
    }
    return false;
  }

  /** Finds the least work with which the one goal fails. */
  private async lessenWork(): Promise<void> {
    const [goal] = this.goals;
    for (let nodes = LITTLE_WORK / 2; nodes < allocationOf(goal) / 2; nodes *= 2)
      if (await this.fails(moduleWith([allocating(goal, nodes)]))) return;
  }

  /** Shrinks a goal whose failure needs all its work. */
  private async shrinkOneByOne(): Promise<boolean> {
    const tried = new Set<string>();
    const adopts = async (candidate: Goal): Promise<boolean> => {
      const module = moduleWith([candidate]);
      if (tried.has(module.text) || valueCountOf(candidate) === undefined) return false;
      tried.add(module.text);
      return this.fails(module);
    };
    const candidates = (): Goal[] => {
      const [goal] = this.goals;
      return bySize(smallerGoals(goal).filter((each) => allocationOf(each) === allocationOf(goal)));
    };
    await takeFirsts(candidates, { adopts, goesOn: () => !this.budget.isSpent });
    return !this.budget.isSpent;
  }

  /**
   * Runs the candidates, the simplest first, as one module. If one of them is at fault, its failure becomes the best.
   * It returns those that need not be sent again.
   */
  private async adoptOneOf(candidates: readonly Goal[]): Promise<readonly Goal[]> {
    const trial = await this.run(moduleWith(candidates));
    const firstSuspect = ({ origin }: ModuleFinding): number => Math.min(candidates.length, ...origin.suspects);
    const [alike] = this.sameKindIn(trial).sort((a, b) => firstSuspect(a) - firstSuspect(b));
    if (!alike) {
      // A breakdown of another kind may have kept some from their turn.
      const suspected = new Set(trial.findings.flatMap(({ origin }) => origin.suspects));
      const settled = candidates.filter(
        (_, i) => !trial.breakdown || suspected.has(i) || !trial.goalsLackingValues.includes(i),
      );
      return settled.length > 0 ? settled : candidates;
    }
    const inner = new ModuleShrinker(this.runner, alike, this.budget);
    if (!(await inner.findGoal())) return candidates;
    this.best = inner.best;
    return candidates.slice(0, candidates.indexOf(this.goals[0]));
  }

  /** Whether it came to one goal that fails alone: the one that the failure points to, or else the first, by bisection. */
  private async findGoal(): Promise<boolean> {
    let { goals } = this;
    if (goals.length === 1 || (await this.failsOnSuspect())) return true;
    while (goals.length > 1) {
      const [first, second] = chunksOf(goals, 2);
      goals = (await this.fails(moduleWith(first))) ? first : second;
    }
    return this.goals.length === 1 || this.fails(moduleWith(goals));
  }

  /**
   * Whether the smallest goal that the failure points to fails alone. A collection may have come only because of what
   * the other goals allocated, so it is also tried with more work than they all had.
   */
  async failsOnSuspect(): Promise<boolean> {
    const { goals } = this;
    const suspect = goals[smallestSuspect(this.best) ?? -1];
    if (goals.length === 1 || !suspect) return false;
    if (await this.fails(moduleWith([suspect]))) return true;
    const allocation = goals.reduce((sum, goal) => sum + allocationOf(goal), 0);
    return allocationOf(suspect) > LITTLE_WORK && this.fails(moduleWith([allocating(suspect, allocation)]));
  }

  /** If the module fails as the finding did, it becomes the best. */
  private async fails({ text, file, goals, language }: Module): Promise<boolean> {
    const [again] = this.sameKindIn(await this.run({ text, file, goals, language }));
    if (again) this.best = again;
    return again !== undefined;
  }

  /**
   * A crash may lose the end of a trace that is not flushed, and the smaller the module, the more of it. So the same fault
   * may show as a wrong dominator and a crash in one module, and as just the crash in another.
   */
  private sameKindIn({ findings, crash, precisionLoss }: ModuleRun): ModuleFinding[] {
    const { kind, origin, found } = this.best;
    const { place, ...unplaced } = found;
    const same = [...new Set([...findings, crash ?? [], precisionLoss ?? []].flat())].filter(
      (each) => each.kind === kind,
    );
    const isCutShort =
      same.length === 0 && origin.case && crash && crash.message === origin.ending && findings.includes(crash);
    if (!isCutShort) return same.map((each) => ({ ...each, found: place === LARGER_TRACE ? unplaced : found }));
    const { language, stderr } = crash;
    return [
      {
        ...this.best,
        language,
        stderr,
        found: { ...found, place: LARGER_TRACE },
        origin: { ...crash.origin, case: origin.case },
      },
    ];
  }

  private async run(module: Module): Promise<ModuleRun> {
    const trial = await this.runner(module);
    const ofGoals = (module.goals ?? []).reduce((units, goal) => units + 1 + COST.node * allocationOf(goal), 0);
    this.budget.spend(COST.start + ofGoals + (trial.breakdown?.kind === "hang" ? COST.hang : 0));
    return trial;
  }
}

/** The index of the smallest goal that a finding points to. */
export function smallestSuspect({ origin: { goals = [], suspects } }: ModuleFinding): number | undefined {
  return suspects
    .filter((i) => goals[i])
    .sort((a, b) => compareLists(complexityOf(goals[a]), complexityOf(goals[b])) || a - b)[0];
}
