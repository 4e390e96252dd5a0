/** What a search of a compiler has counted and found, and how a failure becomes a counterexample. */
import { OPS } from "../../model/step.js";
import { noCounts, sumCounts } from "../../reports/counts.js";
import type { Counterexample, Counts } from "../../reports/report.js";
import { reasonOf } from "../../support/errors.js";
import { isBetter, Tally } from "../tally.js";
import type { Trial } from "./compiler.js";
import type { Failure } from "./failure.js";

/** The ways to run a failure again. */
export interface Repeatable {
  readonly best: { failure: Failure };
  repeats(): Promise<boolean>;
  /** Whether it is now as small as it gets. */
  shrink(): Promise<boolean>;
}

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

  /** A wrong answer is its own evidence, if there was no time to repeat it. A crash or a hang may be the machine's doing. */
  get isFlaky(): boolean {
    return !(this.hasRepeated ?? this.failure.evidence.property !== "protocol");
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

/** No generated program leads `repaired` into these. */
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
  count({ failures, exitedCleanly, goalsLackingValues, valueCount, trace }: Trial, goals: number): void {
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

  /** A command that checks itself fails wherever it prints a wrong value. Such exits are then no fault of their own. */
  dropCrashAtWrongValues(): void {
    const [wrong, crash] = ["values", "crash"].map((kind) => this.byKind.get(kind));
    if (!wrong?.failure.ending || wrong.failure.ending !== crash?.failure.evidence.message) return;
    this.byKind.delete("crash");
    delete this.counts.failures.crash;
    this.add({ notes: [`where the command printed a wrong value, and on other modules too, ${wrong.failure.ending}`] });
  }

  /** Whether no failure of its kind had been found before. */
  keep(finding: Finding): boolean {
    const holder = this.byKind.get(finding.kind);
    if (isBetter(finding.found, holder)) this.byKind.set(finding.kind, finding);
    return holder === undefined;
  }
}
