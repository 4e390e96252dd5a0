/** Failures that need state which wrongly survives `load`, and so the cases that the engine was sent before. */
import { chunksOf } from "../../generators/shrinking/halving.js";
import type { Counterexample } from "../../reports/report.js";
import type { Reproducer } from "./reproducer.js";

/** The failure again, after the shortest of a few endings of its history that brings it back. */
export async function repeatWithHistory(reproducer: Reproducer): Promise<Counterexample | undefined> {
  const { history = [], ...alone } = reproducer.finding;
  for (let length = 1; length < 16 * history.length; length *= 16) {
    const again = await reproducer.attempt([...history.slice(-length), alone], true);
    if (again) return again;
  }
  return undefined;
}

/** Drops halves of the history, then quarters, and so on. */
export async function shortenHistory(
  reproducer: Reproducer,
  counterexample: Counterexample,
  spent: () => boolean,
): Promise<Counterexample> {
  let best = counterexample;
  for (let parts = 2, index = 0; best.history && parts < 2 * best.history.length && !spent(); ) {
    const chunks = chunksOf(best.history, parts);
    const shorter = await reproducer.attempt([...chunks.toSpliced(index, 1).flat(), best], true);
    if (shorter) [best, parts, index] = [shorter, Math.max(2, parts - 1), 0];
    else if (++index === chunks.length) [parts, index] = [2 * parts, 0];
  }
  return best;
}
