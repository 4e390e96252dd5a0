/** What a search of a compiler has counted and found, and how a failure becomes a counterexample. */
import { OPS } from "../../model/step.js";
import { noCounts, sumCounts } from "../../reports/counts.js";
import type { Counterexample, Counts } from "../../reports/report.js";
import { reasonOf } from "../../support/errors.js";
import { isBetter, Tally } from "../run/tally.js";
import type { ModuleRun } from "./compiler.js";
import type { Failure } from "./failure.js";

/** A failure that can be run again: one of generated goals, or one of a saved module. */
export interface Repeatable {
  /** The failure of the smallest module so far. */
  readonly best: { failure: Failure };
  repeats(): Promise<boolean>;
  /** Shrinks the module, and returns whether it is now as small as it gets. */
  shrink(): Promise<boolean>;
}

/** A failure on its way to a counterexample: it is repeated, and then shrunk. */
export class Finding {
  private hasRepeated: boolean | undefined;
  private isShrunk = false;
  /** Why it could not be tried again. */
  private untried: string | undefined;

  constructor(
    readonly found: Counterexample["found"],
    private readonly repeatable: Repeatable,
  ) {}

  get failure(): Failure {
    return this.repeatable.best.failure;
  }

  get kind(): string {
    return this.failure.evidence.kind;
  }

  /**
   * A failure is flaky if it did not happen again. If it could not be run again, a wrong value or dominator still
   * stands, but a crash or a hang is flaky, since the machine may have caused it.
   */
  get isFlaky(): boolean {
    return this.hasRepeated === undefined ? this.failure.evidence.property === "protocol" : !this.hasRepeated;
  }

  get counterexample(): Counterexample {
    const { found, isFlaky, isShrunk, untried } = this;
    const standing = isFlaky ? untried && { untried } : !isShrunk && { partlyShrunk: true };
    return { ...this.failure.evidence, found, ...standing };
  }

  async repeat(): Promise<boolean> {
    try {
      this.hasRepeated ??= await this.repeatable.repeats();
      return this.hasRepeated;
    } catch (error) {
      this.untried = reasonOf(error);
      throw error;
    }
  }

  async shrink(): Promise<void> {
    if (this.hasRepeated) this.isShrunk = await this.repeatable.shrink();
  }
}

/** No generated program leads `repaired` into these situations, so a report does not list them as not reached. */
const UNREACHABLE_SITUATIONS = ["choice in a pattern", "loose dominator on the path"];

export class Findings {
  /** Counts the steps of bubblecheck's own evaluation of the goals. */
  readonly referenceTally = new Tally();
  counts: Counts = noCounts();
  private readonly byKind = new Map<string, Finding>();

  /** The finding of lowest rank of each kind. */
  get all(): Finding[] {
    return [...this.byKind.keys()].sort().map((kind) => this.byKind.get(kind) as Finding);
  }

  get total(): Counts {
    const situations = Object.entries(this.referenceTally.total(OPS).situations);
    return {
      ...this.counts,
      situations: Object.fromEntries(situations.filter(([name]) => !UNREACHABLE_SITUATIONS.includes(name))),
    };
  }

  add(counts: Partial<Counts>): void {
    this.counts = sumCounts([this.counts, { ...noCounts(), ...counts }]);
  }

  /** Counts the run of a module that has this many generated `goals`, and its failures. */
  count({ failures, exitedCleanly, goalsLackingValues, valueCount, trace }: ModuleRun, goals: number): void {
    const { checked, uncheckedSteps, replayed } = (trace?.tally ?? new Tally()).total([]);
    // A command that broke down may have left half a line.
    const problems = trace?.problem && exitedCleanly ? [trace.problem] : [];
    const isWhole = exitedCleanly || goalsLackingValues.length === 0;
    const generated = isWhole
      ? { goals, values: goals > 0 ? valueCount : 0, unfinished: 0 }
      : { goals: 0, values: 0, unfinished: 1 };
    const logged = trace && { states: replayed.cases, dominators: trace.dominators };
    this.add({ checked, uncheckedSteps, problems, generated, logged });
    for (const failure of failures) this.countFailure(failure);
  }

  /** Wrong values count once for each goal that has any. */
  countFailure({ evidence, suspects }: Failure): void {
    this.add({ failures: { [evidence.kind]: evidence.property === "values" ? Math.max(1, suspects.length) : 1 } });
  }

  /**
   * A command that checks its own values exits with an error whenever one is wrong. So if a crash ends in the same way
   * as the run that printed a wrong value, it becomes a note, and not a second counterexample.
   */
  dropCrashAtWrongValues(): void {
    const [wrong, crash] = ["values", "crash"].map((kind) => this.byKind.get(kind));
    if (!wrong?.failure.ending || wrong.failure.ending !== crash?.failure.evidence.message) return;
    this.byKind.delete("crash");
    delete this.counts.failures.crash;
    this.add({ notes: [`where the command printed a wrong value, and on other modules too, ${wrong.failure.ending}`] });
  }

  /** Keeps the finding if it has the lowest rank of its kind so far. It returns whether it is the first of its kind. */
  keep(finding: Finding): boolean {
    const holder = this.byKind.get(finding.kind);
    if (isBetter(finding.found, holder)) this.byKind.set(finding.kind, finding);
    return holder === undefined;
  }
}
