/**
 * Some failures show only after other cases, because the engine keeps something across `load`, such as a stale cache.
 * The cases that it was sent before the failing one are that failure's history.
 */
import { chunksOf } from "../../generators/shrinking/halving.js";
import type { Counterexample } from "../../reports/report.js";
import type { Reproducer } from "./reproducer.js";

/** Tries to repeat the failure after the last case of its history, then after the last 16, 256 and so on, up to all. */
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

/**
 * Drops the earlier cases that the failure does not need. It first tries the largest alone, since that leaves the most
 * behind in the engine. Then it drops halves, quarters, and so on, as delta debugging does.
 */
export async function shortenHistory(reproducer: Reproducer, counterexample: Counterexample): Promise<Counterexample> {
  const isSpent = (): boolean => reproducer.budget.isSpent;
  const { history = [] } = counterexample;
  let best = counterexample;
  if (history.length > 2 && !isSpent()) {
    const largest = history.reduce((a, b) => (b.graph.nodes.length > a.graph.nodes.length ? b : a));
    best = (await reproducer.attempt([largest, best], { afresh: true })) ?? best;
  }
  for (let parts = 2, index = 0; best.history && parts < 2 * best.history.length && !isSpent(); ) {
    const chunks = chunksOf(best.history, parts);
    const shorter = await reproducer.attempt([...chunks.toSpliced(index, 1).flat(), best], { afresh: true });
    if (shorter) [best, parts, index] = [shorter, Math.max(2, parts - 1), 0];
    else if (++index === chunks.length) [parts, index] = [2 * parts, 0];
  }
  return best;
}
