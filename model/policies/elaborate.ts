/**
 * Turns the definition of a step into terms over the built-in words alone, and checks their sorts on the way. It works
 * as an evaluator whose values are terms, so each call of a helper is inlined: with `up x = dom x`, the expression
 * `up (up n)` evaluates to the term `dom (dom n)`.
 */
import type { InputError } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { plural, quote } from "../../support/text.js";
import { resembles } from "../formats/misspelling.js";
import { type Clause, type Expression, errorAt, type Place, spine, WILDCARD } from "../notation/syntax.js";
import type { Op } from "../step.js";
import {
  type Definition,
  definitionsIn,
  type Environment,
  environmentOf,
  isDefinition,
  lookUp,
  UNKNOWN,
  type Value,
} from "./environment.js";
import { type PolicyTerm, type Sort, typeOfWord, WORDS, type Word } from "./policy.js";

/** One `| guard = answer` of a definition. */
interface Body<T extends Value = Value> {
  guard: T;
  answer: T;
  /** Where its text begins, and where its last word stands. */
  from: Place;
  to: Place;
}

const constant = (op: PolicyTerm["op"], sort: Sort): PolicyTerm => ({ op, args: [], sort });
const TRUE = constant("true", "truth");
const CONSTANTS: Record<string, PolicyTerm> = { otherwise: TRUE, True: TRUE, False: constant("false", "truth") };
const OPERATOR_ARITIES: Record<string, number> = { not: 1, "&&": 2, "||": 2, "==": 2, "/=": 2 };

/** Whether the language itself defines this name, as it does `dom`, `otherwise` and `&&`. */
export function isBuiltinName(name: string): boolean {
  return [WORDS, CONSTANTS, OPERATOR_ARITIES].some((table) => Object.hasOwn(table, name));
}

export class Elaborator {
  /** The definitions that the step calls, directly or through helpers. Each is known by its place in the file. */
  readonly used = new Set<Place>();
  /** The definitions under the `where` of a used one, whether they are used or not. */
  readonly locals = new Map<Place, Definition>();
  /** The calls that are being inlined, outermost first. */
  private readonly calling: Definition[] = [];
  private callCount = 0;
  /** The number of words in each term, with its shared parts written out. */
  private readonly sizes = new Map<Value, number>();
  /** How many calls of `checkAlone` are under way. A definition that is called inside one does not count as used. */
  private checkDepth = 0;

  /** Only the words of the step `op` are allowed, or those of both steps if it is left out. */
  constructor(private readonly op?: Op) {}

  /** The bodies of `rewrite n` or `bubble n`. None of them holds UNKNOWN, since the argument is known to be a node. */
  step(definition: Definition): Body<PolicyTerm>[] {
    return this.bodiesOf(definition, [constant("n", "node")], definition.clause.at, "node") as Body<PolicyTerm>[];
  }

  /** Checks a definition apart from any call, so that an error is found even in one that nothing uses. */
  checkAlone(definition: Definition): void {
    const { patterns, at } = definition.clause;
    const args = patterns.map(() => UNKNOWN);
    this.checkDepth++;
    this.call(definition, args, at);
    this.checkDepth--;
  }

  /** A helper's guards become nested ifs. If none holds, the value is `nothing` or false, according to its sort. */
  private call(definition: Definition, args: readonly Value[], at: Place): Value {
    const bodies = this.bodiesOf(definition, args, at);
    const sort = bodies.find(({ answer }) => answer.sort)?.answer.sort;
    const otherwise = sort === undefined ? UNKNOWN : constant(sort === "node" ? "nothing" : "false", sort);
    return bodies.reduceRight(
      (rest: Value, { guard, answer }) => (guard === TRUE ? answer : this.term("if", [guard, answer, rest], sort, at)),
      otherwise,
    );
  }

  private bodiesOf(definition: Definition, args: readonly Value[], at: Place, wanted?: Sort): Body[] {
    const { name, clause, environment } = definition;
    if (this.calling.some((each) => each.clause.at === clause.at))
      throw errorAt(at, `${quote(name)} is recursive, which a policy may not be`);
    if (++this.callCount > INPUT_LIMITS.policyTerms || this.calling.length > INPUT_LIMITS.nesting)
      throw this.tooLarge(at);
    this.calling.push(definition);
    if (this.checkDepth === 0) this.used.add(clause.at);
    const inner = environmentOf(clause.locals, bindParameters(clause, args, environment));
    let sort = wanted;
    const bodies = clause.bodies.map(({ guard, result }): Body => {
      const condition = guard ? this.expecting("truth", guard, inner) : TRUE;
      const answer = this.expecting(sort, result, inner);
      sort ??= answer.sort;
      return { guard: condition, answer, from: guard?.at ?? clause.at, to: endOf(result) };
    });
    this.checkLocals(inner);
    this.calling.pop();
    return bodies;
  }

  private checkLocals(environment: Environment): void {
    for (const local of definitionsIn(environment)) {
      if (this.checkDepth === 0) this.locals.set(local.clause.at, local);
      this.checkAlone(local);
    }
  }

