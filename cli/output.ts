/** The directory that `--out` names. Nothing in it is ever deleted, and only bubblecheck's own files are replaced. */
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fullKindOf } from "../reports/counts.js";
import { EXPLORER_FILE } from "../reports/explorer-address.js";
import { bundleOf, SUMMARY_FILES, summariesOf } from "../reports/formats/bundle.js";
import type { SavedPaths } from "../reports/replay-command.js";
import type { Counterexample, Report } from "../reports/report.js";
import { reportOf } from "../reports/verdict.js";
import { casesOf } from "../reports/wording.js";
import { onFile } from "../runner/files/open.js";
import { caseKey } from "../runner/files/saved-cases.js";
import type { Script } from "../runner/search/symbolic.js";
import { InputError, reasonOf } from "../support/errors.js";
import { isOwn, refuseIfForeign, replaceOwn } from "./own-files.js";

export interface Written {
  /** The report, with what the directory adds to it. */
  report: Report;
  saved: SavedPaths;
  /** Why some files were not written. */
  failures: string[];
}

export class Output {
  private readonly began = performance.now();

  /** `inputs` are files that the command reads, which may lie in the directory too. */
  constructor(
    private readonly directory: string,
    private readonly inputs: readonly string[] = [],
  ) {}

  get page(): string {
    return this.pathOf("index.html");
  }

  get hasReport(): boolean {
    return SUMMARY_FILES.some((name) => isOwn(this.pathOf(name)));
  }

  /**
   * Puts an inconclusive report in place of the last run's, which must not stand for this one if it never ends. So a
   * directory that cannot be written is also noticed now, and not after a long search.
   */
  markUnfinished(command: string, reason = "it is still running, or it was killed"): void {
    const problems = [`this run did not finish: ${reason}`];
    const marks = [...summariesOf(reportOf(command, { unfinished: true, claims: [], problems }))];
    const isInput = (name: string): boolean =>
      this.inputs.some((input) => resolve(input) === resolve(this.pathOf(name)));
    onFile(this.directory, () => mkdirSync(this.directory, { recursive: true }));
    // If the user has a file under one of these names, the run is refused below. Only stale reports are then replaced.
    const isShared = SUMMARY_FILES.some((name) => existsSync(this.pathOf(name)) && !isOwn(this.pathOf(name)));
    const wanted = marks.filter(([name]) => !isInput(name) && (!isShared || isOwn(this.pathOf(name))));
    const [failure] = this.writeEach(wanted);
    for (const name of SUMMARY_FILES) refuseIfForeign(this.pathOf(name));
    if (failure) throw new InputError(failure);
  }

  /** Writes all that can be written, whatever fails. */
  async write(result: Report, scripts: readonly Script[]): Promise<Written> {
    const stems = new Map<Counterexample, string>();
    for (const each of casesOf(result))
      stems.set(each, this.stemFor(each, result.flaky.includes(each), new Set(stems.values())));
    const saved = new Map([...stems].map(([counterexample, stem]) => [counterexample, this.pathOf(`${stem}.json`)]));
    const leftovers = this.leftoversBeside([...saved.values(), ...scripts.map(({ path }) => path), "report.json"]);
    const seconds = (performance.now() - this.began) / 1000;
    const { report, files } = await bundleOf(
      leftovers.length > 0 ? { ...result, leftovers } : result,
      stems,
      saved,
      seconds,
    );
    const lemmas = scripts.map(({ path, text }): [string, string] => [path, `; Written by bubblecheck.\n${text}`]);
    if (report.command === "audit") files.set(EXPLORER_FILE, (await import("../commands/explore.js")).explorerPage());
    return { report, saved, failures: this.writeEach([...lemmas, ...files]) };
  }

  private pathOf(name: string): string {
    return join(this.directory, name);
  }

  private writeEach(files: readonly [name: string, text: string][]): string[] {
    return files.flatMap(([name, text]) => {
      try {
        replaceOwn(this.pathOf(name), text);
        return [];
      } catch (error) {
        return [reasonOf(error)];
      }
    });
  }

  /** The cases and lemmas of earlier runs. */
  private leftoversBeside(current: readonly string[]): string[] {
    const names = new Set(current.map((file) => basename(file)));
    return (existsSync(this.directory) ? readdirSync(this.directory) : [])
      .filter((name) => /\.(json|smt2)$/.test(name) && !names.has(name) && isOwn(this.pathOf(name)))
      .sort();
  }

  /** The kind, numbered if an earlier run saved another case under it. */
  private stemFor(counterexample: Counterexample, isFlaky: boolean, taken: ReadonlySet<string>): string {
    const base = [isFlaky && "flaky", fullKindOf(counterexample), counterexample.reading]
      .filter(Boolean)
      .join("-")
      .replace(/[^\w-]/g, "_");
    const holdsThisCase = (file: string): boolean => {
      try {
        const saved = statSync(file).isFile() && JSON.parse(readFileSync(file, "utf8"));
        return saved.tool === "bubblecheck" && caseKey(saved) === caseKey(counterexample);
      } catch {
        return false;
      }
    };
    for (let number = 1; ; number++) {
      const stem = number === 1 ? base : `${base}-${number}`;
      const file = this.pathOf(`${stem}.json`);
      if (!taken.has(stem) && (!existsSync(file) || holdsThisCase(file))) return stem;
    }
  }
}
