/** One run of the user's command on one module. */
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { MODULE_FILE } from "../../reports/curry-module.js";
import { shellWord } from "../../support/text.js";
import { LineSplitter } from "../files/lines.js";
import { withTimeout } from "../jobs/signals.js";
import { Child, type Ending } from "./child.js";
import { Log } from "./log.js";

export const FILE = "{file}";
export const TRACE = "{trace}";

/** No value of a generated goal is nearly as long as this, and no module has nearly as many. */
export const MAX_LINE_LENGTH = 100_000;
export const MAX_VALUES = 100_000;
/** For the processes that a command leaves behind to close its output. */
const LINGER_SECONDS = 1;

/** A module to run, and how to tell its values among the lines that are printed. */
export interface Input {
  text: string;
  /** The name of the file, which a header of the module must agree with. */
  name?: string;
  valueOn(line: string): string | undefined;
}

export interface Execution {
  values: Set<string>;
  /** All else that it printed, on stdout and stderr. */
  otherOutput: string;
  /** It is absent if the command exited with code 0 in time. */
  breakdown?: { kind: "crash" | "hang"; message: string };
  isEndedBySignal: boolean;
  seconds: number;
  /** Where it was to write its trace. */
  trace: string;
}

/**
 * Runs `command` on the module for at most `seconds`. Its files are deleted once `use` has returned.
 */
export async function withExecution<T>(
  command: string,
  { text, name = MODULE_FILE, valueOn }: Input,
  { seconds, signal }: { seconds: number; signal: AbortSignal },
  use: (execution: Execution) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const scratch = mkdtempSync(join(tmpdir(), "bubblecheck-"));
  try {
    const folder = join(scratch, "module");
    const [file, trace] = [join(folder, name), join(scratch, "trace.jsonl")];
    mkdirSync(folder);
    writeFileSync(file, text);
    const line = command.replace(/\{file\}|\{trace\}/g, (word) => shellWord(word === FILE ? file : trace));
    const execution = await execute(line, new CommandOutput(valueOn), seconds, signal);
    const otherOutput = execution.otherOutput.replaceAll(folder + sep, "").replaceAll(scratch + sep, "");
    return await use({ ...execution, otherOutput, trace });
  } finally {
    remove(scratch);
  }
}

/** A command may leave read-only folders behind, as Go's cache does. What still cannot be removed stays, and does no harm. */
function remove(folder: string): void {
  try {
    makeWritable(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {}
}

function makeWritable(folder: string): void {
  chmodSync(folder, 0o700);
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) makeWritable(join(folder, entry.name));
}

async function execute(
  line: string,
  printed: CommandOutput,
  limit: number,
  signal: AbortSignal,
): Promise<Omit<Execution, "trace">> {
  const began = performance.now();
  const child = Child.start(line);
  child.stdin.end();
  child.stdout.setEncoding("utf8").on("data", (chunk: string) => printed.addOutput(chunk));
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => printed.log.add(chunk));
  try {
    const ending = await withTimeout(limit, child.ended, signal);
    const seconds = (performance.now() - began) / 1000;
    if (ending) await withTimeout(LINGER_SECONDS, child.closed, signal);
    const breakdown = breakdownOf(ending, limit);
    // The last line of a command that was cut short may be a part of a value.
    printed.end(!breakdown);
    const otherOutput = stripVTControlCharacters(printed.log.text);
    return { values: printed.values, otherOutput, breakdown, isEndedBySignal: ending?.isBySignal === true, seconds };
  } finally {
    await child.kill();
    child.release();
  }
}

function breakdownOf(ending: Ending | undefined, limit: number): Execution["breakdown"] {
  if (!ending) return { kind: "hang", message: `it did not end in ${Math.round(limit * 10) / 10} s` };
  return ending.isClean ? undefined : { kind: "crash", message: ending.text };
}

/** What a command prints, parted into values and the rest. */
class CommandOutput {
  readonly values = new Set<string>();
  readonly log = new Log();
  private readonly lines = new LineSplitter(MAX_LINE_LENGTH);

  constructor(private readonly valueOn: Input["valueOn"]) {}

  addOutput(chunk: string): void {
    for (const line of this.lines.push(chunk.replace(/\r(?!\n)/g, "\n"))) this.addLine(line);
    if (this.lines.overflowing) this.log.add(this.lines.rest());
  }

  end(isWhole: boolean): void {
    if (isWhole) this.addLine(this.lines.rest());
    else this.log.add(this.lines.rest());
  }

  private addLine(line: string): void {
    const value = this.valueOn(line);
    if (value === undefined) this.log.add(`${line}\n`);
    else if (this.values.size < MAX_VALUES) this.values.add(value);
  }
}
