/**
 * The proof that a policy keeps the attribute correct, for graphs of every size. The general lemmas do not mention the
 * policy, and hold all the induction. From them each clause follows by first-order reasoning alone, or does not.
 */

import { mentions, type PolicyClause } from "../../../model/policies/policy.js";
import type { Op } from "../../../model/step.js";
import { Bubbling } from "../bubbling.js";
import type { Fact, Logic } from "../logic.js";
import { EncodedPolicy } from "../policy.js";
import { Rewriting } from "../rewriting.js";
import { and, FALSE, not, type Term } from "../terms.js";
import { bubblingLemmas } from "./bubbling.js";
import { orderLemmas, parentLemmas } from "./common.js";
import type { Lemma } from "./lemma.js";
import { rewritingLemmas } from "./rewriting.js";

interface Proof<N> {
  facts: Fact[];
  /** In order: each uses only those before it. */
  general: Lemma<N>[];
  /** One lemma for each clause. Unless the last clause has no guard, one more says that some guard always holds. */
  clauses: Lemma<N>[];
}

export function proofOf<N>(op: Op, logic: Logic<N>, clauses: readonly PolicyClause[]): Proof<N> {
  const step = op === "rewrite" ? new Rewriting(logic) : new Bubbling(logic);
  const { after } = step;
  const own = step instanceof Rewriting ? rewritingLemmas(step) : bubblingLemmas(step);
  const [ofOrder, ofParent] = [orderLemmas(after), parentLemmas(step)];
  const isRight = (dominator: N, n: N): Term => and(step.differ(dominator, n), after.dominates(dominator, n));
  const untouched: Lemma<N> = {
    name: `${op}-untouched`,
    statement: "A node that the step does not touch keeps a proper dominator.",
    variables: "n",
    given: (n) => and(after.isLiveNonRoot(n), not(step.isTouched(n))),
    shows: (n) => isRight(step.D(n), n),
    uses: own,
  };

  const policy = new EncodedPolicy(step, clauses);
  const decided = (index: number): Pick<Lemma<N>, "variables" | "given" | "uses"> => ({
    variables: "n",
    given: (n) => and(after.isLiveNonRoot(n), step.isTouched(n), policy.decides(index, n)),
    uses: [...own, ...ofOrder, ...(mentions(clauses, "parent") ? ofParent : [])],
  });
  const ofClauses = clauses.map(
    ({ line, text }, index): Lemma<N> => ({
      name: `${op}-clause-${index + 1}`,
      statement: `The clause at line ${line} gives a proper dominator: ${text}`,
      ...decided(index),
      shows: (n) => isRight(policy.answer(index, n), n),
    }),
  );
  const complete: Lemma<N> = {
    name: `${op}-clauses-complete`,
    statement: "Some guard holds of every node that is asked about.",
    ...decided(clauses.length),
    shows: () => FALSE,
  };
  return {
    facts: [...step.facts(), after.liveFact(), ...after.avoidsFacts(), ...step.parentFacts()],
    general: [...own, ...ofOrder, ...ofParent, untouched],
    clauses: clauses.at(-1)?.guard.op === "true" ? ofClauses : [...ofClauses, complete],
  };
}
