import { shellWord } from "../support/text.js";
import type { Counterexample } from "./report.js";

/** Where each counterexample was saved, if it was. */
export type SavedPaths = ReadonlyMap<Counterexample, string>;

/** A command that shows the fault again, if there is a file to name in it. */
export function replayCommand(counterexample: Counterexample, saved: SavedPaths): string | undefined {
  const { found, property, engineFlags: flags = [] } = counterexample;
  if (found.source === "trace" && found.place) {
    const demand = property === "precision" ? ["--min-immediate", "100"] : [];
    return command("verify", found.place.replace(/:\d+$/, ""), ...demand);
  }
  const file = saved.get(counterexample) ?? (found.source === "corpus" ? found.place : undefined);
  return file === undefined
    ? undefined
    : command("replay", file, ...(flags.length > 0 ? flags : ["--engine-module", "FILE"]));
}

function command(name: string, file: string, ...flags: string[]): string {
  return ["bubblecheck", name, /^-./.test(file) ? `./${file}` : file, ...flags]
    .map((word) => shellWord(word))
    .join(" ");
}
