/**
 * Random goals, aimed at sharing. A goal binds a choice to a variable, and uses it in several places, each by another
 * route: through collapsing rules, patterns, further choices and recursion. Its value shows what each use chose. So a
 * system that parts one choice into two, as a wrong dominator makes it do, has values that the goal does not have.
 *
 * The routes are the forms in the files beside this one, where each part of the language adds its own.
 */
import type { RandomSource } from "../../random/source.js";
import { GOAL, type Goal, withoutUnused } from "../goal.js";
import type { Language, Part } from "../language.js";
import { numeral, type Term, term, WORK } from "../term.js";
import { chainFrom } from "./chains.js";
import { Draft, type Form, type Scope } from "./draft.js";
import * as firstOrder from "./first-order.js";
import { chooser, selector } from "./functions.js";
import { appliedInStages, appliedOnce, appliedTwice } from "./higher-order.js";
import { afterSolving, boundInAnyOrder, ifEqual } from "./logic.js";
import type { Shape } from "./shapes.js";
import { streamPrefix } from "./streams.js";
import { sequenced, strictCall, strictConstructor } from "./strictness.js";
import { annotated, caseOf, guardedCall, innerLet, localCalls } from "./syntax.js";

/** The shapes that a form can give. */
const FITS = {
  all: () => true,
  any: (shape: Shape) => shape === "any",
  anyOrLeaf: (shape: Shape) => typeof shape === "string",
  notLeaf: (shape: Shape) => shape !== "leaf",
};

const SOMETIMES = [0, 1, 3];
const ALWAYS = [1, 2, 4];

/**
 * Each goal draws one of the `weights` for each form. So it favours some forms and leaves out others, since one form may
 * hide a fault that another would show.
 */
const FORMS: [form: Form, fits: keyof typeof FITS, weights: number[], part?: Part][] = [
  [firstOrder.constructed, "notLeaf", [4]],
  [firstOrder.call, "all", ALWAYS],
  [firstOrder.permuted, "anyOrLeaf", ALWAYS],
  [firstOrder.collapse, "all", SOMETIMES],
  [firstOrder.collapseBelow, "any", SOMETIMES],
  [firstOrder.survivingPattern, "all", SOMETIMES],
  [firstOrder.chosen, "all", SOMETIMES],
  [firstOrder.afterBinding, "all", SOMETIMES],
  [firstOrder.repetition, "all", [0, 0, 1]],
  [streamPrefix, "any", SOMETIMES, "cycles"],
  [boundInAnyOrder, "any", ALWAYS, "free"],
  [afterSolving, "all", SOMETIMES, "free"],
  [ifEqual, "all", [0, 0, 1], "free"],
  [sequenced, "all", SOMETIMES, "seq"],
  [strictCall, "all", SOMETIMES, "seq"],
  [strictConstructor, "notLeaf", SOMETIMES, "seq"],
  [appliedOnce, "all", SOMETIMES, "higher-order"],
  [appliedTwice, "anyOrLeaf", ALWAYS, "higher-order"],
  [appliedInStages, "any", SOMETIMES, "higher-order"],
  [caseOf, "all", SOMETIMES, "syntax"],
  [guardedCall, "all", SOMETIMES, "syntax"],
  [innerLet, "all", [0, 0, 1], "syntax"],
  [annotated, "all", SOMETIMES, "syntax"],
  [localCalls, "all", SOMETIMES, "syntax"],
];

/** The share of the goals that are chains of dependent choices. */
const CHAINS = 0.25;

/** It may use any part of `language`. A few goals are not valid, or have values that are not ground. */
export function randomGoal(random: RandomSource, language: Language): Goal {
  return goalWritten(random, language, (draft, scope, first) =>
    random.chance(CHAINS) ? chainFrom(draft, scope, first) : routes(draft, scope),
  );
}

/**
 * A goal that calls `work` while choices are shared and undecided, and uses them afterwards. Some calls may be waiting
 * for that result, and an earlier part of the value may have left other branches waiting.
 */
export function randomAllocatingGoal(random: RandomSource): Goal {
  return goalWritten(random, [], (draft, scope) => {
    shareMore(draft, scope);
    const before = random.chance(0.6) ? [draft.term("leaf", scope, random.between(0, 2))] : [];
    let middle = term(WORK, numeral(1), random.chance(0.3) ? draft.simpleTerm("leaf", scope) : term("A"));
    for (let calls = random.between(0, 2); calls > 0; calls--)
      middle = term(selector(draft), middle, draft.term("leaf", scope, 1));
    return draft.tuple([...before, middle, draft.constructed("any", scope, random.between(2, 3))]);
  });
}

/** `write` gives the goal's value, in a scope whose `first` variable is a choice. */
function goalWritten(
  random: RandomSource,
  language: Language,
  write: (draft: Draft, scope: Scope, first: Term) => Term,
): Goal {
  const forms = FORMS.filter(([, , , part]) => !part || language.includes(part)).flatMap(([form, fits, weights]) =>
    Array.from({ length: random.pick(weights) }, () => ({ form, fits: FITS[fits] })),
  );
  const draft = new Draft(random, language, (shape) => forms.filter(({ fits }) => fits(shape)).map(({ form }) => form));
  const body = draft.block([], (scope) => write(draft, scope, draft.bind(scope, sharedLeaf(draft, scope), "leaf")));
  return withoutUnused([...draft.equations, { name: GOAL, patterns: [], body }]);
}

function routes(draft: Draft, scope: Scope): Term {
  const { random } = draft;
  shareMore(draft, scope);
  const form = random.chance(0.6) ? firstOrder.constructed : firstOrder.call;
  return form(draft, { shape: "any", scope, depth: random.between(2, 4) });
}

function shareMore(draft: Draft, scope: Scope): void {
  const { random } = draft;
  while (scope.variables.length < 3 && random.chance(0.3)) draft.bind(scope, sharedLeaf(draft, scope), "leaf");
  // A shared call that depends on a choice has one result for each alternative, which a system must keep apart.
  while (scope.variables.length < 4 && random.chance(0.4)) {
    const argument = draft.simpleTerm("leaf", scope);
    draft.bind(scope, term(random.chance(0.5) ? draft.permutation() : chooser(draft, 0.6), argument), "leaf");
  }
}

/**
 * A leaf for the goal to share: a choice, or a call `c` with `c = permute (A ? B)`. In the second case the choice bubbles
 * to a node that is shared.
 */
function sharedLeaf(draft: Draft, scope: Scope): Term {
  return draft.random.chance(0.8)
    ? draft.coin(scope)
    : draft.constant((own) => term(draft.permutation(), draft.coin(own)));
}
