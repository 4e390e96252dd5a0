/** The one place that reads users' files. They may be UTF-8 or UTF-16, with or without a byte-order mark. */
import { createReadStream, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { FORMAT } from "../../reports/format.js";
import { InputError, messageOf, within } from "../../support/errors.js";
import { parseJson } from "../../support/json.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { LineSplitter } from "./lines.js";

type Decoder = InstanceType<typeof TextDecoder>;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or directory",
  EISDIR: "expected a file, but this is a directory",
  ENOTDIR: "expected a directory, but this is a file",
  EEXIST: "expected a directory, but this is a file",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** An error of the file system, as a complaint that names the file. */
function fileError(file: string, error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new InputError(`${file}: ${CAUSES[code] ?? messageOf(error)}`);
}

/** Does something to a file, and turns an error of the file system into a complaint. */
export function onFile<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError(file, error);
  }
}

/** UTF-16 is known by its byte-order mark, or by the zero byte beside a first character that is ASCII. */
function decoderFor([first, second]: Uint8Array): Decoder {
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  return new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", { fatal: true });
}

/** Decodes bytes that begin on line `line` of the file. With `more`, they may end inside a character. */
function decode(decoder: Decoder, bytes: Uint8Array, file: string, line: number, more: boolean): string {
  try {
    return decoder.decode(bytes, { stream: more });
  } catch {
    const [readable] = new TextDecoder(decoder.encoding).decode(bytes).split("\ufffd", 1);
    throw new InputError(
      `${file}:${line + readable.split("\n").length - 1}: the text is neither UTF-8 nor UTF-16; save it as UTF-8`,
    );
  }
}

function tooLong(what: string, limit: number): string {
  return `${what} is larger than the limit of ${limit / 2 ** 20} MiB`;
}

export function readText(file: string, limit: number): string {
  return onFile(file, () => {
    const stats = statSync(file);
    if (stats.size > limit || stats.isCharacterDevice()) throw new InputError(`${file}: ${tooLong("the file", limit)}`);
    const bytes = readFileSync(file);
    return decode(decoderFor(bytes), bytes, file, 1, false);
  });
}

/** Reads a JSON file and hands it to `read`, whose complaints then name the file. */
export function readJson<T>(file: string, read: (value: unknown) => T): T {
  const text = readText(file, INPUT_LIMITS.jsonBytes);
  return within(file, () => read(refuseNewer(parseJson(text))));
}

/** Gives `value` back, unless its `format` is that of a later release. */
export function refuseNewer(value: unknown): unknown {
  const { format } = Object(value);
  if (typeof format !== "number" || format <= FORMAT) return value;
  throw new InputError(`format ${format} is newer than this bubblecheck, which reads format ${FORMAT}; upgrade it`);
}

/** The lines of a file of any length, or of standard input for "-", with their numbers. */
export async function* readLines(file: string, signal: AbortSignal): AsyncGenerator<{ text: string; number: number }> {
  const lines = new LineSplitter(INPUT_LIMITS.jsonBytes);
  const stream = file === "-" ? process.stdin : createReadStream(file, { highWaterMark: 2 ** 18 });
  const stop = (): void => void stream.destroy();
  signal.addEventListener("abort", stop);
  let decoder: Decoder | undefined;
  let number = 0;
  let endedInCr = false;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      decoder ??= decoderFor(chunk);
      const decoded = decode(decoder, chunk, file, number + 1, true);
      // CR, LF and CRLF all end a line, even a CRLF that two chunks share.
      const normal = decoded.slice(Number(endedInCr && decoded[0] === "\n")).replace(/\r\n?/g, "\n");
      endedInCr = decoded.endsWith("\r");
      for (const text of lines.push(normal)) yield { text, number: ++number };
      if (lines.overflowing)
        throw new InputError(`${file}:${number + 1}: ${tooLong("the line", INPUT_LIMITS.jsonBytes)}`);
    }
    yield {
      text: lines.rest() + (decoder ? decode(decoder, new Uint8Array(), file, number + 1, false) : ""),
      number: number + 1,
    };
  } catch (error) {
    signal.throwIfAborted();
    throw fileError(file, error);
  } finally {
    signal.removeEventListener("abort", stop);
  }
}

/** The files of a directory and its subdirectories whose names end in `extension`, in a fixed order. */
export function filesIn(directory: string, extension: string): string[] {
  return onFile(directory, () => readdirSync(directory, { recursive: true, encoding: "utf8" }))
    .filter((name) => name.toLowerCase().endsWith(extension))
    .sort()
    .map((name) => join(directory, name));
}