  /** The value of an expression that must be of this sort, if a sort is given. */
  private expecting(sort: Sort | undefined, expression: Expression, environment: Environment): Value {
    const value = this.value(expression, environment);
    if (sort === undefined || value.sort === undefined || value.sort === sort) return value;
    throw errorAt(expression.at, `this is a ${value.sort}, but a ${sort} is needed here`);
  }

  private value(expression: Expression, environment: Environment): Value {
    const { head, args } = spine(expression);
    const { at } = head;
    if (head.is === "let" && args.length === 0) {
      const inner = environmentOf(head.locals, environment);
      this.checkLocals(inner);
      return this.value(head.body, inner);
    }
    if (head.is === "prelude" && head.name === "ifThenElse" && args.length === 3) {
      const [condition, then] = [this.expecting("truth", args[0], environment), this.value(args[1], environment)];
      const otherwise = this.expecting(then.sort, args[2], environment);
      return this.term("if", [condition, then, otherwise], then.sort ?? otherwise.sort, at);
    }
    if (head.is !== "name")
      throw errorAt(at, "a policy is written with its words, helpers, guards, if and where alone");
    return this.application(head.name, args, environment, at);
  }

  private application(name: string, args: readonly Expression[], environment: Environment, at: Place): Value {
    const expectArity = (count: number): void => {
      if (args.length !== count)
        throw errorAt(at, `${quote(name)} takes ${plural(count, "argument")}, not ${args.length}`);
    };
    const meaning = lookUp(environment, name) ?? (Object.hasOwn(CONSTANTS, name) ? CONSTANTS[name] : undefined);
    if (meaning && isDefinition(meaning)) {
      expectArity(meaning.clause.patterns.length);
      const values = args.map((arg) => this.value(arg, environment));
      return this.call(meaning, values, at);
    }
    if (meaning) {
      expectArity(0);
      return meaning;
    }
    if (Object.hasOwn(OPERATOR_ARITIES, name)) {
      expectArity(OPERATOR_ARITIES[name]);
      return this.operation(name, args, environment, at);
    }
    const type = typeOfWord(name);
    if (!type) throw errorAt(at, `${quote(name)} is not a word of policies, and is not defined${suggestion(name)}`);
    if (this.op && type.step && type.step !== this.op)
      throw errorAt(at, `${quote(name)} is a word of ${type.step}, and means nothing in ${this.op}`);
    expectArity(type.isFunction ? 1 : 0);
    const nodes = args.map((arg) => this.expecting("node", arg, environment));
    return this.term(name as Word, nodes, type.gives, at);
  }

  private operation(name: string, args: readonly Expression[], environment: Environment, at: Place): Value {
    if (name === "==" || name === "/=") {
      const first = this.value(args[0], environment);
      const equal = this.term("equal", [first, this.expecting(first.sort, args[1], environment)], "truth", at);
      return name === "==" ? equal : this.term("not", [equal], "truth", at);
    }
    const truths = args.map((arg) => this.expecting("truth", arg, environment));
    return this.term(name === "not" ? "not" : name === "&&" ? "and" : "or", truths, "truth", at);
  }

  /** UNKNOWN is among `args` only inside `checkAlone`, whose terms are thrown away, so the cast does no harm. */
  private term(op: PolicyTerm["op"], args: readonly Value[], sort: Sort | undefined, at: Place): Value {
    if (sort === undefined) return UNKNOWN;
    const term = { op, args: args as PolicyTerm[], sort };
    const size = args.reduce((total, arg) => total + (this.sizes.get(arg) ?? 1), 1);
    if (size > INPUT_LIMITS.policyTerms) throw this.tooLarge(at);
    this.sizes.set(term, size);
    return term;
  }

  private tooLarge(at: Place): InputError {
    return errorAt(
      at,
      `with its helpers written out, this is larger than the limit of ${plural(INPUT_LIMITS.policyTerms, "word")}`,
    );
  }
}

function bindParameters({ patterns }: Clause, args: readonly Value[], outer: Environment): Environment {
  const names: Environment["names"] = new Map();
  for (const [i, pattern] of patterns.entries()) {
    if (pattern.is !== "name" || Object.hasOwn(CONSTANTS, pattern.name))
      throw errorAt(pattern.at, "a parameter must be a plain name; use a guard");
    if (names.has(pattern.name)) throw errorAt(pattern.at, `the parameter ${quote(pattern.name)} occurs twice`);
    if (pattern.name !== WILDCARD) names.set(pattern.name, args[i]);
  }
  return { names, outer };
}

function endOf(expression: Expression): Place {
  if (expression.is === "let") return endOf(expression.body);
  return expression.is === "apply" ? endOf(expression.args[expression.args.length - 1]) : expression.at;
}

function suggestion(name: string): string {
  const word = Object.keys(WORDS).find((each) => resembles(name, each));
  return word ? `; did you mean ${quote(word)}?` : "";
}
