/** The syntax tree of Curry's notation. The paper's expressions and rules are a small part of it. */
import { InputError } from "../errors.js";

export interface Place {
  line: number;
  column: number;
}

export type Expression = { at: Place } & (
  | { is: "name"; name: string }
  /** A symbol that no definition can hide: a literal, a list or tuple constructor, or a quoted label. */
  | { is: "symbol"; label: string }
  /** A Prelude function that syntax stands for, as `enumFromTo` does for `[a .. b]`. */
  | { is: "prelude"; name: string }
  | { is: "float"; text: string }
  | { is: "apply"; head: Expression; args: Expression[] }
  | { is: "list"; items: Expression[] }
  | { is: "as"; name: string; pattern: Expression }
  | { is: "lambda"; clause: Clause }
  | { is: "case"; subject: Expression; clauses: Clause[]; flexible: boolean }
  | { is: "let"; locals: Declaration[]; body: Expression }
);

/** Patterns are parsed as expressions, and told apart later. */
export interface Clause {
  at: Place;
  patterns: Expression[];
  /** One body without a guard, or several guarded ones. */
  bodies: { guard?: Expression; result: Expression }[];
  locals: Declaration[];
}

export type Declaration = { at: Place } & (
  | { is: "equation"; left: Expression; clause: Clause }
  | { is: "free"; names: string[] }
  | { is: "data"; constructors: { name: string; arity: number }[] }
);

export const WILDCARD = "_";

export function errorAt({ line, column }: Place, cause: string): InputError {
  return new InputError(`${line}:${column}: ${cause}`);
}

export function unsupported(at: Place, feature: string): InputError {
  return errorAt(at, `${feature} are not supported`);
}

export function apply(head: Expression, args: Expression[], at: Place = head.at): Expression {
  if (args.length === 0) return head;
  return head.is === "apply" ? { ...head, args: [...head.args, ...args] } : { is: "apply", at, head, args };
}

/** An expression as a head and its arguments, of which there may be none. */
export function spine(expression: Expression): { head: Expression; args: Expression[] } {
  return expression.is === "apply" ? expression : { head: expression, args: [] };
}

export function isConstructorName(name: string): boolean {
  return /^[\p{Lu}\p{Lt}:]/u.test(name);
}

export function tupleLabel(size: number): string {
  return `(${",".repeat(Math.max(0, size - 1))})`;
}

export function isTupleLabel(label: string): boolean {
  return /^\(,*\)$/.test(label);
}
