/** From the words of a command line to its exit code. */
import { parseArgs } from "node:util";
import { Command, CommanderError } from "commander";
import { InputError, reasonOf } from "../support/errors.js";
import { printable } from "../support/text.js";
import { AUDIT_OUT, addCommands } from "./commands.js";
import { EXIT } from "./exit-codes.js";
import { complain, type Terminal } from "./terminal.js";

const withoutPrefix = (message: string): string => message.replace(/^error: /, "");

export async function runCommandLine(args: string[], terminal: Terminal): Promise<number> {
  let exitCode = EXIT.inconclusive;
  const program = new Command().exitOverride().configureOutput({
    writeOut: (text) => terminal.stdout.write(text),
    writeErr: (text) => terminal.stderr.write(text),
    outputError: (message) => complain(terminal, withoutPrefix(message)),
  });
  addCommands(
    program,
    async (invocation) => {
      const { execute } = await import("./execute.js");
      exitCode = await execute(invocation, terminal);
    },
    async (directory, file) => {
      const { writeExplorer } = await import("./explore.js");
      terminal.stdout.write(`explorer: ${printable(await writeExplorer(directory, file))}\n`);
      exitCode = 0;
    },
  );
  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    const isUsage = error instanceof CommanderError;
    // Commander also throws once it has printed the help or the version.
    if (isUsage && error.exitCode === 0) return 0;
    const reason = isUsage ? withoutPrefix(error.message) : reasonOf(error);
    if (!isUsage) complain(terminal, reason);
    await withdrawReport(args, reason, terminal);
    return isUsage || error instanceof InputError ? EXIT.usage : EXIT.inconclusive;
  }
}

/**
 * For a run that has no report, as after a mistyped flag. If `--out` holds the report of an earlier run, that is
 * replaced, since CI would otherwise publish an old pass.
 */
async function withdrawReport(args: string[], reason: string, terminal: Terminal): Promise<void> {
  const { values, positionals } = parseArgs({ args, strict: false, options: { out: { type: "string" } } });
  const [command = "", ...inputs] = positionals;
  const out = values.out ?? (command === "audit" ? AUDIT_OUT : undefined);
  // `explore` writes no report, and may be given the one that lies in its folder.
  if (typeof out !== "string" || command === "explore") return;
  try {
    const { Output } = await import("./output.js");
    const output = new Output(out, inputs);
    if (output.hasReport) output.markUnfinished(command, reason);
  } catch (error) {
    if (reasonOf(error) !== reason) complain(terminal, reasonOf(error));
  }
}
