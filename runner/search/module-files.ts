/** Runs a compiler on the user's files: saved modules, and programs. */
import type { SourceFile } from "../../model/notation/syntax.js";
import { generatedModuleIn, MODULE_FILE, moduleIn } from "../../reports/curry-module.js";
import { Inconclusive, reasonOf } from "../../support/errors.js";
import { TRACE } from "../drivers/compiler-process.js";
import { parseValue, valueOn } from "../drivers/printed-values.js";
import type { SavedCase } from "../files/saved-cases.js";
import { foundBy } from "../run/finding.js";
import { expectedValues } from "../run/goal-values.js";
import type { ModuleTally } from "./module-tally.js";

export function replayModule(search: ModuleTally, saved: SavedCase, unit: number): Promise<void> {
  const text = moduleIn(saved);
  const file = generatedModuleIn(saved) === undefined ? saved.program?.file : undefined;
  return checkFile(search, saved.file, async () => {
    if (text === undefined) throw new Inconclusive("this case is made of steps, which only an engine takes");
    if (saved.values === undefined && !search.driver.hasTrace)
      throw new Inconclusive(`this fault was found in a trace, and the command names no ${TRACE}`);
    if (file === undefined) await refuseUntagged(text, search.setting.signal);
    const { counts, findings, precisionLoss } = await search.runModule({ text, file, language: saved.language });
    // Saved cases are picked for what went wrong in them, so their precision says nothing of the system's.
    search.tally.add({ ...counts, precision: undefined, replayed: { cases: 1, steps: 0 } });
    const demanded = saved.kind === "lost-precision" && precisionLoss ? [precisionLoss] : [];
    for (const finding of [...findings, ...demanded]) search.keep(finding, foundBy("corpus", [unit], saved.file));
  });
}

export function runProgram(search: ModuleTally, { file, text }: SourceFile, unit: number): Promise<void> {
  return checkFile(search, file, async () => {
    // A saved case tells a generated module by its name.
    const run = await search.runModule({ text, file: file === MODULE_FILE ? `./${file}` : file });
    search.tally.add({ ...run.counts, programs: { runs: 1, steps: 0 } });
    search.keepAll(run, () => foundBy("program", [unit], file));
  });
}

/** What keeps one file from being checked is a problem, and the search goes on. */
async function checkFile({ tally, setting }: ModuleTally, file: string, check: () => Promise<void>): Promise<void> {
  await check().catch((error) => {
    setting.signal.throwIfAborted();
    tally.add({ problems: [`${file}: ${reasonOf(error)}`] });
  });
}

/** A saved module may have been edited, and only values with tags can be told from other output. */
async function refuseUntagged(text: string, signal: AbortSignal): Promise<void> {
  const values = [...(await expectedValues(text, signal))];
  const untagged = values.find((value) => valueOn(value) !== value || !parseValue(value));
  if (untagged) throw new Inconclusive(`its module has the value ${untagged}, which no generated module has`);
}
