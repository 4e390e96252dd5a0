/**
 * Shrinks a module that fails to a small one with the same kind of failure: first to fewer goals, then to a smaller
 * goal. Starting a compiler is slow, so many smaller candidates are sent as the goals of one module.
 */
import { type Goal, sizeOf } from "../../generators/programs/goal.js";
import { moduleOf } from "../../generators/programs/module.js";
import { muchSmallerGoal, smallerGoals } from "../../generators/programs/smaller-goals.js";
import { RandomSource } from "../../generators/random/source.js";
import { valueCountOf } from "../run/numbered-goals.js";
import { type Compiler, hangIn, type ModuleRun } from "./compiler.js";
import type { Failure } from "./failure.js";

/** A module's goals, and what went wrong in it. */
export interface FailingModule {
  goals: readonly Goal[];
  failure: Failure;
}

/**
 * Shrinking stops when its runs have cost `BUDGET`. Cost is counted in goals and not in seconds, so that the result is
 * the same on every machine. A run costs its goals and `start`, and `hang` more if it hangs.
 */
const COST = { start: 50, hang: 600 };
const BUDGET = 3000;
/**
 * A batch of candidates has about this many goals that are one edit smaller, and this many that are several edits
 * smaller.
 */
const SINGLE_EDITS = 60;
const MULTIPLE_EDITS = 30;

export class ModuleShrinker {
  /** The smallest module that has been seen to fail. */
  best: FailingModule;
  private cost = 0;

  constructor(
    private readonly compiler: Compiler,
    found: FailingModule,
  ) {
    this.best = found;
  }

  /** Whether the failure happens again: on a goal that it points to, or else on the whole module. */
  async repeats(): Promise<boolean> {
    // The machine may have got busier since the time limit was set, so the start-up is measured again.
    if (this.best.failure.evidence.kind === "hang") await this.compiler.start();
    return (await this.failsOnSuspect()) || this.fails(this.best.goals);
  }

  /** Halves the goals for as long as one half still fails. After each halving it tries the suspect goal alone. */
  async dropGoals(): Promise<void> {
    while (this.best.goals.length > 1 && !this.isSpent) {
      const { goals } = this.best;
      const half = Math.ceil(goals.length / 2);
      if (!(await this.fails(goals.slice(0, half))) && !(await this.fails(goals.slice(half)))) return;
      await this.failsOnSuspect();
    }
  }

  /** Returns whether it came to a single goal that fails, and from which no one edit gives a smaller one that does. */
  async shrink(): Promise<boolean> {
    await this.dropGoals();
    if (this.best.goals.length > 1) return false;
    const random = RandomSource.seeded(1);
    const tried = new Set<string>();
    const failedInBatch: Goal[] = [];
    let [goal] = this.best.goals;
    let candidates = candidatesFor(goal, tried, random);
    while (candidates.length > 0 && !this.isSpent) {
      const { failing, settled } = await this.smallestFailing(candidates);
      for (const each of settled) tried.add(moduleOf([each]));
      if (failing) failedInBatch.push(failing);
      goal = failing ?? goal;
      candidates = candidatesFor(goal, tried, random);
    }
    // A goal may have failed only because of its neighbours in the batch, so the one to report is run alone.
    for (const each of failedInBatch.toReversed().slice(0, 3)) {
      if (await this.fails([each])) return each === goal && candidates.length === 0;
    }
    return failedInBatch.length === 0 && candidates.length === 0;
  }

  private get isSpent(): boolean {
    return this.cost >= BUDGET;
  }

  /**
   * Runs the candidates, which are in order of size, as one module. `failing` is the smallest that is found to fail,
   * and `settled` are those that need not be sent again.
   */
  private async smallestFailing(candidates: readonly Goal[]): Promise<{ failing?: Goal; settled: readonly Goal[] }> {
    const trial = await this.run(candidates);
    const alike = this.sameKindIn(trial);
    const [first] = alike.flatMap(({ suspects }) => suspects).sort((a, b) => a - b);
    // A wrong value names its goal, and so does a wrong dominator with one suspect. A crash or a hang does not.
    const isCertain =
      alike.length > 0 &&
      alike.every(
        ({ evidence, suspects }) => evidence.property === "values" || (evidence.after && suspects.length === 1),
      );
    const suspected = new Set(trial.failures.flatMap(({ suspects }) => suspects));
    const settled = candidates.filter(
      (_, i) => trial.exitedCleanly || suspected.has(i) || !trial.goalsLackingValues.includes(i),
    );
    if (isCertain && candidates[first]) return { failing: candidates[first], settled };
    if (alike.length === 0) return { settled: settled.length > 0 ? settled : candidates };

    // The failure does not say which candidate caused it, so the candidates are halved to find out.
    const { best } = this;
    this.best = { goals: candidates, failure: alike[0] };
    if (!(await this.failsOnSuspect())) await this.dropGoals();
    if (this.best.goals.length === 1) return { failing: this.best.goals[0], settled: [] };
    this.best = best;
    return { settled: candidates };
  }

  /** Whether the smallest goal that the failure points to fails alone. */
  async failsOnSuspect(): Promise<boolean> {
    const { goals } = this.best;
    const suspect = smallestSuspect(this.best);
    return goals.length > 1 && suspect !== undefined && this.fails([goals[suspect]]);
  }

  /** If these goals fail as the finding did, they become the best. */
  private async fails(goals: readonly Goal[]): Promise<boolean> {
    const [failure] = this.sameKindIn(await this.run(goals));
    if (failure) this.best = { goals, failure };
    return failure !== undefined;
  }

  private sameKindIn({ failures }: ModuleRun): Failure[] {
    return failures.filter(({ evidence }) => evidence.kind === this.best.failure.evidence.kind);
  }

  private async run(goals: readonly Goal[]): Promise<ModuleRun> {
    const trial = await this.compiler.run(moduleOf(goals), goals.length);
    this.cost += COST.start + goals.length + (hangIn(trial) ? COST.hang : 0);
    return trial;
  }
}

/** The index of the smallest goal that a failure points to. */
export function smallestSuspect({ goals, failure }: FailingModule): number | undefined {
  return failure.suspects.filter((i) => goals[i]).sort((a, b) => sizeOf(goals[a]) - sizeOf(goals[b]) || a - b)[0];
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
