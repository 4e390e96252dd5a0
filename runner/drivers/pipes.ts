/**
 * Real pipes for the three standard streams of a child. Node's own are sockets, and Linux does not let a program open
 * one of those as /dev/stdin, /dev/stdout or /dev/stderr.
 */
import { execFileSync } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

interface Pipes {
  ours: Socket[];
  /** The descriptors to give to the child. They must be closed here once it has them. */
  theirs: number[];
  closeTheirs(): void;
}

/** Undefined where Node's own will do, or must, since named pipes cannot be made. */
export function openPipes(): Pipes | undefined {
  if (process.platform !== "linux") return undefined;
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "bubblecheck-"));
    const paths = ["in", "out", "err"].map((name) => join(folder as string, name));
    execFileSync("mkfifo", paths, { stdio: "ignore" });
    const [input, ...outputs] = paths.map(endsOf);
    const theirs = [input.reader, ...outputs.map(({ writer }) => writer)];
    const ours = [
      new Socket({ fd: input.writer, readable: false }),
      ...outputs.map(({ reader }) => new Socket({ fd: reader, writable: false })),
    ];
    return { ours, theirs, closeTheirs: () => theirs.map((descriptor) => closeSync(descriptor)) };
  } catch {
    return undefined;
  } finally {
    if (folder) rmSync(folder, { recursive: true });
  }
}

function endsOf(pipe: string): { reader: number; writer: number } {
  // Opening one end waits for the other, unless something has the pipe open both ways.
  const both = openSync(pipe, constants.O_RDWR);
  const ends = { reader: openSync(pipe, constants.O_RDONLY), writer: openSync(pipe, constants.O_WRONLY) };
  closeSync(both);
  return ends;
}
