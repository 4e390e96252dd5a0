/** Arithmetic on unbounded integers. */
import { Inconclusive } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { ProgramError } from "../error.js";
import { quotientLabel } from "../quotient.js";
import { node, type Template } from "../template.js";
import { onCodes, type Primitive } from "./primitive.js";

const MAX_DIGITS = 100_000;

function arithmetic(compute: (x: bigint, y: bigint) => bigint): Primitive {
  const result = ([x, y]: bigint[]): Template => {
    const label = String(compute(x, y));
    if (label.length > MAX_DIGITS) throw new Inconclusive(`an integer grew past the limit of ${MAX_DIGITS} digits`);
    return node(label);
  };
  return onCodes(2, result, "to-int");
}

/** Dividing by zero is an error, and not a failure. `name` is the operator as a program writes it. */
function dividing<T>(name: string, compute: (x: bigint, y: bigint) => T): (x: bigint, y: bigint) => T {
  return (x, y) => {
    if (y === 0n) throw new ProgramError(`the program divided by zero, in a call of ${quote(name)}`);
    return compute(x, y);
  };
}

function division(name: string, compute: (x: bigint, y: bigint) => bigint): Primitive {
  return arithmetic(dividing(name, compute));
}

function modulo(x: bigint, y: bigint): bigint {
  return ((x % y) + y) % y;
}

export const ARITHMETIC: Record<string, Primitive> = {
  "+": arithmetic((x, y) => x + y),
  "-": arithmetic((x, y) => x - y),
  "*": arithmetic((x, y) => x * y),
  div: division("div", (x, y) => (x - modulo(x, y)) / y),
  mod: division("mod", modulo),
  quot: division("quot", (x, y) => x / y),
  rem: division("rem", (x, y) => x % y),
  quotient: onCodes(2, ([x, y]) => node(dividing("/", quotientLabel)(x, y)), "to-int"),
};
