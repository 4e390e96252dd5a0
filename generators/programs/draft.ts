/** A goal that is being written: its equations so far, and a supply of fresh names. */
import type { RandomSource } from "../random/source.js";
import { type Binding, type Equation, type Term, term, variableName } from "./goal.js";
import type { Shape } from "./shapes.js";

export interface ShapedVariable {
  term: Term;
  shape: Shape;
}

/** The variables that the equation being written may use, and its `let` bindings so far. */
export interface Scope {
  variables: ShapedVariable[];
  lets: Binding[];
}

export class Draft {
  readonly equations: Equation[] = [];
  /** How many functions have been named. */
  functions = 0;
  private variables = 0;

  constructor(readonly random: RandomSource) {}

  variable(): Term {
    return term(variableName(this.variables++));
  }

  functionName(stem = "f"): string {
    return `${stem}${this.functions++}`;
  }

  /**
   * Binds `value` to a new variable with `let`, so that it can be shared. A variable of `scope` is returned as it is.
   */
  bind(scope: Scope, value: Term, shape: Shape): Term {
    if (scope.variables.some((each) => each.term === value)) return value;
    const variable = this.variable();
    scope.lets.push({ name: variable.head, value });
    scope.variables.push({ term: variable, shape });
    return variable;
  }

  /** Adds an equation whose right side is written already. */
  add(name: string, patterns: Term[], body: Term): void {
    this.equations.push({ name, patterns, lets: [], body });
  }
}

/** Makes an equation. `body` writes its right side, in a scope that starts with the `variables` of the patterns. */
export function equationOf(
  name: string,
  patterns: Term[],
  variables: ShapedVariable[],
  body: (scope: Scope) => Term,
): Equation {
  const scope: Scope = { variables, lets: [] };
  return { name, patterns, body: body(scope), lets: scope.lets };
}

/** `numeral(2)` is `S (S A)`. */
export function numeral(count: number): Term {
  return count === 0 ? term("A") : term("S", numeral(count - 1));
}
