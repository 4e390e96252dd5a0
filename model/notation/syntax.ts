/** The syntax tree of Curry's notation. The paper's expressions and rules are a small part of it. */
import { InputError } from "../../support/errors.js";

export interface Place {
  line: number;
  column: number;
}

/** A name that occurs in a type. Types are not checked, so only the names in them are kept. */
export interface TypeName {
  name: string;
  at: Place;
}

/** `types` are those of an annotation, as in `(x :: Int)`. */
export type Expression = { at: Place; types?: TypeName[] } & (
  | { is: "name"; name: string }
  /** A symbol that no definition can hide: a literal, a list or tuple constructor, or a quoted label. */
  | { is: "symbol"; label: string }
  /** A Prelude function that syntax stands for, as `enumFromTo` does for `[a .. b]`. */
  | { is: "prelude"; name: string }
  | { is: "unsupported"; feature: string }
  | { is: "apply"; head: Expression; args: Expression[] }
  | { is: "list"; items: Expression[] }
  | { is: "comprehension"; result: Expression; qualifiers: Qualifier[] }
  | { is: "as"; name: string; pattern: Expression }
  | { is: "lambda"; clause: Clause }
  | { is: "case"; subject: Expression; clauses: Clause[]; flexible: boolean }
  | { is: "let"; locals: Declaration[]; body: Expression }
);

/** A part of a list comprehension after the bar, or a statement of a do block. */
export type Qualifier =
  | { is: "generator"; pattern: Expression; source: Expression }
  | { is: "guard"; condition: Expression }
  | { is: "let"; locals: Declaration[] };

/** An equation, a lambda or an alternative of a case. Its patterns are parsed as expressions, and checked later. */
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
  | { is: "data"; name: string; constructors: DataConstructor[] }
  | { is: "signature"; names: string[]; types: TypeName[] }
  | { is: "synonym"; name: string; types: TypeName[] }
  | { is: "instance"; className: string; types: string[] }
  | { is: "import"; hiding: string[] }
  /** The names that a class, a record type or an external declaration brings in. */
  | { is: "unsupported"; feature: string; functions: string[]; constructors: string[]; typeName?: string }
);

export interface DataConstructor {
  name: string;
  arity: number;
  /** The names in the types of its arguments. */
  types: TypeName[];
}

export const FLOATS = "floating-point numbers";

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

/** In graphs and rules, a constructor begins with a capital or a colon. In a program, the declarations decide. */
export function isConstructorName(name: string): boolean {
  return /^[\p{Lu}\p{Lt}:]/u.test(name);
}

export function tupleLabel(size: number): string {
  return `(${",".repeat(Math.max(0, size - 1))})`;
}

export function isTupleLabel(label: string): boolean {
  return /^\(,*\)$/.test(label);
}

/** Runs `read`, and puts the file's name before the line and column of any InputError that it throws. */
export function located<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}:${error.message}`) : error;
  }
}

/** Runs `read` on a text that is no file, and puts `place` and any column before an InputError that it throws. */
export function inText<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, line, column, cause] = /^(?:(\d+):(\d+): )?(.*)$/s.exec(error.message) as RegExpExecArray;
    const places = [place, Number(line) > 1 && `line ${line}`, column && `column ${column}`];
    throw new InputError(`${places.filter(Boolean).join(", ")}: ${cause}`);
  }
}

/** A program or a policy, as it was read. */
export type SourceFile = { file: string; text: string };
