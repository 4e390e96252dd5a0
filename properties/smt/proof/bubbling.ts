/** Proposition 2 for graphs of every size, with or without cycles. docs/proof.md tells it in prose. */
import { SIDES } from "../../../model/step.js";
import { Bubbling, CLONES } from "../bubbling.js";
import type { Logic } from "../logic.js";
import type { Place } from "../places.js";
import { and, implies, ite, not, or, type Term, TRUE } from "../terms.js";
import type { UpdateRules } from "../update-rules.js";
import { orderLemmas } from "./dominance.js";
import { type Case, Certifier, type Lemma, type Proof } from "./lemma.js";

export function bubblingProof<N>(logic: Logic<N>, rules: UpdateRules): Proof<N> {
  const step = new Bubbling(logic);
  const { old, c, d, region } = step;
  const order = orderLemmas(old);
  const isOwnedBy = (side: number, n: N): Term => and(logic.equal(n, step.alternatives[side]), step.unshared[side]);

  const certifier = new Certifier(step, (w: Place<N>, n: Place<N>): Term => {
    // Without a kept node, one reaches what avoided it before, and all that is new if d did.
    const withoutKept = or(and(n.kept, old.avoids(w.node, n.node)), and(not(n.kept), old.avoids(w.node, d)));
    // Without r, one reaches only what avoided d.
    const withoutR = and(n.kept, old.avoids(d, n.node));
    // Without a clone, one loses what it dominated on its own side; without that of d, its unshared alternative too.
    const withoutClone = SIDES.map((side) => {
      const isLost = and(n.kept, logic.equal(w.node, d), isOwnedBy(side, n.node), old.differ(n.node, old.root));
      return and(w[CLONES[side]], ite(n[CLONES[side]], old.avoids(w.node, n.node), not(isLost)));
    });
    return or(and(w.kept, withoutKept), and(w.choice, withoutR), ...withoutClone);
  });

  const dominated: Lemma<N> = {
    name: "bubble-region-dominated",
    statement: "d dominates every node of the region.",
    variables: "n",
    given: region,
    shows: (n) => old.dominates(d, n),
    by: () => step.upTheRegion((v) => old.dominates(d, v)),
  };
  const holdsD: Lemma<N> = {
    name: "bubble-region-holds-d",
    statement: "d is in the region, so it has a clone on each side.",
    variables: "",
    given: () => TRUE,
    shows: () => region(d),
    by: () => old.alongPaths((v) => implies(region(v), region(d))),
    uses: [dominated],
  };
  const reached: Lemma<N> = {
    name: "bubble-region-reached",
    statement: "If d can be reached without a, and a is outside the region, then so can each node of the region.",
    variables: "a n",
    given: (a, n) => and(old.avoids(a, d), not(region(a)), region(n)),
    shows: (a, n) => old.avoids(a, n),
    by: (a) => old.alongPaths((v) => implies(region(v), old.avoids(a, v))),
    uses: [dominated],
  };
  const separators: Lemma<N>[] = [
    {
      name: "bubble-old-node-separates",
      statement: "A node outside the region has a valid certificate.",
      variables: "a",
      given: (a) => not(region(a)),
      shows: (a) => certifier.valid.kept(a),
      uses: [holdsD, reached],
    },
    {
      name: "bubble-r-separates",
      statement: "The new choice r has a valid certificate.",
      variables: "",
      given: () => TRUE,
      shows: () => certifier.valid.choice(d),
    },
    {
      name: "bubble-clone-separates",
      statement: "Each clone has a valid certificate.",
      variables: "a",
      given: (a) => and(region(a), old.differ(a, c)),
      shows: (a) => and(...CLONES.map((tag) => certifier.valid[tag](a))),
      uses: [order[1], dominated, holdsD],
    },
  ];

  const isOwned = (n: N): Term => or(...SIDES.map((side) => isOwnedBy(side, n)));
  const isAlternative = (n: N): Term => or(...step.alternatives.map((a) => logic.equal(n, a)));
  const wasCloned = (n: N): Term => and(region(n), old.differ(n, c));
  const stores = (name: string, who: string, tag: Case<N>["tag"], when: (n: N) => Term): Case<N> => {
    return { name, statement: `${who} stores a dominator.`, tag, when };
  };
  const cases = [
    stores("new-choice", "The new choice r", "choice", () => TRUE),
    ...CLONES.flatMap((tag) => [
      stores(`${tag}-destination`, `The ${tag} clone of d`, tag, (n) => logic.equal(n, d)),
      stores(`${tag}-clone`, `A ${tag} clone whose dominator was cloned`, tag, (n) =>
        and(old.differ(n, d), wasCloned(old.D(n))),
      ),
      stores(`${tag}-loose-clone`, `A ${tag} clone whose dominator was not cloned`, tag, (n) =>
        and(old.differ(n, d), not(wasCloned(old.D(n)))),
      ),
    ]),
    stores("sole-alternative", "An alternative with one incoming edge", "kept", isOwned),
    stores("shared-alternative", "A shared alternative", "kept", (n) => and(isAlternative(n), not(isOwned(n)))),
    stores("dominated-from-path", "Another node whose dominator is in the region", "kept", (n) =>
      and(not(isAlternative(n)), region(old.D(n))),
    ),
    stores("bystander", "Another node whose dominator is outside the region", "kept", (n) =>
      and(not(isAlternative(n)), not(region(old.D(n)))),
    ),
  ];
  const tools = [...order, dominated, holdsD, ...separators];
  return {
    facts: step.facts,
    lemmas: [
      ...order,
      dominated,
      holdsD,
      reached,
      ...separators,
      ...certifier.byCases("bubble", cases, (n) => rules.bubble(step, n), tools),
    ],
  };
}
