import { createHash } from "node:crypto";

/** A short name for a JSON value, by which two runs can tell that they read the same thing. */
export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}
