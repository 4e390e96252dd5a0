/** Something the user gave is wrong. The message names the place and the cause, and is all that is shown. */
export class InputError extends Error {
  override name = "InputError";
}

/** A graph is too large for the method that was asked for, such as the `paths` oracle. Another method may do. */
export class TooLarge extends InputError {}

/** No verdict can be given, for a reason that is nobody's bug: time ran out, or the engine would not start. */
export class Inconclusive extends Error {
  override name = "Inconclusive";
}

/**
 * A case has grown past the engine's declared limits, or past what it can answer in time. That is no fault of the
 * engine's.
 */
export class Outgrown extends Inconclusive {}

/** Runs `read`, and puts `place` (a file, a line, a field) in front of any complaint about the input. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Why an error leaves a claim without a verdict. */
export function reasonOf(error: unknown): string {
  const expected = error instanceof Inconclusive || error instanceof InputError;
  return expected ? error.message : `internal error: ${messageOf(error)}`;
}
