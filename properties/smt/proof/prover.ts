/** Puts the obligations of one kind of step to Z3, and says what became of those that it did not prove. */

import type { PolicyClause } from "../../../model/policies/policy.js";
import type { Op } from "../../../model/step.js";
import { plural } from "../../../support/text.js";
import type { Solver, SolverAnswer } from "../solver.js";
import { type Obligation, obligationsOf } from "./obligations.js";

/** Z3's units of work for the first try at a clause. That is a second or two, and most clauses that follow need far less. */
const CLAUSE_EFFORT = 1_500_000;

/** A second try may fail however long it lasts. So it gets only a share of a long deadline, but all of a short one. */
const RETRY = { share: 0.1, leastSeconds: 30 };

export function retrySeconds(deadline: number): number {
  return Math.min(deadline, Math.max(RETRY.leastSeconds, Math.round(deadline * RETRY.share)));
}

export class Prover {
  readonly general: readonly Obligation[];
  readonly clauses: readonly Obligation[];
  /** Z3's latest answer to each obligation that it was asked. */
  readonly answers = new Map<Obligation, SolverAnswer>();
  /** What cut the proof short, such as a crash or a deadline. It is not set when Z3 merely gives up on a clause. */
  problem: string | undefined;
  /** The clauses on which Z3 gave up, each with the words that say when, such as "after 30 s". */
  private readonly givenUp = new Map<Obligation, string>();

  constructor(
    op: Op,
    private readonly policy: readonly PolicyClause[],
    private readonly solver: Solver,
    private readonly progress: (stage: string, detail?: string) => void,
  ) {
    ({ general: this.general, clauses: this.clauses } = obligationsOf(op, policy));
  }

  get obligations(): Obligation[] {
    return [...this.general, ...this.clauses];
  }

  get isProved(): boolean {
    return this.obligations.every((obligation) => this.answers.get(obligation)?.status === "unsat");
  }

  /** The obligations that Z3 was asked about, and did not prove. */
  private get open(): Obligation[] {
    return [...this.answers].flatMap(([obligation, { status }]) => (status === "unsat" ? [] : [obligation]));
  }

  /** Asks about each obligation that has not been asked yet. */
  async tryEach({ untilOneIsOpen }: { untilOneIsOpen: boolean }): Promise<void> {
    for (const obligation of this.obligations.filter((each) => !this.answers.has(each))) {
      if (this.problem || (untilOneIsOpen && this.open.length > 0)) return;
      this.progress("proving lemmas for all sizes", obligation.name);
      const isClause = this.clauses.includes(obligation);
      const answer = await this.solver.check(obligation.script, isClause ? CLAUSE_EFFORT : undefined);
      const gaveUp = isClause && answer.status === "unknown" && answer.gaveUp;
      this.record(obligation, answer, gaveUp ? "at its first, short try" : undefined);
    }
  }

  /**
   * Asks again, with no limit on effort, about the clauses on which Z3 gave up. It stops as soon as some obligation is
   * sure to stay open, since there can then be no proof.
   */
  async tryHarder(): Promise<void> {
    if (this.problem || this.open.some((obligation) => !this.givenUp.has(obligation))) return;
    const seconds = retrySeconds(this.solver.seconds);
    for (const obligation of this.open) {
      this.progress(`Z3 gave up on ${obligation.name}; trying again for up to ${seconds} s`);
      const answer = await this.solver.checkAfresh(obligation.script, seconds);
      const isUnknown = answer.status === "unknown";
      const when =
        isUnknown && answer.timedOut ? `after ${seconds} s` : isUnknown && answer.gaveUp ? "twice" : undefined;
      this.record(obligation, answer, when);
      if (answer.status !== "unsat") return;
    }
  }

  /** What keeps the policy from being proved, in words. */
  shortfalls(): string[] {
    const untried = this.obligations.filter((obligation) => !this.answers.has(obligation));
    const count = (among: readonly Obligation[], what: string): string[] => {
      const { length } = untried.filter((obligation) => among.includes(obligation));
      return length > 0 ? [`${length} of ${plural(among.length, what)}`] : [];
    };
    const counts = [...count(this.general, "general lemma"), ...count(this.clauses, "clause lemma")];
    return [
      ...this.open.map((obligation) => this.describe(obligation)),
      ...(untried.length > 0 ? [`not tried: ${counts.join(" and ")}`] : []),
    ];
  }

  private record(obligation: Obligation, answer: SolverAnswer, gaveUp: string | undefined): void {
    this.answers.set(obligation, answer);
    this.givenUp.delete(obligation);
    if (gaveUp) this.givenUp.set(obligation, gaveUp);
    else if (answer.status === "unknown") this.problem = `query ${obligation.name}: ${answer.reason}`;
  }

  private describe(obligation: Obligation): string {
    const { name } = obligation;
    const clause = this.policy[this.clauses.indexOf(obligation)];
    const place = clause ? `, at line ${clause.line}: ${clause.text}` : "";
    if (this.answers.get(obligation)?.status === "sat") return `${name} does not follow from the lemmas${place}`;
    const gaveUp = this.givenUp.get(obligation);
    return gaveUp ? `Z3 gave up ${gaveUp} on ${name}${place}` : `no answer came for ${name}${place}`;
  }
}
