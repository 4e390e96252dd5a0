/** The one place that reads users' files. They may be UTF-8 or UTF-16, with or without a byte-order mark. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { FORMAT } from "../../reports/format.js";
import { InputError, within } from "../../support/errors.js";
import { parseJson } from "../../support/json.js";
import { INPUT_LIMITS } from "../../support/limits.js";
import { LineSplitter } from "./lines.js";
import { bytesOf, onFile } from "./open.js";

type Decoder = InstanceType<typeof TextDecoder>;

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

export function tooLong(what: string, limit: number): string {
  return `${what} is larger than the limit of ${limit / 2 ** 20} MiB`;
}

export async function readText(file: string, limit: number, signal?: AbortSignal): Promise<string> {
  const tooLarge = new InputError(`${file}: ${tooLong("the file", limit)}`);
  const stats = onFile(file, () => statSync(file));
  if (stats.size > limit || stats.isCharacterDevice()) throw tooLarge;
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of bytesOf(file, signal)) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > limit) throw tooLarge;
  }
  return textOf(Buffer.concat(chunks), file);
}

/** The text of a whole file. */
export function textOf(bytes: Uint8Array, file: string): string {
  return decode(decoderFor(bytes), bytes, file, 1, false);
}

/** Reads a JSON file and hands it to `read`, whose complaints then name the file. */
export async function readJson<T>(file: string, read: (value: unknown) => T, signal?: AbortSignal): Promise<T> {
  const text = await readText(file, INPUT_LIMITS.jsonBytes, signal);
  return within(file, () => read(refuseNewer(parseJson(text))));
}

/** Gives `value` back, unless its `format` is that of a later release. */
export function refuseNewer(value: unknown): unknown {
  const { format } = Object(value);
  if (typeof format !== "number" || format <= FORMAT) return value;
  throw new InputError(`format ${format} is newer than this bubblecheck, which reads format ${FORMAT}; upgrade it`);
}

export interface NumberedLine {
  text: string;
  number: number;
}

/** The lines of a file of any length, or of standard input for "-", with their numbers. */
export async function* readLines(file: string, signal: AbortSignal): AsyncGenerator<NumberedLine> {
  const lines = new LineSplitter(INPUT_LIMITS.jsonBytes);
  let decoder: Decoder | undefined;
  let number = 0;
  let endedInCr = false;
  for await (const chunk of bytesOf(file, signal, file === "-" ? process.stdin : undefined)) {
    decoder ??= decoderFor(chunk);
    const decoded = decode(decoder, chunk, file, number + 1, true);
    // CR, LF and CRLF all end a line, even a CRLF that two chunks share.
    const normal = decoded.slice(Number(endedInCr && decoded[0] === "\n")).replace(/\r\n?/g, "\n");
    endedInCr = decoded.endsWith("\r");
    for (const text of lines.push(normal)) yield { text, number: ++number };
    if (lines.overflowing)
      throw new InputError(`${file}:${number + 1}: ${tooLong("the line", INPUT_LIMITS.jsonBytes)}`);
  }
  const unfinished = decoder ? decode(decoder, new Uint8Array(), file, number + 1, false) : "";
  yield { text: lines.rest() + unfinished, number: number + 1 };
}

/** The files of a directory and its subdirectories whose names end in `extension`, in a fixed order. */
export function filesIn(directory: string, extension: string): string[] {
  return onFile(directory, () => readdirSync(directory, { recursive: true, encoding: "utf8" }))
    .filter((name) => name.toLowerCase().endsWith(extension))
    .sort()
    .map((name) => join(directory, name));
}
