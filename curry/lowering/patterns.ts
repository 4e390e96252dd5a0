/** From the syntax of a pattern, which is parsed as an expression, to a `Pattern`. */
import { type Expression, errorAt, type Place, spine, unsupported, WILDCARD } from "../../model/notation/syntax.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { plural, quote } from "../../support/text.js";
import type { Callable, Symbols } from "../symbols.js";
import type { Definition, Local, Pattern } from "./core.js";
import { type Scope, symbolFor } from "./scope.js";

/** Reads patterns, and defines their variables in `scope` as belonging to `owner`. */
export class PatternReader {
  readonly variables = new Map<string, Local>();

  constructor(
    private readonly symbols: Symbols,
    private readonly scope: Scope,
    private readonly owner: Definition,
  ) {}

  read(pattern: Expression): Pattern {
    if (pattern.is === "as") {
      const local = this.bind(pattern.name, pattern.at);
      const inner = this.read(pattern.pattern);
      return { ...inner, binds: [local, ...inner.binds] };
    }
    if (pattern.is === "name" && !this.scope.isConstructor(pattern.name)) {
      return { binds: pattern.name === WILDCARD ? [] : [this.bind(pattern.name, pattern.at)], args: [] };
    }
    if (pattern.is === "unsupported") throw unsupported(pattern.at, pattern.feature);
    return pattern.is === "list" ? this.readList(pattern.items, pattern.at) : this.readApplication(pattern);
  }

  private readList(items: readonly Expression[], at: Place): Pattern {
    if (items.length > INPUT_LIMITS.nesting)
      throw errorAt(at, `a list pattern may have at most ${INPUT_LIMITS.nesting} items`);
    const cell = (label: string, args: Pattern[]): Pattern => ({
      binds: [],
      symbol: symbolFor(this.symbols, label),
      args,
    });
    return items.map((item) => this.read(item)).reduceRight((tail, item) => cell(":", [item, tail]), cell("[]", []));
  }

  /** A constructor with its arguments, or a literal. */
  private readApplication(pattern: Expression): Pattern {
    const { head, args } = spine(pattern);
    if (head.is !== "symbol" && head.is !== "name") throw unsupported(pattern.at, "functional patterns");
    const symbol =
      head.is === "symbol" ? symbolFor(this.symbols, head.label) : (this.scope.lookUp(head.name, head.at) as Callable);
    if (head.is === "name" && !this.scope.isConstructor(head.name))
      throw unsupported(pattern.at, "functional patterns");
    this.owner.symbols.add(symbol);
    if (symbol.arity !== args.length) {
      throw errorAt(
        head.at,
        `wrong arity: ${quote(symbol.label)} takes ${plural(symbol.arity, "argument")}, not ${args.length}`,
      );
    }
    return { binds: [], symbol, args: args.map((arg) => this.read(arg)) };
  }

  private bind(name: string, at: Place): Local {
    if (this.variables.has(name))
      throw unsupported(at, `non-linear patterns, in which a variable such as ${name} occurs twice,`);
    const local = { owner: this.owner };
    this.variables.set(name, local);
    this.scope.define(name, local);
    return local;
  }
}
