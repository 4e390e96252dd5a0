/** Telling the files that bubblecheck wrote from the user's, and replacing only those. */
import { closeSync, mkdirSync, openSync, readSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { onFile } from "../runner/files/open.js";
import { InputError } from "../support/errors.js";

/** How each kind of file that bubblecheck writes begins. */
const SIGNATURE =
  /"tool": ?"bubblecheck"|"generator" content="bubblecheck|<testsuites name="bubblecheck"|^## bubblecheck |(Drawn|Written) by bubblecheck/;

export function isOwn(file: string): boolean {
  try {
    return statSync(file).isFile() && SIGNATURE.test(headOf(file));
  } catch {
    return false;
  }
}

export function refuseIfForeign(file: string): void {
  const size = onFile(file, () => statSync(file, { throwIfNoEntry: false })?.size ?? 0);
  if (size === 0 || isOwn(file)) return;
  throw new InputError(`${file}: bubblecheck did not write this file, and will not replace it; choose another --out`);
}

/** A reader sees the old file or the new one, never a part. */
export function replaceOwn(file: string, text: string): void {
  refuseIfForeign(file);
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

function headOf(file: string): string {
  const buffer = Buffer.alloc(200);
  const descriptor = openSync(file, "r");
  try {
    return buffer.toString("utf8", 0, readSync(descriptor, buffer));
  } finally {
    closeSync(descriptor);
  }
}
