/** What every command does around its own work: stop when told, write the files, print, and choose the exit code. */

import { type Solver, withSolver } from "../properties/smt/solver.js";
import { formatJson } from "../reports/formats/json.js";
import { formatText } from "../reports/formats/terminal.js";
import type { Report, Verdict } from "../reports/report.js";
import { reportOf } from "../reports/verdict.js";
import { casesOf } from "../reports/wording.js";
import type { Job } from "../runner/jobs/job.js";
import { stopSignal, withGrace } from "../runner/jobs/signals.js";
import type { Script } from "../runner/search/symbolic.js";
import { InputError, reasonOf } from "../support/errors.js";
import { Output, type Written } from "./output.js";
import { Progress } from "./progress.js";
import { complain, print } from "./streams.js";

export const EXIT: Record<Verdict | "usage", number> = { holds: 0, proved: 0, refuted: 1, usage: 2, inconclusive: 3 };

export interface CommonFlags {
  timeout?: number;
  queryTimeout?: number;
  out?: string;
  json?: boolean;
}

type Work = (job: Job, solver: Solver) => Promise<Report | { report: Report; scripts: Script[] }>;

export async function execute(command: string, flags: CommonFlags, work: Work, inputs: string[] = []): Promise<void> {
  const output = flags.out === undefined ? undefined : new Output(flags.out, inputs);
  output?.markUnfinished(command);
  const interrupt = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => interrupt.abort());
  const signal = stopSignal(flags.timeout, interrupt.signal);
  const progress = new Progress();
  const job: Job = {
    signal,
    progress: (stage, detail) => progress.show(stage, detail),
    announce: (title) => progress.announce(title),
  };

  const result = await withSolver({ signal: withGrace(signal), seconds: flags.queryTimeout }, (solver) =>
    work(job, solver),
  )
    .catch((error) => {
      if (error instanceof InputError) throw error;
      return reportOf(command, { claims: [], problems: [reasonOf(error)] });
    })
    .finally(() => progress.clear());
  const found = "report" in result ? result : { report: result, scripts: [] };

  const unwritten = (failures: string[]): Written => ({ report: found.report, saved: new Map(), failures });
  const written = await output?.write(found.report, found.scripts).catch((error) => unwritten([reasonOf(error)]));
  const { report, saved, failures } = written ?? unwritten([]);
  const colour = process.stdout.isTTY && process.stdout.hasColors();
  const page = output && failures.length === 0 ? `report: ${output.page}\n` : "";
  const hasUnsaved = !output && casesOf(report).length > 0 && command !== "replay";
  const footer = hasUnsaved ? "To save and draw these cases, add --out DIR.\n" : page;
  const gap = footer && casesOf(report).length > 0 ? "\n" : "";
  const lost = await print(flags.json ? formatJson(report) : formatText(report, { saved, colour }) + gap + footer);
  if (flags.json) process.stderr.write(page);

  const losses = [...failures.slice(0, 3), ...(lost ? [lost] : [])];
  for (const loss of losses) complain(loss);
  // A pass that could not be delivered is no pass. Any other verdict stands.
  const code = exitCodeOf(report);
  process.exitCode = code === EXIT.holds && losses.length > 0 ? EXIT.usage : code;
}

/** An audit reports and does not gate, so it fails only if it is incomplete. */
function exitCodeOf({ command, verdict, claims, problems }: Report): number {
  if (command !== "audit") return EXIT[verdict];
  const isComplete = problems.length === 0 && claims.every((claim) => claim.verdict !== "inconclusive");
  return isComplete ? EXIT.holds : EXIT.inconclusive;
}
