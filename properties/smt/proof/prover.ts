/** Puts obligations to Z3, each once. */
import type { Answer, Solver } from "../solver.js";
import type { Obligation } from "./obligations.js";

/** Z3's units of work for one clause: about two seconds, and many times what a clause that follows has needed. */
const CLAUSE_EFFORT = 1_500_000;

/** `open` means that the lemma was not shown to follow. Z3 may or may not have shown that it does not. */
export type Discharged = { is: "proved" } | { is: "open" } | { is: "unanswered"; reason: string };

export class Prover {
  /** Z3's answer to each obligation that it was asked. */
  readonly answers = new Map<Obligation, Answer>();

  constructor(private readonly solver: Solver) {}

  async discharge(obligation: Obligation, isClause: boolean): Promise<Discharged> {
    const answer =
      this.answers.get(obligation) ??
      (await this.solver.check(obligation.script, isClause ? CLAUSE_EFFORT : undefined));
    this.answers.set(obligation, answer);
    if (answer.status === "unsat") return { is: "proved" };
    if (answer.status === "sat" || (isClause && answer.isWell)) return { is: "open" };
    return { is: "unanswered", reason: `query ${obligation.name}: ${answer.reason}` };
  }
}
