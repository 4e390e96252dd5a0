/** One run of the user's command on one module. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { shellWord } from "../../support/text.js";
import { Log } from "../drivers/log.js";
import { endGroup, endingOf, OWN_GROUP } from "../drivers/process-group.js";
import { LineSplitter } from "../files/lines.js";
import { whenAborted } from "../jobs/signals.js";
import { valueOn } from "./output.js";

export const FILE = "{file}";
export const TRACE = "{trace}";

/** The name of the file that the command is given, and of the module in reports. */
export const MODULE_FILE = "Goals.curry";

/** No value of a generated goal is nearly as long as this, and no module has nearly as many. */
const MAX_LINE_LENGTH = 100_000;
const MAX_VALUES = 100_000;
/** Milliseconds for the processes that a command leaves behind to close its output. */
const LINGER_MILLISECONDS = 1000;

export interface Execution {
  values: Set<string>;
  /** All else that it printed, on stdout and stderr. */
  otherOutput: string;
  /** It is absent if the command exited with code 0 in time. */
  breakdown?: { kind: "crash" | "hang"; message: string };
  seconds: number;
}

/**
 * Runs `command` on the module for at most `seconds`. `use` gets the result and the path of the trace, which is deleted
 * once `use` has returned.
 */
export async function withExecution<T>(
  command: string,
  module: string,
  { seconds, signal }: { seconds: number; signal: AbortSignal },
  use: (execution: Execution, trace: string) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const scratch = mkdtempSync(join(tmpdir(), "bubblecheck-"));
  try {
    const folder = join(scratch, "module");
    const [file, trace] = [join(folder, MODULE_FILE), join(scratch, "trace.jsonl")];
    mkdirSync(folder);
    writeFileSync(file, module);
    const line = command.replace(/\{file\}|\{trace\}/g, (name) => shellWord(name === FILE ? file : trace));
    const execution = await execute(line, seconds, signal);
    const otherOutput = execution.otherOutput.replaceAll(folder + sep, "").replaceAll(scratch + sep, "");
    return await use({ ...execution, otherOutput }, trace);
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function execute(line: string, seconds: number, signal: AbortSignal): Promise<Execution> {
  const began = performance.now();
  const child = spawn(line, { ...OWN_GROUP, shell: true, stdio: ["ignore", "pipe", "pipe"] });
  const printed = new CommandOutput();
  child.stdout.setEncoding("utf8").on("data", (chunk: string) => printed.addOutput(chunk));
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => printed.log.add(chunk));
  const closed = new Promise((resolve) => child.on("close", resolve));
  try {
    const exit = await withTimeout(seconds * 1000, once(child, "exit"), signal);
    const took = (performance.now() - began) / 1000;
    if (exit) await withTimeout(LINGER_MILLISECONDS, closed, signal);
    const breakdown: Execution["breakdown"] = !exit
      ? { kind: "hang", message: `it did not end in ${Math.round(seconds * 10) / 10} s` }
      : exit[0] === 0
        ? undefined
        : { kind: "crash", message: endingOf(exit[0], exit[1]) };
    // The last line of a command that was cut short may be a part of a value.
    printed.end(!breakdown);
    return {
      values: printed.values,
      otherOutput: stripVTControlCharacters(printed.log.text),
      breakdown,
      seconds: took,
    };
  } finally {
    await endGroup(child);
    for (const stream of child.stdio) stream?.destroy();
  }
}

/** What `promise` gives, or undefined if it takes longer. It throws if `signal` stops it. */
async function withTimeout<T>(milliseconds: number, promise: Promise<T>, signal: AbortSignal): Promise<T | undefined> {
  let giveUp = (): void => undefined;
  const givenUp = new Promise<undefined>((resolve) => {
    giveUp = () => resolve(undefined);
  });
  // The timer may fire only because this process was busy. Waiting for setImmediate lets an exit of the child that has
  // already happened be seen first.
  const timer = setTimeout(() => setImmediate(giveUp), Math.min(milliseconds, 2 ** 31 - 1));
  const forget = whenAborted(signal, giveUp);
  try {
    const result = await Promise.race([promise, givenUp]);
    signal.throwIfAborted();
    return result;
  } finally {
    forget();
    clearTimeout(timer);
  }
}

/** What a command prints, parted into values and the rest. */
class CommandOutput {
  readonly values = new Set<string>();
  readonly log = new Log();
  private readonly lines = new LineSplitter(MAX_LINE_LENGTH);

  addOutput(chunk: string): void {
    for (const line of this.lines.push(chunk.replace(/\r(?!\n)/g, "\n"))) this.addLine(line);
    if (this.lines.overflowing) this.log.add(this.lines.rest());
  }

  end(isWhole: boolean): void {
    if (isWhole) this.addLine(this.lines.rest());
    else this.log.add(this.lines.rest());
  }

  private addLine(line: string): void {
    const value = valueOn(line);
    if (value === undefined) this.log.add(`${line}\n`);
    else if (this.values.size < MAX_VALUES) this.values.add(value);
  }
}
