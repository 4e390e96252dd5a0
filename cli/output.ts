/** The directory that `--out` names. Nothing in it is ever deleted, and only bubblecheck's own files are replaced. */
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../model/errors.js";
import { bundleOf, SUMMARY_FILES } from "../reports/bundle.js";
import { casesOf, type Saved } from "../reports/words.js";
import { onFile } from "../runner/files.js";
import type { Script } from "../runner/prove.js";
import type { Counterexample, Report } from "../runner/result.js";
import { caseKey } from "../runner/saved.js";

/** How each kind of file that bubblecheck writes begins. */
const SIGNATURE =
  /"tool": ?"bubblecheck"|"generator" content="bubblecheck|<testsuites name="bubblecheck"|^## bubblecheck |(Drawn|Written) by bubblecheck/;

export class Output {
  /** Fails now, and not after a long search, if the report could not be written. */
  constructor(private readonly directory: string) {
    onFile(directory, () => mkdirSync(directory, { recursive: true }));
    for (const name of SUMMARY_FILES) this.refuseIfForeign(name);
  }

  get page(): string {
    return join(this.directory, "index.html");
  }

  async write(report: Report, scripts: readonly Script[]): Promise<Saved> {
    const stems = new Map<Counterexample, string>();
    for (const { counterexample, verdict } of casesOf(report)) {
      stems.set(counterexample, this.stemFor(counterexample, verdict === "flaky", new Set(stems.values())));
    }
    const saved = new Map(
      [...stems].map(([counterexample, stem]) => [counterexample, join(this.directory, `${stem}.json`)]),
    );
    const files = await bundleOf(report, stems, saved);
    for (const { path, text } of scripts) files.set(path, `; Written by bubblecheck.\n${text}`);
    for (const name of files.keys()) this.refuseIfForeign(name);
    for (const [name, text] of files) writeAtomically(join(this.directory, name), text);
    return saved;
  }

  /** The kind, numbered if an earlier run saved another case under it. */
  private stemFor(counterexample: Counterexample, isFlaky: boolean, taken: ReadonlySet<string>): string {
    const base = [isFlaky && "flaky", counterexample.kind, counterexample.reading]
      .filter(Boolean)
      .join("-")
      .replace(/[^\w-]/g, "_");
    const holdsThisCase = (file: string): boolean => {
      try {
        const saved = JSON.parse(readFileSync(file, "utf8"));
        return saved.tool === "bubblecheck" && caseKey(saved) === caseKey(counterexample);
      } catch {
        return false;
      }
    };
    for (let number = 1; ; number++) {
      const stem = number === 1 ? base : `${base}-${number}`;
      const file = join(this.directory, `${stem}.json`);
      if (!taken.has(stem) && (!existsSync(file) || holdsThisCase(file))) return stem;
    }
  }

  private refuseIfForeign(name: string): void {
    const file = join(this.directory, name);
    const head = existsSync(file) ? onFile(file, () => headOf(file)) : "";
    if (head === "" || SIGNATURE.test(head)) return;
    throw new InputError(`${file}: bubblecheck did not write this file, and will not replace it; choose another --out`);
  }
}

function headOf(file: string): string {
  const buffer = Buffer.alloc(200);
  const descriptor = openSync(file, "r");
  try {
    return buffer.toString("utf8", 0, readSync(descriptor, buffer));
  } finally {
    closeSync(descriptor);
  }
}

/** A reader sees the old file or the new one, never a part. */
function writeAtomically(file: string, text: string): void {
  const temporary = `${file}.${process.pid}.tmp`;
  onFile(file, () => {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(temporary, text);
      renameSync(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
