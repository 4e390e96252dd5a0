/** Opens users' files. One may be a named pipe, whose other end may never come, so that wait can be stopped. */
import { closeSync, constants, createReadStream, openSync, type Stats, statSync } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf } from "../../support/errors.js";
import { whenAborted } from "../jobs/signals.js";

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

function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map(statsOf);
  return a?.isFile() === true && a.dev === b?.dev && a.ino === b.ino;
}

/** The bytes of a file, or of a stream that stands for it, until `signal` stops them. */
export async function* bytesOf(file: string, signal?: AbortSignal, given?: Readable): AsyncGenerator<Buffer> {
  const stream = given ?? onFile(file, () => streamOf(file));
  const forget = signal && whenAborted(signal, () => stream.destroy());
  try {
    yield* stream;
  } catch (error) {
    signal?.throwIfAborted();
    throw fileError(file, error);
  } finally {
    forget?.();
  }
}

function streamOf(file: string): Readable {
  if (process.platform !== "linux" || !statSync(file).isFIFO())
    return createReadStream(file, { highWaterMark: 2 ** 18 });
  // A file stream would wait for the writer in a thread, which nothing can interrupt.
  return new Socket({ fd: openSync(file, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

/** Gives a descriptor of the file, emptied. */
export async function openToWrite(file: string, signal: AbortSignal): Promise<number> {
  const probe = statsOf(file)?.isFIFO() ? await onceItHasReader(file, signal) : undefined;
  try {
    return onFile(file, () => openSync(file, "w"));
  } finally {
    if (probe !== undefined) closeSync(probe);
  }
}

async function onceItHasReader(pipe: string, signal: AbortSignal): Promise<number> {
  for (; ; await sleep(20)) {
    signal.throwIfAborted();
    try {
      return openSync(pipe, constants.O_WRONLY | constants.O_NONBLOCK);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENXIO") throw fileError(pipe, error);
    }
  }
}
