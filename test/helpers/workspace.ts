import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");

/** A directory that goes when the test file ends. */
export function workspace() {
  const directory = mkdtempSync(join(tmpdir(), "bubblecheck-"));
  afterAll(() => rmSync(directory, { recursive: true, force: true }));
  const path = (name) => join(directory, name);
  return {
    path,
    write(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      const isText = typeof content === "string" || Buffer.isBuffer(content);
      writeFileSync(path(name), isText ? content : JSON.stringify(content));
      return path(name);
    },
  };
}
