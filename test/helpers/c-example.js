// The compiler in examples/c, as it is or with a fault.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runCheck } from "../../commands/check.js";
import { QUIET, withJob } from "../../runner/jobs/job.js";
import { stopSignal } from "../../runner/jobs/signals.js";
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

/** The kinds of failure that the gate meets first. It is stopped there, before it shrinks them. */
export async function firstFailures(compiler, options = {}) {
  const stop = new AbortController();
  const { failures, problems } = await withJob(
    { ...QUIET, signal: stopSignal(undefined, stop.signal), announce: () => stop.abort() },
    (job) => runCheck({ compiler }, options, job),
  );
  if (!stop.signal.aborted && problems.length > 0) throw new Error(problems[0]);
  return Object.keys(failures);
}
