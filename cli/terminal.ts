/** Where a command prints, and where its signals come from. That is `process`, unless a test stands in for it. */
import type { Writable } from "node:stream";
import type { WriteStream } from "node:tty";
import { printable } from "../support/text.js";

type Stream = Writable & Partial<Pick<WriteStream, "isTTY" | "columns" | "hasColors">>;

export interface Terminal {
  stdout: Stream;
  stderr: Stream;
  on(signal: NodeJS.Signals, listener: () => void): unknown;
}

export function complain({ stderr }: Terminal, message: string): void {
  stderr.write(`bubblecheck: ${printable(message.trim().replace(/\s*\n\s*/g, " "))}\n`);
}

/** Resolves to why the text was lost, if it was. A reader that has gone away, as `head` does, has lost nothing. */
export async function print({ stdout }: Terminal, text: string): Promise<string | undefined> {
  // A disk that fills up cuts one write short in silence, and fails only the next.
  for (const part of [text.slice(0, -1), text.slice(-1)]) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => stdout.write(part, done));
    if (error) return error.code === "EPIPE" ? undefined : `standard output: ${error.message}`;
  }
  return undefined;
}
