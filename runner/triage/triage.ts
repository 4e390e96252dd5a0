/**
 * Triage turns findings into counterexamples that are fit to report, whether they are an engine's or a compiler's.
 * 1. Of each kind, the findings are tried again in order of rank, until one repeats. One that does not is flaky, and
 *    refutes nothing. Nothing else runs meanwhile.
 * 2. Each that repeated is shrunk.
 * 3. Each wrong dominator is confirmed by independent oracles.
 */
import { bestOfEachKind, fullKindOf, sizeOfCases } from "../../reports/counts.js";
import type { Counterexample, Report } from "../../reports/report.js";
import { Inconclusive, reasonOf } from "../../support/errors.js";
import { compareLists } from "../../support/order.js";
import type { Job } from "../jobs/job.js";
import { withGrace } from "../jobs/signals.js";
import { counterexampleOf, type Finding } from "../run/finding.js";
import { CANDIDATES } from "../run/tally.js";
import { confirmAll } from "./confirm.js";

/** The failure as it happened `again`; or else, if it could not be tried in every way, why it is `untried`. */
export type Repetition<F> = { again?: F; untried?: string };

/** A finding, with what triage has to say of it. */
export type Remarked<F> = { finding: F } & Pick<Counterexample, "labels" | "partlyShrunk" | "clause" | "untried">;

/** What a failure was found in, started and ready to be asked again. */
export interface Subject<F extends Finding> {
  /** With `isOptional`, costly attempts may be left out, since time is short and the verdict may not need them. */
  repeat(finding: F, isOptional: boolean): Promise<Repetition<F>>;
  shrink(finding: F, isLast: boolean): Promise<Remarked<F>>;
  clauseAtFault?(finding: F): Counterexample["clause"];
}

/** Starts a subject, and lends it to `use`. */
export type WithSubject<F extends Finding> = (
  signal: AbortSignal,
  use: (subject: Subject<F>) => Promise<void>,
) => Promise<void>;

export interface TriageOptions extends Pick<Job, "signal" | "solver"> {
  shrink?: boolean;
  /** Only the first failure that repeats is wanted. */
  failFast?: boolean;
  /** Whether the search ran a compiler several times at once. Those runs may have printed each other's values. */
  hasOverlapped?: boolean;
}

export async function triage<F extends Finding>(
  findings: readonly F[],
  withSubject: WithSubject<F>,
  options: TriageOptions,
): Promise<Pick<Report, "counterexamples" | "flaky" | "problems">> {
  const triaging = new Triaging(findings, options);
  const problems: string[] = [];
  try {
    if (findings.length > 0) await withSubject(withGrace(options.signal), (subject) => triaging.run(subject));
  } catch (error) {
    if (!(error instanceof Inconclusive)) problems.push(reasonOf(error));
    triaging.giveUp(reasonOf(error));
  }
  // Repeating may change the kind of a finding, as when it traces one to an unreported change, so two may now be alike.
  const written = (all: readonly Remarked<F>[]): Counterexample[] =>
    bestOfEachKind(all.map(({ finding, ...remarks }) => ({ ...counterexampleOf(finding), ...remarks })));
  const confirmed = await confirmAll(written(triaging.repeated), options.solver);
  return { ...confirmed, flaky: written(triaging.flaky), problems: [...problems, ...confirmed.problems] };
}

/**
 * Shrinks a step that loses precision, which is to say that it stores a dominator that is correct but not immediate.
 * The step only illustrates a count, so it is kept even if it does not repeat.
 */
export async function triageLoss<F extends Finding>(
  loss: F | undefined,
  withSubject: WithSubject<F>,
  options: TriageOptions,
): Promise<Counterexample | undefined> {
  return loss && ((await triage([loss], withSubject, options)).counterexamples[0] ?? counterexampleOf(loss));
}

class Triaging<F extends Finding> {
  readonly repeated: Remarked<F>[] = [];
  readonly flaky: Remarked<F>[] = [];
  /** For each kind that is not settled, the findings that have not been tried. The smallest kind is first. */
  private readonly waiting: F[][];

  constructor(
    findings: readonly F[],
    private readonly options: TriageOptions,
  ) {
    const candidates = bestOfEachKind(findings, CANDIDATES);
    const best = bestOfEachKind(findings).sort(bySize);
    this.waiting = best.map((first) => candidates.filter((each) => fullKindOf(each) === fullKindOf(first)));
  }

  /** Every failure is repeated before any is shrunk, since a verdict needs only that, and time may be short. */
  async run(subject: Subject<F>): Promise<void> {
    const { waiting, repeated, options } = this;
    while (waiting.length > 0 && !(options.failFast && repeated.length > 0)) {
      await this.repeatOneOf(waiting[0], subject);
      waiting.shift();
    }
    waiting.length = 0;
    repeated.sort((a, b) => bySize(a.finding, b.finding));
    const shrinkable = repeated.filter(({ partlyShrunk }) => partlyShrunk);
    for (const each of shrinkable)
      repeated[repeated.indexOf(each)] = await subject.shrink(each.finding, each === shrinkable.at(-1));
    for (const each of repeated) {
      const clause = subject.clauseAtFault?.(each.finding);
      if (clause) each.clause = clause;
    }
  }

  /** A finding counts without being tried again, unless the machine or another run may have caused it. */
  giveUp(reason: string): void {
    for (const [finding] of this.waiting) {
      const isInDoubt =
        finding.property === "protocol" || (finding.property === "values" && this.options.hasOverlapped);
      if (isInDoubt) this.flaky.push({ finding: withoutHistory(finding), untried: reason });
      else this.accept(withoutHistory(finding));
    }
  }

  private async repeatOneOf(candidates: F[], subject: Subject<F>): Promise<void> {
    for (let isFirst = true; candidates.length > 0; isFirst = false) {
      const { again, ...remarks } = await subject.repeat(candidates[0], this.repeated.length > 0 || !isFirst);
      if (again) return this.accept(again);
      this.flaky.push({ finding: withoutHistory(candidates[0]), ...remarks });
      candidates.shift();
    }
  }

  /** It is marked as not fully shrunk until it has been, since triage may be stopped before its turn. */
  private accept(finding: F): void {
    const { origin } = finding;
    const canShrink = origin.is === "case" || (origin.is === "module" && origin.goals !== undefined);
    this.repeated.push(canShrink && this.options.shrink !== false ? { finding, partlyShrunk: true } : { finding });
  }
}

function withoutHistory<F extends Finding>(finding: F): F {
  return "history" in finding.origin ? { ...finding, origin: { ...finding.origin, history: [] } } : finding;
}

/** A module's rank begins with how much of the language it was drawn from, and goes on with the size of its goal. */
function bySize(a: Finding, b: Finding): number {
  const sizeOf = ({ origin, found }: Finding): number[] =>
    origin.is === "module" ? found.rank : [sizeOfCases([...origin.history, origin.case])];
  return compareLists(sizeOf(a), sizeOf(b));
}
