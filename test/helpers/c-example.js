// The compiler in examples/c, as it is or with a fault.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../support/package.js";
import { shellWord } from "../../support/text.js";

const commandIn = (folder) => `${shellWord(process.execPath)} ${shellWord(join(folder, "curry.js"))} {file}`;

export const C_EXAMPLE = commandIn(packagePath("examples/c"));

/** Copies it to `folder`, with one of the faults of engines/c-faults.js, and gives its command. */
export function withFault(folder, { file, from, to }) {
  cpSync(packagePath("examples/c"), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const parts = readFileSync(join(folder, file), "utf8").split(from);
  if (parts.length !== 2) throw new Error(`${file} must have ${from} once`);
  writeFileSync(join(folder, file), parts.join(to));
  return commandIn(folder);
}
