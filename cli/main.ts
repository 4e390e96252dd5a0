#!/usr/bin/env node
import { parseArgs } from "node:util";
import { Command, CommanderError } from "commander";
import { InputError, reasonOf } from "../support/errors.js";
import { AUDIT_OUT, addCommands } from "./commands.js";
import { EXIT } from "./execute.js";
import { Output } from "./output.js";
import { complain } from "./streams.js";

/**
 * Ends a run that has no report, as after a mistyped flag. If `--out` holds the report of an earlier run, that is
 * replaced, since CI would otherwise publish an old pass.
 */
function fail(reason: string, exitCode: number): void {
  const { values, positionals } = parseArgs({ strict: false, options: { out: { type: "string" } } });
  const [command = "", ...inputs] = positionals;
  const out = values.out ?? (command === "audit" ? AUDIT_OUT : undefined);
  process.exitCode = exitCode;
  try {
    const output = typeof out === "string" ? new Output(out, inputs) : undefined;
    if (output?.hasReport) output.markUnfinished(command, reason);
  } catch (error) {
    if (reasonOf(error) !== reason) complain(reasonOf(error));
  }
}

// Failures to print are dealt with where the report is printed.
process.stdout.on("error", () => undefined);
process.stderr.on("error", () => undefined);
// Node's own exit code for a crash is 1, which here would mean "refuted".
process.on("uncaughtException", (error) => {
  complain(reasonOf(error));
  process.exit(EXIT.inconclusive);
});

const withoutPrefix = (message: string): string => message.replace(/^error: /, "");
const program = new Command()
  .exitOverride()
  .configureOutput({ outputError: (message) => complain(withoutPrefix(message)) })
  .hook("preAction", () => {
    process.exitCode = EXIT.inconclusive;
  });
try {
  await addCommands(program).parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) {
    complain(reasonOf(error));
    fail(reasonOf(error), error instanceof InputError ? EXIT.usage : EXIT.inconclusive);
  } else if (error.exitCode !== 0) {
    fail(withoutPrefix(error.message), EXIT.usage);
  }
}
