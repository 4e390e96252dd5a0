import { writeSync } from "node:fs";
import type { Writable } from "node:stream";

/** A text of more characters goes through the stream, whose overhead is then small beside the write itself. */
const SHORT = 4096;

/** Writes to a pipe. A short text goes straight to its descriptor, since the stream would double the cost. */
export function writeAtOnce(pipe: Writable, text: string): void {
  const descriptor: number = Object(pipe)._handle?.fd ?? -1;
  let written = 0;
  try {
    if (descriptor >= 0 && text.length <= SHORT && pipe.writableLength === 0) written = writeSync(descriptor, text);
  } catch {
    // The pipe is full or closed, and the stream deals with both.
  }
  if (written === 0) pipe.write(text);
  else if (written < Buffer.byteLength(text)) pipe.write(Buffer.from(text).subarray(written));
}
