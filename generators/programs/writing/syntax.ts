/** The part `syntax`: what a front end must translate without losing sharing. `Draft.block` adds `where` and groups. */

import { ANNOTATED, BOOLEANS, CASE, FAILED, GUARD, LEAVES, type Term, term } from "../term.js";
import type { Draft, Form, Place, Scope, ShapedVariable } from "./draft.js";
import { type Shape, shapeAround } from "./shapes.js";

/** A `case` whose patterns may overlap, and whose guards may fall through to the next alternative. */
export const caseOf: Form = (draft, place) => {
  const { random } = draft;
  const { scope, depth } = place;
  const shape = random.chance(0.5) ? "leaf" : shapeAround(random, "leaf");
  const subject = draft.term(shape, scope, depth - 1);
  const count = random.between(1, 3);
  const alternatives = Array.from({ length: count }, (_, i) => {
    const variables: ShapedVariable[] = [];
    const isLast = i === count - 1;
    const pattern = patternFor(draft, shape, variables, isLast ? 0.2 : 0.7);
    const body = draft.block([...scope.variables, ...variables], (own) =>
      random.chance(0.3) ? guards(draft, { ...place, scope: own }, isLast) : result(draft, { ...place, scope: own }),
    );
    return { pattern, body };
  });
  return {
    head: CASE,
    patterns: alternatives.map(({ pattern }) => pattern),
    args: [subject, ...alternatives.map(({ body }) => body)],
  };
};

/** A call of a function whose one rule has guards. */
export const guardedCall: Form = (draft, place) => {
  const parameters = [draft.variable(), draft.variable()];
  const name = draft.functionName();
  const variables = parameters.map((each) => ({ term: each, shape: "leaf" as const }));
  const body = draft.block(variables, (scope) => {
    if (draft.random.chance(0.4)) draft.bind(scope, draft.coin(scope), "leaf");
    return guards(draft, { ...place, scope }, draft.random.chance(0.7));
  });
  draft.add(name, parameters, body);
  return term(name, ...parameters.map(() => draft.term("leaf", place.scope, place.depth - 1)));
};

/** A `let` inside an expression, which binds a choice. */
export const innerLet: Form = (draft, place) =>
  draft.block(place.scope.variables, (scope) => {
    const shared = draft.bind(scope, draft.coin(scope), "leaf");
    const body = draft.term(place.shape, scope, place.depth - 1);
    return place.shape === "any" ? draft.tuple(draft.shuffled([shared, shared, body])) : body;
  });

export const annotated: Form = (draft, place) =>
  term(
    ANNOTATED,
    draft.random.chance(0.4) ? innerLet(draft, place) : draft.term(place.shape, place.scope, place.depth),
  );

/** Calls of a local function, which shares the variables around it but makes its own choices anew. */
export const localCalls: Form = (draft, place) => {
  const { shape, scope } = place;
  const [{ head: name }, parameter] = [draft.variable(), draft.variable()];
  const value = draft.block([...scope.variables, { term: parameter, shape: "leaf" }], (own) =>
    result(draft, { ...place, scope: own }),
  );
  scope.lets.push({ pattern: term(name, parameter), value });
  const call = (): Term => term(name, draft.simpleTerm("leaf", scope));
  return shape === "any" ? term("P", call(), call()) : call();
};

/** Each leaf of the shape is matched with this `chance`. The rest are added to `variables`. */
function patternFor(draft: Draft, shape: Shape, variables: ShapedVariable[], chance: number): Term {
  if (typeof shape !== "string")
    return term(shape.head, ...shape.parts.map((part) => patternFor(draft, part, variables, chance)));
  if (draft.random.chance(chance)) return term(draft.random.pick(LEAVES));
  variables.push({ term: draft.variable(), shape });
  return variables[variables.length - 1].term;
}

/** One or two guards, and then perhaps `otherwise`. */
function guards(draft: Draft, place: Place, hasOtherwise: boolean): Term {
  const [first, then] = [test(draft, place.scope), result(draft, place)];
  if (draft.random.chance(0.3)) return term(GUARD, first, then, guards(draft, place, hasOtherwise));
  return term(GUARD, first, then, hasOtherwise ? result(draft, place) : term(FAILED));
}

/** A call of a function from leaves to Booleans. */
function test(draft: Draft, scope: Scope): Term {
  const known = draft.equations.find(({ name }) => name.startsWith("test"));
  const name = known?.name ?? draft.functionName("test");
  const answers = [...BOOLEANS, draft.random.pick(BOOLEANS)];
  if (!known) for (const [i, leaf] of draft.shuffledLeaves().entries()) draft.add(name, [leaf], term(answers[i]));
  return term(name, draft.simpleTerm("leaf", scope));
}

/** Where the shape allows, it holds a leaf of its own, which shows the alternative that was taken. */
function result(draft: Draft, { shape, scope, depth }: Place): Term {
  const value = draft.term(shape, scope, depth - 1);
  return shape === "any" ? term("P", term(draft.random.pick(LEAVES)), value) : value;
}
