/** Standard output and standard error. */
import { printable } from "../support/text.js";

export function complain(message: string): void {
  process.stderr.write(`bubblecheck: ${printable(message.trim().replace(/\s*\n\s*/g, " "))}\n`);
}

/** Resolves to why the text was lost, if it was. A reader that has gone away, as `head` does, has lost nothing. */
export async function print(text: string): Promise<string | undefined> {
  // A disk that fills up cuts one write short in silence, and fails only the next.
  for (const part of [text.slice(0, -1), text.slice(-1)]) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      process.stdout.write(part, done),
    );
    if (error) return error.code === "EPIPE" ? undefined : `standard output: ${error.message}`;
  }
  return undefined;
}
