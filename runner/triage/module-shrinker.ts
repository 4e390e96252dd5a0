/**
 * Shrinks a module that fails to a small one with the same kind of failure: first to fewer goals, then to a smaller
 * goal. Starting a compiler is slow, so many smaller candidates are sent as the goals of one module.
 */
import { type Goal, sizeOf } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { muchSmallerGoal, smallerGoals } from "../../generators/programs/smaller-goals.js";
import { RandomSource } from "../../generators/random/source.js";
import { dropChunks, withoutEachChunk } from "../../generators/shrinking/chunks.js";
import type { ModuleFinding } from "../run/finding.js";
import { valueCountOf } from "../run/goal-values.js";
import { type Module, type ModuleRun, moduleWith } from "../run/module-run.js";
import { Budget } from "./budget.js";

/** The units of `Budget` that one failure may spend. A run costs its goals and `start`, and `hang` more if it hangs. */
const UNITS = 3000;
const COST = { start: 50, hang: 600 };
/**
 * A batch of candidates has about this many goals that are one edit smaller, and this many that are several edits
 * smaller.
 */
const SINGLE_EDITS = 60;
const MULTIPLE_EDITS = 30;

export class ModuleShrinker {
  private readonly budget = new Budget(UNITS);

  constructor(
    private readonly runner: (module: Module) => Promise<ModuleRun>,
    /** The failure of the smallest module so far. */
    public best: ModuleFinding,
  ) {}

  get goals(): readonly Goal[] {
    return this.best.origin.goals ?? [];
  }

  /** Whether the failure happens again: on a goal that it points to, or else on the whole module. */
  async repeats(): Promise<boolean> {
    return (await this.failsOnSuspect()) || this.fails(this.best.origin);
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

  /** Returns whether it came to a single goal that fails, and from which no one edit gives a smaller one that does. */
  async shrink(): Promise<boolean> {
    await this.dropGoals();
    if (this.goals.length > 1) return false;
    const random = RandomSource.seeded(1);
    const tried = new Set<string>();
    const failedInBatch: Goal[] = [];
    let [goal] = this.goals;
    let candidates = candidatesFor(goal, tried, random);
    while (candidates.length > 0 && !this.budget.isSpent) {
      const { failing, settled } = await this.smallestFailing(candidates);
      for (const each of settled) tried.add(moduleOf([each]));
      if (failing) failedInBatch.push(failing);
      goal = failing ?? goal;
      candidates = candidatesFor(goal, tried, random);
    }
    // A goal may have failed only because of its neighbours in the batch, so the one to report is run alone.
    for (const each of failedInBatch.toReversed().slice(0, 3)) {
      if (await this.fails(moduleWith([each]))) return each === goal && candidates.length === 0;
    }
    return failedInBatch.length === 0 && candidates.length === 0;
  }

  /**
   * Runs the candidates, which are in order of size, as one module. `failing` is the smallest that is found to fail,
   * and `settled` are those that need not be sent again.
   */
  private async smallestFailing(candidates: readonly Goal[]): Promise<{ failing?: Goal; settled: readonly Goal[] }> {
    const trial = await this.run(moduleWith(candidates));
    const alike = this.sameKindIn(trial);
    const [first] = alike.flatMap(({ origin }) => origin.suspects).sort((a, b) => a - b);
    // A wrong value names its goal, and so does a wrong dominator with one suspect. A crash or a hang does not.
    const namesItsGoal = ({ property, after, origin }: ModuleFinding): boolean =>
      property === "values" || (after !== undefined && origin.suspects.length === 1);
    const isCertain = alike.every(namesItsGoal);
    const suspected = new Set(trial.findings.flatMap(({ origin }) => origin.suspects));
    const settled = candidates.filter(
      (_, i) => !trial.breakdown || suspected.has(i) || !trial.goalsLackingValues.includes(i),
    );
    if (isCertain && candidates[first]) return { failing: candidates[first], settled };
    if (alike.length === 0) return { settled: settled.length > 0 ? settled : candidates };

    // The failure does not say which candidate caused it, so the candidates are halved to find out.
    const { best } = this;
    this.best = { ...alike[0], found: best.found };
    if (!(await this.failsOnSuspect())) await this.dropGoals(2);
    if (this.goals.length === 1) return { failing: this.goals[0], settled: [] };
    this.best = best;
    return { settled: candidates };
  }

  /** Whether the smallest goal that the failure points to fails alone. */
  async failsOnSuspect(): Promise<boolean> {
    const { goals } = this;
    const suspect = smallestSuspect(this.best);
    return goals.length > 1 && suspect !== undefined && this.fails(moduleWith([goals[suspect]]));
  }

  /** If the module fails as the finding did, it becomes the best. */
  private async fails({ text, goals }: Module): Promise<boolean> {
    const [again] = this.sameKindIn(await this.run({ text, goals }));
    if (again) this.best = { ...again, found: this.best.found };
    return again !== undefined;
  }

  private sameKindIn({ findings }: ModuleRun): ModuleFinding[] {
    return findings.filter(({ kind }) => kind === this.best.kind);
  }

  private async run(module: Module): Promise<ModuleRun> {
    const trial = await this.runner(module);
    this.budget.spend(COST.start + (module.goals?.length ?? 0) + (trial.breakdown?.kind === "hang" ? COST.hang : 0));
    return trial;
  }
}

/** The index of the smallest goal that a finding points to. */
export function smallestSuspect({ origin: { goals = [], suspects } }: ModuleFinding): number | undefined {
  return suspects.filter((i) => goals[i]).sort((a, b) => sizeOf(goals[a]) - sizeOf(goals[b]) || a - b)[0];
}

/** Smaller goals that have not been tried, smallest first. There are none once each single edit has been tried. */
function candidatesFor(goal: Goal, tried: ReadonlySet<string>, random: RandomSource): Goal[] {
  const chosen = new Map<string, Goal>();
  const choose = (goals: readonly Goal[], most: number): void => {
    for (const each of goals) {
      const text = moduleOf([each]);
      if (chosen.size >= most) return;
      if (!tried.has(text) && valueCountOf(each) !== undefined) chosen.set(text, each);
    }
  };
  const bySize = (goals: readonly Goal[]): Goal[] => goals.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  choose(bySize(smallerGoals(goal)), SINGLE_EDITS);
  if (chosen.size > 0)
    choose(
      Array.from({ length: MULTIPLE_EDITS }, (_, i) => muchSmallerGoal(goal, 2 + (i % 3), random)),
      SINGLE_EDITS + MULTIPLE_EDITS,
    );
  return bySize([...chosen.values()]);
}
