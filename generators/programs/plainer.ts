/**
 * Edits that say much the same with fewer parts of the language, even if at greater length. They keep a fault that does
 * not need a part from being reported as one that does.
 */
import { type Equation, expressionsIn, type Goal, mapExpressions, renamed } from "./goal.js";
import {
  applied,
  type Binding,
  bindingsUsedBy,
  CASE,
  choice,
  FAILED,
  FREE,
  guardAsCase,
  isVariable,
  LAMBDA,
  LEAVES,
  localsOf,
  mapTerm,
  recursiveBindings,
  STRICT_APPLICATIONS,
  substituted,
  subterms,
  type Term,
  term,
  UNIFY,
  variablesIn,
  withLets,
} from "./term.js";

export function plainerTerms(whole: Term): Term[] {
  const { head, args } = whole;
  if (head === FREE) return [LEAVES.map((leaf) => term(leaf)).reduce(choice)];
  if (head === UNIFY) return [term("True")];
  if (STRICT_APPLICATIONS.includes(head)) return [applied(args[0], args[1])];
  return recursiveBindings(whole).map(({ pattern, value }) => ({
    ...whole,
    args: args.map((arg) => (arg === value ? substituted(arg, new Map([[pattern.head, term(FAILED)]])) : arg)),
  }));
}

export function plainerGoals(goal: Goal): Goal[] {
  return [
    renamed(mapExpressions(goal, guardAsCase), { True: "A", False: "B" }),
    ...goal.map((equation, i) => goal.with(i, { ...equation, body: withLetsFirst(equation.body) })),
    ...expressionsIn(goal).flatMap((each) => withoutLocalRules(goal, each)),
  ];
}

/** All the bindings in `whole` as plain `let`s at its start, each after those that it uses. */
function withLetsFirst(whole: Term): Term {
  const bindings: Binding[] = [];
  const body = mapTerm(whole, (each) => {
    bindings.push(...localsOf(each).bindings);
    return localsOf(each).body;
  });
  const rank = (binding: Binding): number => new Set([binding, ...bindingsUsedBy(binding.value, bindings)]).size;
  return withLets(
    bindings.toSorted((a, b) => rank(a) - rank(b)),
    body,
  );
}

/** If `form` is a `case`, a guard, a lambda or a `let` of a function: the goal with a function of its own for those rules. */
function withoutLocalRules(goal: Goal, form: Term): Goal[] {
  const { head, args, patterns = [] } = guardAsCase(form);
  if (head === CASE) {
    const rules = patterns.map((pattern, i) => ({ patterns: [pattern], body: args[i + 1] }));
    return [lifted(goal, form, rules, (callee) => applied(callee, args[0]))];
  }
  if (head === LAMBDA) return [lifted(goal, form, [{ patterns, body: args[0] }], (callee) => callee)];
  return localsOf(form)
    .bindings.filter(({ pattern }) => pattern.args.length > 0)
    .map(({ pattern, value }) =>
      lifted(goal, form, [{ patterns: pattern.args, body: value }], (callee) =>
        substituted(form, new Map([[pattern.head, callee]])),
      ),
    );
}

/** Makes `rules` a new function, which first takes the variables that they use. `use` gives what replaces `form`. */
function lifted(goal: Goal, form: Term, rules: Omit<Equation, "name">[], use: (callee: Term) => Term): Goal {
  const inside = rules.flatMap(({ body }) => subterms(body));
  const bound = variablesIn([...rules, ...inside].flatMap(({ patterns = [] }) => patterns)).map(({ head }) => head);
  const outer = [...new Set(inside.filter(isVariable).map(({ head }) => head))]
    .filter((head) => !bound.includes(head))
    .map((head) => term(head));
  const owner = goal.find(({ body }) => subterms(body).includes(form)) as Equation;
  let name = "lifted";
  while (goal.some((equation) => equation.name === name)) name += "'";
  const replaced = (each: Term): Term =>
    each === form ? use(term(name, ...outer)) : { ...each, args: each.args.map(replaced) };
  const added = rules.map(({ patterns, body }) => ({ name, patterns: [...outer, ...patterns], body }));
  return goal
    .map((equation) => (equation === owner ? { ...owner, body: replaced(owner.body) } : equation))
    .toSpliced(
      goal.findIndex((equation) => equation.name === owner.name),
      0,
      ...added,
    );
}
