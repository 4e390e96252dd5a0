#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError, reasonOf } from "../model/errors.js";
import { printable } from "../reports/words.js";
import { addCommands } from "./commands.js";
import { EXIT } from "./execute.js";

function complain(message: string): void {
  process.stderr.write(`bubblecheck: ${printable(message.trim().replace(/\s*\n\s*/g, " "))}\n`);
}

// A reader that has gone away, as `head` does, changes nothing about the verdict.
process.stdout.on("error", () => undefined);
process.stderr.on("error", () => undefined);
// Node's own exit code for a crash is 1, which here would mean "refuted".
process.on("uncaughtException", (error) => {
  complain(reasonOf(error));
  process.exit(EXIT.inconclusive);
});

const program = new Command()
  .exitOverride()
  .configureOutput({ outputError: (message) => complain(message.replace(/^error: /, "")) });
process.exitCode = EXIT.inconclusive;
try {
  await addCommands(program).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else {
    complain(reasonOf(error));
    process.exitCode = error instanceof InputError ? EXIT.usage : EXIT.inconclusive;
  }
}
