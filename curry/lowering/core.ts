/** The small language that programs are desugared to. Names are resolved, and every function is a `Definition`. */
import type { TypeName } from "../../model/notation/syntax.js";
import type { Callable } from "../symbols.js";

/** A variable. It has no name and is compared by identity, so none can shadow another. */
export interface Local {
  /** The function whose clause binds it. */
  owner: Definition;
}

export type Core =
  | { is: "local"; local: Local }
  /** A call may have fewer arguments than the callee's arity, which is a partial application, or more. */
  | { is: "call"; callee: Callable | Definition; args: Core[] }
  | { is: "apply"; head: Core; args: Core[] }
  | { is: "list"; items: Core[] }
  | { is: "let"; bindings: [Local, Core][]; body: Core };

/** Binds any number of variables, and may also ask for a symbol. `_` does neither, and `xs@(_ : _)` does both. */
export interface Pattern {
  binds: Local[];
  symbol?: Callable;
  args: Pattern[];
}

export interface Equation {
  patterns: Pattern[];
  body: Core;
  /** Where the program has it, for reports. */
  source: string;
}

/** A place where a program names a type. */
export interface Mention extends TypeName {
  file: string;
}

/** A top-level or local function, a lambda, or the alternatives of a `case`. */
export class Definition {
  readonly equations: Equation[] = [];
  /** Variables of enclosing functions that it needs. They become its first arguments. */
  readonly captured = new Set<Local>();
  readonly callees = new Set<Definition>();
  /** The constructors and primitives that it uses. */
  readonly symbols = new Set<Callable>();
  /** The types in its signatures and annotations. */
  readonly mentions: Mention[] = [];
  /** Something unsupported or undefined in it, which matters only if the goal can reach it. */
  refusal: Error | undefined;

  constructor(
    readonly label: string,
    readonly parameters: number,
    /** In a `case` only the first equation that matches applies. In a function they all do. */
    readonly firstMatch = false,
  ) {}

  get arity(): number {
    return this.captured.size + this.parameters;
  }
}

/**
 * Completes each `captured`, for lambda lifting: a function also captures what its callees capture, unless it binds
 * that variable itself.
 */
export function closeCaptures(definitions: readonly Definition[]): void {
  for (let changed = true; changed; ) {
    changed = false;
    for (const caller of definitions) {
      const before = caller.captured.size;
      for (const callee of caller.callees) {
        for (const local of callee.captured) if (local.owner !== caller) caller.captured.add(local);
      }
      changed ||= caller.captured.size > before;
    }
  }
}
