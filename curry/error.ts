/** Run-time errors: a call of `error`, or a division by zero. A failure drops one alternative, but an error ends the run. */

import { charOf, stringLiteral } from "../model/notation/literals.js";
import { Inconclusive } from "../support/errors.js";
import { type DefinitionalTree, FAILED, type Position } from "./symbols.js";

export class ProgramError extends Inconclusive {}

/** A message may be an infinite string, so no more than this is read of it. */
const MAX_CHARACTERS = 500;

/**
 * The tree of `error`. It evaluates the message at `position`, a character at a time, and then throws it. `read` holds
 * the characters before `position`. If a part of the message fails, the tree goes on as `failure`.
 */
export function errorTree(
  failure: DefinitionalTree,
  position: Position = [0],
  read: readonly string[] = [],
): DefinitionalTree {
  const raised = (isWhole: boolean): ProgramError =>
    new ProgramError(`the program called error ${stringLiteral(isWhole ? read : [...read, "…"])}`);
  const character: DefinitionalTree = {
    is: "branch",
    position: [...position, 0],
    next: (label) => {
      if (label === FAILED) return failure;
      const next = charOf(label);
      if (next === undefined) throw raised(false);
      return errorTree(failure, [...position, 1], [...read, next]);
    },
  };
  return {
    is: "branch",
    position,
    next: (label) => {
      if (label === FAILED) return failure;
      if (label !== ":" || read.length === MAX_CHARACTERS) throw raised(label === "[]");
      return character;
    },
  };
}
