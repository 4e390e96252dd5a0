/** A goal that is being written: its equations so far, a supply of fresh names, and the pieces that all forms use. */
import type { RandomSource } from "../../random/source.js";
import type { Equation } from "../goal.js";
import type { Language } from "../language.js";
import {
  ANNOTATED,
  type Binding,
  choice,
  constructorOfArity,
  LEAVES,
  LET,
  type Term,
  term,
  variableNumbered,
  WHERE,
  withLets,
  withLocals,
} from "../term.js";
import { constructorShape, isSameShape, type Shape } from "./shapes.js";

export interface ShapedVariable {
  term: Term;
  shape: Shape;
}

/** The variables that the right side being written may use, and its bindings so far. */
export interface Scope {
  variables: ShapedVariable[];
  lets: Binding[];
}

/** Where a term is wanted. `depth` limits how far forms are nested in it. */
export interface Place {
  shape: Shape;
  scope: Scope;
  depth: number;
}

/** A way to write a term. */
export type Form = (draft: Draft, place: Place) => Term;

/** A function that later calls may use too. */
export interface Signature {
  name: string;
  parameters: readonly Shape[];
  result: Shape;
}

/** Past this many functions, only simple terms are written. */
const MAX_FUNCTIONS = 7;

export class Draft {
  readonly equations: Equation[] = [];
  readonly signatures: Signature[] = [];
  private functions = 0;
  private variables = 0;

  /** `formsFor` gives the forms that a term of a shape may take, each as often as it should be drawn. */
  constructor(
    readonly random: RandomSource,
    readonly language: Language,
    private readonly formsFor: (shape: Shape) => readonly Form[],
  ) {}

  variable(): Term {
    return variableNumbered(this.variables++);
  }

  functionName(stem = "f"): string {
    return `${stem}${this.functions++}`;
  }

  /** Binds `value` to a new variable, so that it can be shared. A variable of `scope` is returned as it is. */
  bind(scope: Scope, value: Term, shape: Shape): Term {
    if (scope.variables.some((each) => each.term === value)) return value;
    const variable = this.bindAside(scope, value);
    scope.variables.push({ term: variable, shape });
    return variable;
  }

  /** Binds `value` to a new variable that other forms will not use. */
  bindAside(scope: Scope, value: Term): Term {
    const pattern = this.variable();
    scope.lets.push({ pattern, value });
    return pattern;
  }

  add(name: string, patterns: Term[], body: Term): void {
    this.equations.push({ name, patterns, body });
  }

  /**
   * What `write` gives in a new scope that has these `variables`, under the bindings that it makes there. With `syntax`,
   * those may be one group or a `where`, and the whole may be annotated.
   */
  block(variables: readonly ShapedVariable[], write: (scope: Scope) => Term): Term {
    const scope: Scope = { variables: [...variables], lets: [] };
    const body = write(scope);
    if (!this.language.includes("syntax")) return withLets(scope.lets, body);
    const form = this.random.pick([undefined, LET, WHERE]);
    const whole = form ? withLocals(form, this.shuffled(scope.lets), body) : withLets(scope.lets, body);
    return this.random.chance(0.1) ? term(ANNOTATED, whole) : whole;
  }

  /** A term of this shape, in a form that is drawn at random. */
  term(shape: Shape, scope: Scope, depth: number): Term {
    if (depth <= 0 || this.functions >= MAX_FUNCTIONS || this.random.chance(0.15)) return this.simpleTerm(shape, scope);
    return this.random.pick(this.formsFor(shape))(this, { shape, scope, depth });
  }

  /** Nearly always a variable if one fits, since every use of a variable is sharing. Otherwise it is plain data. */
  simpleTerm(shape: Shape, scope: Scope): Term {
    const { random } = this;
    const fitting = scope.variables.filter((each) => shape === "any" || isSameShape(each.shape, shape));
    if (fitting.length > 0 && random.chance(0.92)) return random.pick(fitting).term;
    return typeof shape === "string" ? term(random.pick(LEAVES)) : this.constructed(shape, scope, 0);
  }

  constructed(wanted: Shape, scope: Scope, depth: number): Term {
    const shape =
      typeof wanted === "string" ? constructorShape(...Array(this.random.pick([2, 2, 3])).fill("any")) : wanted;
    const { head, parts } = shape as Exclude<Shape, string>;
    return term(head, ...parts.map((part) => this.term(part, scope, depth - 1)));
  }

  /** Data that holds each of `items`, in their order. */
  tuple(items: readonly Term[]): Term {
    if (items.length === 1) return items[0];
    if (items.length <= 3) return term(constructorOfArity(items.length), ...items);
    const middle = this.random.between(1, items.length - 1);
    return term("P", this.tuple(items.slice(0, middle)), this.tuple(items.slice(middle)));
  }

  /** A choice between different leaves: written out, or the value of overlapping rules. */
  coin(scope: Scope): Term {
    const { random } = this;
    const [first, second, third] = this.shuffledLeaves();
    if (random.chance(0.6)) return choice(first, random.chance(0.2) ? choice(second, third) : second);
    if (scope.variables.length > 0 && random.chance(0.5)) return choice(random.pick(scope.variables).term, first);
    const name = this.functionName();
    for (const leaf of [first, second]) this.add(name, [], leaf);
    // Each further call of it must choose anew.
    this.signatures.push({ name, parameters: [], result: "leaf" });
    return term(name);
  }

  /** A call of a new function without arguments. The root of its right side will be the stored dominator of the rest. */
  constant(write: (scope: Scope) => Term): Term {
    const name = this.functionName();
    this.add(name, [], this.block([], write));
    return term(name);
  }

  /**
   * The name of a function that permutes the leaves. It needs its argument, and its result shows which leaf that was.
   */
  permutation(): string {
    const known = this.signatures.find(({ name }) => name.startsWith("permute"));
    if (known && this.random.chance(0.7)) return known.name;
    const name = this.functionName("permute");
    const images = this.shuffledLeaves();
    for (const [i, leaf] of LEAVES.entries()) this.add(name, [term(leaf)], images[i]);
    this.signatures.push({ name, parameters: ["leaf"], result: "leaf" });
    return name;
  }

  shuffledLeaves(): Term[] {
    return this.shuffled(LEAVES).map((leaf) => term(leaf));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.random.between(0, left.length - 1), 1)[0]);
  }
}
