/** What every command does around its own work: stop when told, write the files, print, and choose the exit code. */
import { InputError, reasonOf } from "../model/errors.js";
import { type Solver, withSolver } from "../properties/smt/solver.js";
import { formatJson } from "../reports/json.js";
import { formatText } from "../reports/terminal.js";
import { casesOf, type Saved } from "../reports/words.js";
import { type Job, stopSignal, withGrace } from "../runner/job.js";
import type { Script } from "../runner/prove.js";
import type { Report, Verdict } from "../runner/result.js";
import { reportOf } from "../runner/verdict.js";
import { Output } from "./output.js";
import { Progress } from "./progress.js";

export const EXIT: Record<Verdict | "usage", number> = { holds: 0, proved: 0, refuted: 1, usage: 2, inconclusive: 3 };

export interface CommonFlags {
  timeout?: number;
  queryTimeout?: number;
  out?: string;
  json?: boolean;
}

type Work = (job: Job, solver: Solver) => Promise<Report | { report: Report; scripts: Script[] }>;

export async function execute(command: string, flags: CommonFlags, work: Work): Promise<void> {
  const output = flags.out === undefined ? undefined : new Output(flags.out);
  const interrupt = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => interrupt.abort());
  const signal = stopSignal(flags.timeout, interrupt.signal);
  const progress = new Progress();
  const job: Job = { signal, progress: (stage, detail) => progress.show(stage, detail) };

  const result = await withSolver({ signal: withGrace(signal), seconds: flags.queryTimeout }, (solver) =>
    work(job, solver),
  )
    .catch((error) => {
      if (error instanceof InputError) throw error;
      return reportOf(command, { claims: [], problems: [reasonOf(error)] });
    })
    .finally(() => progress.clear());
  const { report, scripts } = "report" in result ? result : { report: result, scripts: [] };

  let saved: Saved | undefined;
  try {
    saved = await output?.write(report, scripts);
  } finally {
    // Even if the files cannot be written, the result is not lost.
    const colour = process.stdout.isTTY && process.stdout.hasColors();
    process.stdout.write(flags.json ? formatJson(report) : formatText(report, { saved, colour }));
  }
  const stream = flags.json ? process.stderr : process.stdout;
  if (output) stream.write(`${flags.json ? "" : "\n"}report: ${output.page}\n`);
  else if (!flags.json && casesOf(report).length > 0 && command !== "replay")
    stream.write("\nTo save and draw these cases, add --out DIR.\n");
  process.exitCode = exitCodeOf(report);
}

/** An audit reports and does not gate, so it fails only if it is incomplete. */
function exitCodeOf({ command, verdict, claims, problems }: Report): number {
  if (command !== "audit") return EXIT[verdict];
  const isComplete = problems.length === 0 && claims.every((claim) => claim.verdict !== "inconclusive");
  return isComplete ? EXIT.holds : EXIT.inconclusive;
}
