#!/usr/bin/env node
import { reasonOf } from "../support/errors.js";
import { runCommandLine } from "./command-line.js";
import { EXIT } from "./exit-codes.js";
import { complain } from "./terminal.js";

// Failures to print are dealt with where the report is printed.
process.stdout.on("error", () => undefined);
process.stderr.on("error", () => undefined);
// Node's own exit code for a crash is 1, which here would mean "refuted".
process.on("uncaughtException", (error) => {
  complain(process, reasonOf(error));
  process.exit(EXIT.inconclusive);
});

// This code stands if the command is left waiting for something that can no longer happen.
process.exitCode = EXIT.inconclusive;
runCommandLine(process.argv.slice(2), process).then((exitCode) => {
  process.exitCode = exitCode;
});
