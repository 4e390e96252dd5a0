/** The expressions and patterns of a generated goal. */
import { CHOICE } from "../../model/graph.js";

/**
 * A variable, a constructor or a function, with any number of arguments; or one of the forms below. Each of `args` is an
 * expression, and `patterns` are what the form binds.
 */
export interface Term {
  head: string;
  args: readonly Term[];
  patterns?: readonly Term[];
}

/** `let p = a; q = b in c` has the patterns p and q, and the arguments a, b and c. A pattern `g x` defines a function. */
export const LET = "let";
/** As `LET`. It is written as one, unless it is a whole right side. */
export const WHERE = "where";
/** The value in a `LET` of a free variable. */
export const FREE = "free";
/** `case a of p -> b; q -> c` has the patterns p and q, and the arguments a, b and c. */
export const CASE = "case";
/** `| a = b | otherwise = c`. It is written as a `case`, unless it is a whole right side. */
export const GUARD = "|";
export const LAMBDA = "\\";
/** Its first argument, which is no name, applied to the others. */
export const APPLY = "@";
/** `(a :: T)`. */
export const ANNOTATED = "::";

/** See work.ts. */
export const WORK = "work";

export const FAILED = "failed";
export const SEQ = "seq";
export const UNIFY = "=:=";
export const STRICT_APPLICATIONS = ["$!", "$!!"];
export const OPERATORS = [CHOICE, UNIFY, ...STRICT_APPLICATIONS];
export const BOOLEANS = ["True", "False"];

const FORMS = new Set([LET, WHERE, FREE, CASE, GUARD, LAMBDA, APPLY, ANNOTATED, WORK, SEQ, FAILED, ...OPERATORS]);

export const LEAVES = ["A", "B", "C"];

/** The constructors of `T`, the type of all finite data, with their arities. */
export const CONSTRUCTORS: ReadonlyMap<string, number> = new Map([
  ...LEAVES.map((leaf) => [leaf, 0] as const),
  ["S", 1],
  ["P", 2],
  ["Q", 3],
]);

/** The constructor of `T` that takes one, two or three arguments. */
export function constructorOfArity(arity: number): string {
  return "SPQ"[arity - 1];
}

/** The one constructor of `Stream`, the type of the endless lists that make cycles. It takes an item and the rest. */
export const NEXT = "N";

export function term(head: string, ...args: Term[]): Term {
  return { head, args };
}

export function choice(left: Term, right: Term): Term {
  return term(CHOICE, left, right);
}

/** `numeral(2)` is `S (S A)`. */
export function numeral(count: number): Term {
  return count === 0 ? term("A") : term("S", numeral(count - 1));
}

export function applied(callee: Term, ...args: Term[]): Term {
  if (args.length === 0) return callee;
  const takesMore = callee.head === APPLY || !FORMS.has(callee.head);
  return takesMore ? term(callee.head, ...callee.args, ...args) : term(APPLY, callee, ...args);
}

/** Any other term is returned as it is. */
export function guardAsCase(whole: Term): Term {
  return whole.head === GUARD ? { ...whole, head: CASE, patterns: BOOLEANS.map((name) => term(name)) } : whole;
}

export interface Binding {
  pattern: Term;
  value: Term;
}

export function withLocals(head: string, bindings: readonly Binding[], body: Term): Term {
  if (bindings.length === 0) return body;
  return {
    head,
    patterns: bindings.map(({ pattern }) => pattern),
    args: [...bindings.map(({ value }) => value), body],
  };
}

/** A `let` for each binding, the first outermost. */
export function withLets(bindings: readonly Binding[], body: Term): Term {
  return bindings.reduceRight((inner, binding) => withLocals(LET, [binding], inner), body);
}

export function hasLocals({ head }: Term): boolean {
  return head === LET || head === WHERE;
}

/** The bindings of a `let` or a `where`, and what they are for. Any other term has none. */
export function localsOf(whole: Term): { bindings: Binding[]; body: Term } {
  const patterns = hasLocals(whole) ? (whole.patterns ?? []) : [];
  const bindings = patterns.map((pattern, i) => ({ pattern, value: whole.args[i] }));
  return { bindings, body: hasLocals(whole) ? whole.args[patterns.length] : whole };
}

/** Those of `bindings` that `start` uses, itself or through others of them. */
export function bindingsUsedBy(start: Term, bindings: readonly Binding[]): Binding[] {
  const usedIn = (each: Term): Binding[] => {
    const heads = headsIn(each);
    return bindings.filter(({ pattern }) => heads.has(pattern.head));
  };
  const used = new Set(usedIn(start));
  for (const { value } of used) for (const binding of usedIn(value)) used.add(binding);
  return bindings.filter((binding) => used.has(binding));
}

/** The bindings of a `let` or a `where` that use themselves. */
export function recursiveBindings(whole: Term): Binding[] {
  const { bindings } = localsOf(whole);
  return bindings.filter((binding) => bindingsUsedBy(binding.value, bindings).includes(binding));
}

export const variableNumbered = (number: number): Term => term(`#${number}`);

export function isVariable({ head }: Term): boolean {
  return head[0] === "#";
}

/** Whether the head is the name of one of the goal's own functions. */
export function isCall({ head }: Term): boolean {
  return /^[a-z]/.test(head) && !FORMS.has(head);
}

/** The term and all the expressions inside it; or a pattern and all the patterns inside it. */
export function subterms(whole: Term): Term[] {
  const all: Term[] = [];
  const visit = (each: Term): void => {
    all.push(each);
    each.args.forEach(visit);
  };
  visit(whole);
  return all;
}

export function headsIn(whole: Term): Set<string> {
  return new Set(subterms(whole).map(({ head }) => head));
}

export function variablesIn(patterns: readonly Term[]): Term[] {
  return patterns
    .flatMap(subterms)
    .filter(isVariable)
    .map(({ head }) => term(head));
}

/** `whole`, changed from its leaves up. */
export function mapTerm(whole: Term, change: (each: Term) => Term): Term {
  return change({ ...whole, args: whole.args.map((arg) => mapTerm(arg, change)) });
}

/** `whole`, with the variables that `values` names replaced. */
export function substituted(whole: Term, values: ReadonlyMap<string, Term>): Term {
  return mapTerm(whole, (each) => {
    const value = isVariable(each) ? values.get(each.head) : undefined;
    return value ? applied(value, ...each.args) : each;
  });
}

/** `whole` with one of its subterms replaced, in each way that `replacements` gives. */
export function edited(whole: Term, replacements: (each: Term) => Term[]): Term[] {
  const inside = whole.args.flatMap((arg, i) =>
    edited(arg, replacements).map((other) => ({ ...whole, args: whole.args.with(i, other) })),
  );
  return [...replacements(whole), ...inside];
}
