/**
 * In Curry `/` divides floating-point numbers, which are not supported. But the paper's example compares a quotient of
 * integers, so a quotient is a nullary symbol, labelled as in `7/2`, that can be compared and nothing else.
 */

import { isIntLabel } from "../model/notation/literals.js";
import { FLOATS } from "../model/notation/syntax.js";
import { InputError } from "../support/errors.js";

export function isQuotient(label: string): boolean {
  return /^-?\d+\/-?\d+$/.test(label);
}

function refusal(cause: string): InputError {
  return new InputError(`${FLOATS} are not supported, and "/" gives one: ${cause}; div divides integers`);
}

/** Throws if `label` is a quotient. Call it wherever a value is used, except where it is compared with a number. */
export function refuseQuotient(label: string): void {
  if (isQuotient(label)) throw refusal(`${label} can only be compared with another number`);
}

export function quotientLabel(x: bigint, y: bigint): string {
  return `${floatOfInt(x)}/${floatOfInt(y)}`;
}

/** The floating-point value of a quotient, or of an integer that is compared with one. */
export function floatOf(label: string): number | undefined {
  if (isIntLabel(label)) return floatOfInt(BigInt(label));
  if (!isQuotient(label)) return undefined;
  const [x, y] = label.split("/").map(Number);
  return x / y;
}

function floatOfInt(x: bigint): number {
  if (!Number.isSafeInteger(Number(x)))
    throw refusal("here it meets a number of 2^53 or more, which Curry would round");
  return Number(x);
}
