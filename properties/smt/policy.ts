/** A policy as formulas. These are all that Z3 sees of an engine, in the symbolic search and in the proof alike. */
import type { PolicyClause, PolicyTerm, Word } from "../../model/policies/policy.js";
import type { EncodedStep, Meanings } from "./step.js";
import { and, iff, ite, not, or, type Term } from "./terms.js";

export class EncodedPolicy<N> {
  private readonly meanings: Meanings<N>;

  constructor(
    private readonly step: EncodedStep<N>,
    private readonly clauses: readonly PolicyClause[],
  ) {
    this.meanings = step.meanings();
  }

  /** Whether the clause at `index` is the first whose guard holds of `n`. Past the last clause: whether none does. */
  decides(index: number, n: N): Term {
    const guards = this.clauses.slice(0, index + 1).map(({ guard }) => this.truth(guard, n));
    return and(...guards.map((guard, i) => (i === index ? guard : not(guard))));
  }

  /** The answer of the clause at `index`. Past the last clause it is `nothing`. */
  answer(index: number, n: N): N {
    return index < this.clauses.length ? this.node(this.clauses[index].answer, n) : this.step.nothing;
  }

  /** What a live node other than the root stores after the step. */
  stored(n: N): N {
    const { step, clauses } = this;
    const { logic } = step;
    const answer = clauses.reduceRight(
      (rest, { guard }, i) => logic.choose(this.truth(guard, n), this.answer(i, n), rest),
      step.nothing,
    );
    return logic.choose(step.isTouched(n), answer, step.D(n));
  }

  private node({ op, args }: PolicyTerm, n: N): N {
    if (op === "n") return n;
    if (op !== "if") return this.word(op as Word, args, n) as N;
    return this.step.logic.choose(this.truth(args[0], n), this.node(args[1], n), this.node(args[2], n));
  }

  private truth({ op, args }: PolicyTerm, n: N): Term {
    const truths = (): Term[] => args.map((arg) => this.truth(arg, n));
    switch (op) {
      case "true":
      case "false":
        return op;
      case "not":
        return not(truths()[0]);
      case "and":
        return and(...truths());
      case "or":
        return or(...truths());
      case "if":
        return ite(...(truths() as [Term, Term, Term]));
      case "equal":
        return args[0].sort === "truth"
          ? iff(...(truths() as [Term, Term]))
          : this.step.logic.equal(this.node(args[0], n), this.node(args[1], n));
      default:
        return this.word(op as Word, args, n) as Term;
    }
  }

  private word(word: Word, args: readonly PolicyTerm[], n: N): N | Term {
    const meaning = this.meanings[word];
    if (!meaning) throw new Error(`the word ${word} has no meaning in this step`);
    return meaning(args.length > 0 ? this.node(args[0], n) : n);
  }
}
