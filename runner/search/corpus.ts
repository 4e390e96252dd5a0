/** Replays the saved cases of `--corpus`. A unit of work is one case. */

import { opsUnderTest, type SavedCase } from "../files/saved-cases.js";
import { foundBy } from "../run/finding.js";
import { replayCase, whyNotReplayable } from "../run/saved-case.js";
import type { Search } from "./search.js";

export async function replayCorpus(search: Search, corpus: readonly SavedCase[]): Promise<void> {
  const { counts } = search.tally;
  for (const [unit, saved] of corpus.entries()) {
    if (!search.owns(unit)) continue;
    search.stage = { phase: "saved cases", left: corpus.length - unit };
    if (search.harness.yieldTimer.due) await search.harness.yieldTimer.pause();
    const obstacle = whyNotReplayable(saved, search.driver.declared.steps);
    if (obstacle) counts.problems.push(obstacle);
    // If the search has given up on a kind of step, that is among the problems already.
    if (obstacle || opsUnderTest(saved).some((op) => !search.ops.includes(op))) continue;
    const found = foundBy("corpus", [unit], saved.file);
    const { last, unfinished } = await replayCase(search.harness, saved, found);
    if (unfinished) counts.problems.push(unfinished);
    await search.recover(last);
  }
}
