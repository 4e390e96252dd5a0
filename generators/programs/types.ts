/**
 * Whether Curry accepts a goal, by Hindley–Milner inference. Shrinking a crash would otherwise end in a module that a
 * compiler is right to reject.
 *
 * Systems may differ in which `let`s they generalise, so the types are inferred twice. The goal must have a type if no
 * `let` is polymorphic. And if all are, each free variable and each `=:=` must still be known to be of type `T`, since
 * they need an instance of the class `Data`, and Curry rejects an ambiguous one.
 */
import { CHOICE } from "../../model/graph.js";
import { type Equation, functionsOf, GOAL, type Goal } from "./goal.js";
import {
  ANNOTATED,
  APPLY,
  BOOLEANS,
  CASE,
  CONSTRUCTORS,
  FAILED,
  FREE,
  GUARD,
  hasLocals,
  LAMBDA,
  localsOf,
  NEXT,
  SEQ,
  type Term,
  UNIFY,
  variablesIn,
  WORK,
} from "./term.js";

/** A type variable has no `name`, until it is found to be the `same` as another type. */
interface Type {
  name?: string;
  args: Type[];
  same?: Type;
}

const [T, STREAM, BOOL] = ["T", "Stream", "Bool"].map((name): Type => ({ name, args: [] }));
const fresh = (): Type => ({ args: [] });
const arrow = (...types: Type[]): Type => types.reduceRight((to, from) => ({ name: "->", args: [from, to] }));

const [a, b] = [fresh(), fresh()];
const BUILT_IN = new Map([
  ...[...CONSTRUCTORS].map(([name, arity]) => [name, arrow(...Array(arity + 1).fill(T))] as const),
  ...BOOLEANS.map((name) => [name, BOOL] as const),
  [NEXT, arrow(T, STREAM, STREAM)],
  [FAILED, a],
  [APPLY, arrow(a, a)],
  [ANNOTATED, arrow(T, T)],
  [WORK, arrow(T, T, T)],
  [CHOICE, arrow(a, a, a)],
  [GUARD, arrow(BOOL, a, a, a)],
  [SEQ, arrow(a, b, b)],
  [UNIFY, arrow(a, a, BOOL)],
  ["$!", arrow(arrow(a, b), a, b)],
  ["$!!", arrow(arrow(a, b), a, b)],
]);

export function isWellTyped(goal: Goal): boolean {
  return new Inference("least general").accepts(goal) && new Inference("most general").accepts(goal);
}

/** The type of each use of a name. */
type Scope = ReadonlyMap<string, () => Type>;

class Inference {
  private hasClash = false;
  /** The types that must turn out to be `T`. */
  private readonly data: Type[] = [];

  constructor(private readonly lets: "least general" | "most general") {}

  accepts(goal: Goal): boolean {
    const scope = new Map([...BUILT_IN].map(([name, type]) => [name, () => instance(type)]));
    for (const [name, rules] of functionsOf(goal)) {
      const type = fresh();
      scope.set(name, () => type);
      for (const rule of rules) this.unify(type, this.functionType(rule, scope));
      if (this.hasClash || this.data.some((each) => found(each) !== T)) return false;
      scope.set(name, () => instance(type));
      if (name === GOAL) this.unify(type, T);
    }
    return !this.hasClash;
  }

  private functionType({ patterns, body }: Omit<Equation, "name">, outer: Scope): Type {
    const scope = new Map(outer);
    for (const { head } of variablesIn(patterns)) {
      const type = fresh();
      scope.set(head, () => type);
    }
    return arrow(...[...patterns, body].map((each) => this.typeOf(each, scope)));
  }

  private typeOf(term: Term, scope: Scope): Type {
    const { head, args, patterns = [] } = term;
    if (hasLocals(term)) return this.typeOf(localsOf(term).body, this.withLocals(term, scope));
    if (head === LAMBDA) return this.functionType({ patterns, body: args[0] }, scope);
    const result = fresh();
    if (head === CASE) {
      const type = arrow(this.typeOf(args[0], scope), result);
      for (const [i, pattern] of patterns.entries())
        this.unify(type, this.functionType({ patterns: [pattern], body: args[i + 1] }, scope));
      return result;
    }
    const types = args.map((arg) => this.typeOf(arg, scope));
    const callee = scope.get(head)?.();
    if (callee) this.unify(callee, arrow(...types, result));
    else this.hasClash = true;
    if (head === UNIFY) this.data.push(types[0]);
    // Curry allows any type here, but the normal form of a stream has no end.
    if (head === "$!!" && this.lets === "least general") this.unify(types[1], T);
    return result;
  }

  private withLocals(term: Term, outer: Scope): Scope {
    const scope = new Map(outer);
    const locals = localsOf(term).bindings.map((binding) => ({ ...binding, type: fresh() }));
    for (const { pattern, value, type } of locals) {
      const mayBeGeneral = this.lets === "most general" && value.head !== FREE;
      scope.set(pattern.head, () => (mayBeGeneral && found(type) !== T ? fresh() : type));
    }
    for (const { pattern, value, type } of locals) {
      if (value.head === FREE && pattern.args.length === 0) this.data.push(type);
      else this.unify(type, this.functionType({ patterns: pattern.args, body: value }, scope));
    }
    return scope;
  }

  private unify(one: Type, other: Type): void {
    const [x, y] = [found(one), found(other)];
    if (x === y) return;
    if (!x.name && !occurs(x, y)) x.same = y;
    else if (x.name && !y.name) this.unify(y, x);
    else if (x.name && x.name === y.name) for (const [i, arg] of x.args.entries()) this.unify(arg, y.args[i]);
    else this.hasClash = true;
  }
}

function found(type: Type): Type {
  return type.same ? found(type.same) : type;
}

function occurs(variable: Type, type: Type): boolean {
  return found(type) === variable || found(type).args.some((arg) => occurs(variable, arg));
}

/** `type`, with new variables for its own. */
function instance(type: Type, copies = new Map<Type, Type>()): Type {
  const known = found(type);
  if (known.args.length > 0) return { name: known.name, args: known.args.map((arg) => instance(arg, copies)) };
  if (!known.name && !copies.has(known)) copies.set(known, fresh());
  return copies.get(known) ?? known;
}
