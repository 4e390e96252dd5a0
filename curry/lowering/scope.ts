/** What names mean at a place in a program, and how patterns add to that. */

import { type Expression, errorAt, type Place, spine, unsupported, WILDCARD } from "../../model/notation/syntax.js";
import { InputError } from "../../support/errors.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { plural, quote } from "../../support/text.js";
import type { Callable, Symbols } from "../symbols.js";
import type { Definition, Local, Pattern } from "./core.js";

export type Meaning = Local | Callable | Definition;

const IO = new Set(
  "putStr putStrLn putChar print getLine getChar readFile writeFile return >> >>= mapM_ mapM".split(" "),
);

/** A complaint that names its file already. It stands in a scope for a name that cannot be used. */
export class Refusal extends InputError {
  constructor(
    message: string,
    readonly isConstructor: boolean,
  ) {
    super(message);
  }
}

export class Scope {
  private readonly names = new Map<string, Meaning | Refusal>();

  /** The names in `hidden` are not looked for in `outer`. */
  constructor(
    private readonly outer?: Scope,
    private readonly hidden?: ReadonlySet<string>,
  ) {}

  define(name: string, meaning: Meaning | Refusal, at?: Place): void {
    if (at && this.names.has(name)) throw errorAt(at, `${quote(name)} is defined twice`);
    this.names.set(name, meaning);
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  /** Declarations decide this, and the case of the name does not. */
  isConstructor(name: string): boolean {
    const meaning = this.find(name);
    return meaning instanceof Refusal ? meaning.isConstructor : meaning !== undefined && "siblings" in meaning;
  }

  lookUp(name: string, at: Place): Meaning {
    const meaning = this.find(name);
    if (meaning instanceof Refusal) throw meaning;
    if (meaning) return meaning;
    if (name === "Prelude") throw unsupported(at, "qualified names");
    throw IO.has(name) ? unsupported(at, `IO actions such as ${name}`) : errorAt(at, `${quote(name)} is not defined`);
  }

  private find(name: string): Meaning | Refusal | undefined {
    return this.names.get(name) ?? (this.hidden?.has(name) ? undefined : this.outer?.find(name));
  }
}

/** Literals are symbols that need no declaration. */
export function symbolFor(symbols: Symbols, label: string): Callable {
  return symbols.constructorOf(label) ?? { label, arity: 0 };
}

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
    if (pattern.is === "list") {
      if (pattern.items.length > INPUT_LIMITS.nesting)
        throw errorAt(pattern.at, `a list pattern may have at most ${INPUT_LIMITS.nesting} items`);
      const cell = (label: string, args: Pattern[]): Pattern => ({
        binds: [],
        symbol: symbolFor(this.symbols, label),
        args,
      });
      return pattern.items
        .map((item) => this.read(item))
        .reduceRight((tail, item) => cell(":", [item, tail]), cell("[]", []));
    }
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
