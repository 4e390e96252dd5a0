/** Failures that need state which wrongly survives `load`, and so the cases that the engine was sent before. */
import { chunksOf } from "../../generators/shrinking/halving.js";
import type { Counterexample } from "../../reports/report.js";
import type { Reproducer } from "./reproducer.js";

/** The failure again, after the shortest of a few endings of its history that brings it back. */
export async function repeatWithHistory(
  reproducer: Reproducer,
  goesOn: () => boolean,
): Promise<Counterexample | undefined> {
  const { history = [], ...alone } = reproducer.finding;
  for (let length = 1; length < 16 * history.length && goesOn(); length *= 16) {
    const again = await reproducer.repeated({ ...alone, history: history.slice(-length) });
    if (again) return again;
  }
  return undefined;
}

/** Tries the largest earlier case alone, since that leaves the most behind. Then it drops halves, quarters, and so on. */
export async function shortenHistory(reproducer: Reproducer, counterexample: Counterexample): Promise<Counterexample> {
  const spent = (): boolean => reproducer.budget.isSpent;
  const { history = [] } = counterexample;
  let best = counterexample;
  if (history.length > 2 && !spent()) {
    const largest = history.reduce((a, b) => (b.graph.nodes.length > a.graph.nodes.length ? b : a));
    best = (await reproducer.attempt([largest, best], true)) ?? best;
  }
  for (let parts = 2, index = 0; best.history && parts < 2 * best.history.length && !spent(); ) {
    const chunks = chunksOf(best.history, parts);
    const shorter = await reproducer.attempt([...chunks.toSpliced(index, 1).flat(), best], true);
    if (shorter) [best, parts, index] = [shorter, Math.max(2, parts - 1), 0];
    else if (++index === chunks.length) [parts, index] = [2 * parts, 0];
  }
  return best;
}
