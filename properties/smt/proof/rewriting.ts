/** Proposition 1 for graphs and rules of every size, with or without cycles. docs/proof.md tells it in prose. */
import type { Logic } from "../logic.js";
import { type Place, place } from "../places.js";
import { Rewriting } from "../rewriting.js";
import { and, implies, ite, not, or, type Term, TRUE } from "../terms.js";
import type { UpdateRules } from "../update-rules.js";
import { orderLemmas } from "./dominance.js";
import { type Case, Certifier, type Lemma, type Proof } from "./lemma.js";

export function rewritingProof<N>(logic: Logic<N>, rules: UpdateRules): Proof<N> {
  const step = new Rewriting(logic);
  const { old, f, e, pattern, lift } = step;
  const order = orderLemmas(old);

  // Without e, one reaches only what avoided both f and e. Without another node, one reaches what avoided it before,
  // and the contractum too if f did.
  const certifier = new Certifier(step, (w: Place<N>, n: Place<N>): Term => {
    const withoutE = and(n.kept, old.avoids(f, n.node), implies(w.kept, old.avoids(w.node, n.node)));
    return ite(step.isE(w), withoutE, or(and(n.kept, old.avoids(w.node, n.node)), and(n.made, old.avoids(w.node, f))));
  });

  const patternReached: Lemma<N> = {
    name: "rewrite-pattern-reached",
    statement: "If f can be reached without a, and a is outside the pattern, then so can each pattern node.",
    variables: "a p",
    given: (a, p) => and(old.avoids(a, f), not(pattern(a)), pattern(p)),
    shows: (a, p) => old.avoids(a, p),
    by: (a) => step.overThePattern((v) => old.avoids(a, v)),
  };
  const liftEnds = (v: N): Term =>
    and(
      old.node(lift(v)),
      old.dominates(lift(v), v),
      or(not(pattern(lift(v))), logic.equal(lift(v), f), logic.equal(lift(v), old.root)),
    );
  const liftDominates: Lemma<N> = {
    name: "rewrite-lift-dominates",
    statement: "Climbing from a node ends at one of its dominators: f, the root, or a node outside the pattern.",
    variables: "n",
    given: old.node,
    shows: liftEnds,
    by: () => old.downTheAttribute(liftEnds),
    uses: [order[0]],
  };
  const eSeparates: Lemma<N> = {
    name: "rewrite-e-separates",
    statement: "The root e of the contractum has a valid certificate.",
    variables: "",
    given: () => TRUE,
    shows: () => and(...step.tags.map((tag) => implies(e[tag], certifier.valid[tag](e.node)))),
  };
  const oldSeparates: Lemma<N> = {
    name: "rewrite-old-node-separates",
    statement: "A node other than f has a valid certificate if it is outside the pattern or dominates f.",
    variables: "a",
    given: (a) => and(old.differ(a, f), or(not(pattern(a)), old.dominates(a, f))),
    shows: (a) => certifier.valid.kept(a),
    uses: [patternReached],
  };

  const isE = (n: N): Term => step.isE(place("kept", n));
  const reachesF = (n: N): Term => logic.equal(lift(old.D(n)), f);
  const cases: Case<N>[] = [
    {
      name: "fresh-root",
      statement: "A fresh e stores a dominator.",
      tag: "made",
      when: (n) => step.isE(place("made", n)),
    },
    {
      name: "fresh-node",
      statement: "Any other fresh node stores a dominator.",
      tag: "made",
      when: (n) => not(step.isE(place("made", n))),
    },
    { name: "collapse-target", statement: "An e that already existed stores a dominator.", tag: "kept", when: isE },
    {
      name: "lifted-to-f",
      statement: "A node whose climb out of the pattern reaches f stores a dominator.",
      tag: "kept",
      when: (n) => and(not(isE(n)), pattern(old.D(n)), reachesF(n)),
    },
    {
      name: "lifted-outside",
      statement: "A node whose climb out of the pattern does not reach f stores a dominator.",
      tag: "kept",
      when: (n) => and(not(isE(n)), pattern(old.D(n)), not(reachesF(n))),
    },
    {
      name: "bystander",
      statement: "A node whose dominator is outside the pattern stores a dominator.",
      tag: "kept",
      when: (n) => and(not(isE(n)), not(pattern(old.D(n)))),
    },
  ];
  const tools = [...order, liftDominates, eSeparates, oldSeparates];
  return {
    facts: step.facts,
    lemmas: [
      ...order,
      patternReached,
      liftDominates,
      eSeparates,
      oldSeparates,
      ...certifier.byCases("rewrite", cases, (n) => rules.rewrite(step, n), tools),
    ],
  };
}
