/** The command lines that a report gives with a counterexample. */
import { toFlat } from "../model/formats/graphs.js";
import { type CaseText, writeCase } from "../model/notation/cases.js";
import { shellWord } from "../support/text.js";
import { PRINTED_NODES } from "./excerpt.js";
import type { Explanation } from "./explanation.js";
import type { Counterexample } from "./report.js";

/** Where each counterexample was saved, if it was. */
export type SavedPaths = ReadonlyMap<Counterexample, string>;

/** A command that shows the fault again, if there is a file to name in it. */
export function replayCommand(counterexample: Counterexample, saved: SavedPaths): string | undefined {
  const { found, property } = counterexample;
  if (found.source === "trace" && found.place) {
    const demand = property === "precision" ? ["--min-immediate", "100"] : [];
    return command("verify", found.place.replace(/:\d+$/, ""), ...demand);
  }
  const file = saved.get(counterexample) ?? (found.source === "corpus" ? found.place : undefined);
  return file === undefined ? undefined : command("replay", file, ...flagsOf(counterexample));
}

function command(name: string, file: string, ...flags: string[]): string {
  return commandLine(name, /^-./.test(file) ? `./${file}` : file, ...flags);
}

function commandLine(...words: string[]): string {
  return ["bubblecheck", ...words].map((word) => shellWord(word)).join(" ");
}

/** A longer line is not worth reading or editing. */
const LONGEST_STEP_LINE = 400;

export function stepCommand({ graph, steps, stores }: CaseText, flags: readonly string[]): string {
  // A space keeps a negative number from being taken for a flag.
  const texts = [graph, ...steps].map((text) => text.replace(/^-/, " -"));
  return commandLine("step", ...texts, ...stores.flatMap((store) => ["--stores", store]), ...flags);
}

/** The case as `step` takes it, if its fault needs nothing but its start and the steps in its frames. */
export function typedCaseOf(counterexample: Counterexample, explanation: Explanation): CaseText | undefined {
  const { graph, history, program, loop, otherStep } = counterexample;
  const { start, frames, skipped, standsAlone, names } = explanation;
  const outcomes = frames.map(({ outcome }) => outcome);
  const needsMore = (history ?? program ?? loop ?? otherStep) !== undefined || standsAlone || skipped > 0;
  if (needsMore) return undefined;
  return writeCase({ graph: toFlat(graph), names: names.get(start) ?? new Map() }, outcomes);
}

/** The line by which a small case is tried by hand. For a case from a trace, it shows what `repaired` does instead. */
export function byHandCommand(counterexample: Counterexample, explanation: Explanation): string | undefined {
  if (counterexample.graph.nodes.length > PRINTED_NODES) return undefined;
  const typed = typedCaseOf(counterexample, explanation);
  const line = typed && stepCommand(typed, counterexample.found.source === "trace" ? [] : flagsOf(counterexample));
  return line && line.length <= LONGEST_STEP_LINE ? line : undefined;
}

/** An engine in the caller's process has no flags, so the reader must put it in a module. */
function flagsOf({ engineFlags = [] }: Counterexample): string[] {
  return engineFlags.length > 0 ? engineFlags : ["--engine-module", "FILE"];
}
