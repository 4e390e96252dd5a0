/**
 * The values of a first-order program, read straight off its rules. Every rule is tried, and a variable keeps the head
 * that it first gets for the rest of that branch, which is call-time choice. It shares only the parser with the other
 * evaluators, so it checks their lowering too.
 */

import { CHOICE } from "../../model/graph.js";
import { parseProgram } from "../../model/notation/declarations.js";
import { phraseOf, type Tree } from "../../model/notation/phrase.js";
import { type Expression, isConstructorName, spine } from "../../model/notation/syntax.js";
import { Inconclusive } from "../../support/errors.js";
import { plural, quote } from "../../support/text.js";
import { FAILED } from "../symbols.js";

interface Head {
  label: string;
  args: Suspension[];
}

/** An expression that is evaluated when it is first needed. */
interface Suspension {
  expression: Expression;
  scope: Scope;
  head?: Head;
}

type Scope = ReadonlyMap<string, Suspension>;

interface Rule {
  patterns: Expression[];
  body: Expression;
}

/** Each value of `main`, once for each way of reaching it. It gives up after `budget` steps. */
export function directValues(text: string, budget: number): string[] {
  const rules = new Map<string, Rule[]>();
  for (const declaration of parseProgram(text).declarations) {
    if (declaration.is !== "equation") continue;
    const { name, args } = applicationOf(declaration.left);
    const { bodies, locals } = declaration.clause;
    if (bodies[0].guard || locals.length > 0) throw outsideSubset(declaration.left);
    rules.set(name, [...(rules.get(name) ?? []), { patterns: args, body: bodies[0].result }]);
  }
  const expression: Expression = { is: "name", name: "main", at: { line: 1, column: 1 } };
  return Array.from(
    new Interpreter(rules, budget).values({ expression, scope: new Map() }),
    (value) => phraseOf(value).text,
  );
}

function outsideSubset({ at }: Expression): Inconclusive {
  return new Inconclusive(`line ${at.line} of the module uses more than data, first-order rules, let, ? and failed`);
}

function applicationOf(expression: Expression): { name: string; args: Expression[] } {
  const { head, args } = spine(expression);
  if (head.is !== "name") throw outsideSubset(expression);
  return { name: head.name, args };
}

/** Each method yields once for each branch, and undoes what it decided when it is resumed. */
class Interpreter {
  private steps = 0;

  constructor(
    private readonly rules: ReadonlyMap<string, Rule[]>,
    private readonly budget: number,
  ) {}

  *values(suspension: Suspension): Generator<Tree> {
    for (const { label, args } of this.force(suspension))
      for (const values of this.valuesOfAll(args)) yield { label, args: values };
  }

  private *valuesOfAll([first, ...rest]: readonly Suspension[]): Generator<Tree[]> {
    if (!first) return yield [];
    for (const value of this.values(first)) for (const others of this.valuesOfAll(rest)) yield [value, ...others];
  }

  private *force(suspension: Suspension): Generator<Head> {
    if (++this.steps > this.budget) throw new Inconclusive(`the module takes more than ${plural(this.budget, "step")}`);
    if (suspension.head) return yield suspension.head;
    for (const head of this.heads(suspension.expression, suspension.scope)) {
      suspension.head = head;
      yield head;
      suspension.head = undefined;
    }
  }

  private *heads(expression: Expression, scope: Scope): Generator<Head> {
    if (expression.is === "let") return yield* this.heads(expression.body, withLocals(expression, scope));
    const { name, args: given } = applicationOf(expression);
    const args = given.map((arg) => ({ expression: arg, scope }));
    const variable = scope.get(name);
    if (variable) yield* this.force(variable);
    else if (isConstructorName(name)) yield { label: name, args };
    else if (name === CHOICE) for (const arg of args) yield* this.force(arg);
    else if (name !== FAILED) yield* this.applied(name, args);
  }

  private *applied(name: string, args: readonly Suspension[]): Generator<Head> {
    const rules = this.rules.get(name);
    if (rules?.[0].patterns.length !== args.length)
      throw new Inconclusive(`the module has no rule for ${quote(name)} with ${plural(args.length, "argument")}`);
    for (const { patterns, body } of rules)
      for (const scope of this.matches(patterns, args, new Map())) yield* this.heads(body, scope);
  }

  private *matches(
    [pattern, ...patterns]: readonly Expression[],
    [arg, ...args]: readonly Suspension[],
    scope: Scope,
  ): Generator<Scope> {
    if (!pattern) return yield scope;
    const { name, args: parts } = applicationOf(pattern);
    if (!isConstructorName(name)) return yield* this.matches(patterns, args, new Map(scope).set(name, arg));
    for (const head of this.force(arg))
      if (head.label === name) yield* this.matches([...parts, ...patterns], [...head.args, ...args], scope);
  }
}

function withLocals(expression: Extract<Expression, { is: "let" }>, outer: Scope): Scope {
  const scope = new Map(outer);
  for (const local of expression.locals) {
    if (local.is !== "equation" || local.left.is !== "name" || local.clause.bodies[0].guard)
      throw outsideSubset(expression);
    scope.set(local.left.name, { expression: local.clause.bodies[0].result, scope });
  }
  return scope;
}
