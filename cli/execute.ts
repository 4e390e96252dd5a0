/** What every command does around its own work: stop when told, write the files, print, and choose the exit code. */

import { formatJson } from "../reports/formats/json.js";
import { formatText } from "../reports/formats/terminal.js";
import type { Report } from "../reports/report.js";
import { reportOf } from "../reports/verdict.js";
import { casesOf } from "../reports/wording.js";
import { type Job, withJob } from "../runner/jobs/job.js";
import { stopSignal } from "../runner/jobs/signals.js";
import type { Script } from "../runner/search/symbolic.js";
import { InputError, reasonOf } from "../support/errors.js";
import { EXIT } from "./exit-codes.js";
import type { Output, Written } from "./output.js";
import { Progress } from "./progress.js";
import { complain, print, type Terminal } from "./terminal.js";

export interface CommonFlags {
  timeout?: number;
  queryTimeout?: number;
  out?: string;
  json?: boolean;
}

export type Work = (job: Job) => Promise<Report | { report: Report; scripts: Script[] }>;

/** A command whose flags have been read, and found valid. */
export interface Invocation {
  command: string;
  flags: CommonFlags;
  work: Work;
  /** The files that it reads, which `--out` must leave as they are. */
  inputs?: string[];
}

/** Resolves to the exit code. */
export async function execute(invocation: Invocation, terminal: Terminal): Promise<number> {
  const { command, flags, inputs } = invocation;
  const output = flags.out === undefined ? undefined : new (await import("./output.js")).Output(flags.out, inputs);
  output?.markUnfinished(command);
  const { report, scripts } = await perform(invocation, terminal);

  const unwritten: Written = { report, saved: new Map(), failures: [] };
  const written = output
    ? await output.write(report, scripts).catch((error) => ({ ...unwritten, failures: [reasonOf(error)] }))
    : unwritten;
  const unprinted = await printReport(terminal, written, flags, output);
  const losses = [...written.failures.slice(0, 3), ...(unprinted ? [unprinted] : [])];
  for (const loss of losses) complain(terminal, loss);
  // A pass that could not be delivered is no pass. Any other verdict stands.
  const code = exitCodeOf(written.report);
  return code === EXIT.holds && losses.length > 0 ? EXIT.usage : code;
}

/** Does the work until it ends, time runs out, or a signal comes. Only bad input is thrown. */
async function perform(
  { command, flags, work }: Invocation,
  terminal: Terminal,
): Promise<{ report: Report; scripts: Script[] }> {
  const interrupt = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) terminal.on(name, () => interrupt.abort());
  const signal = stopSignal(flags.timeout, interrupt.signal);
  const progress = new Progress(terminal.stderr);
  try {
    const result = await withJob(
      { signal, progress: progress.show, announce: progress.announce },
      work,
      flags.queryTimeout,
    );
    return "report" in result ? result : { report: result, scripts: [] };
  } catch (error) {
    if (error instanceof InputError) throw error;
    return { report: reportOf(command, { claims: [], problems: [reasonOf(error)] }), scripts: [] };
  } finally {
    progress.clear();
  }
}

/** Resolves to why the report could not be printed, if it could not. */
async function printReport(
  terminal: Terminal,
  { report, saved, failures }: Written,
  { json }: CommonFlags,
  output?: Output,
): Promise<string | undefined> {
  const page = output && failures.length === 0 ? `report: ${output.page}\n` : "";
  if (json) return print(terminal, formatJson(report)).finally(() => terminal.stderr.write(page));
  const hasCases = casesOf(report).length > 0;
  const footer =
    hasCases && !output && report.command !== "replay" ? "To save and draw these cases, add --out DIR.\n" : page;
  const colour = terminal.stdout.hasColors?.();
  return print(terminal, `${formatText(report, { saved, colour })}${hasCases && footer ? "\n" : ""}${footer}`);
}

/** An audit reports and does not gate, so it fails only if it is incomplete. */
function exitCodeOf({ command, verdict, claims, problems }: Report): number {
  if (command !== "audit") return EXIT[verdict];
  const isComplete = problems.length === 0 && claims.every((claim) => claim.verdict !== "inconclusive");
  return isComplete ? EXIT.holds : EXIT.inconclusive;
}
